/** Gives the inputs and latches of a circuit their BDD variables, for all symbolic analyses. */
import type { Literal } from '../../logic/aig';
import { type Bdd, type BddManager, FALSE, TRUE } from '../../logic/bdd/manager';
import { Workspace } from '../../logic/bdd/workspace';
import type { Budget } from '../../logic/budget';
import { range } from '../../logic/collections';
import type { System } from './system';
import { staticOrder } from './variable-order';

/** The variables of a register lie side by side, at these offsets: its value, and its next value. */
export const NEXT = 1;
/** Where pairs of states are wanted, the same two for the second state follow. */
export const TWIN = 2;

/** A system's leaves as BDD variables, with the functions of its nodes on demand. Input i is variable i. */
export class StateSpace {
  readonly workspace: Workspace;
  readonly bdd: BddManager;
  readonly inputs: readonly number[];
  /** The variable of each register's value. */
  readonly present: readonly number[];
  private readonly variableOfLeaf: Map<number, number>;
  private knownNext?: Bdd[];

  constructor(
    readonly system: System,
    budget: Budget,
    { pairs = false, order = staticOrder(system) }: { pairs?: boolean; order?: readonly Literal[] } = {},
  ) {
    const width = pairs ? 2 * TWIN : TWIN;
    this.inputs = range(system.inputs.length);
    this.present = system.registers.map((_, index) => this.inputs.length + width * index);
    const leaves = [...system.inputs, ...system.registers.map(({ value }) => value)];
    this.variableOfLeaf = new Map(
      [...this.inputs, ...this.present].map((variable, index) => [leaves[index] >> 1, variable]),
    );
    const blocks = order
      .map((leaf) => this.variableOfLeaf.get(leaf >> 1) ?? 0)
      .map((first) => range(first < this.inputs.length ? 1 : width).map((offset) => first + offset));
    this.workspace = new Workspace(blocks, budget);
    this.bdd = this.workspace.bdd;
  }

  /** The leaves in the order that reordering has arrived at. */
  get order(): Literal[] {
    const { levelOf } = this.bdd;
    return [...this.variableOfLeaf].sort((a, b) => levelOf[a[1]] - levelOf[b[1]]).map(([node]) => 2 * node);
  }

  /** The next value of each register. These stay kept. */
  get next(): readonly Bdd[] {
    return (this.knownNext ??= this.functions(this.system.registers.map(({ next }) => next)));
  }

  get initial(): Bdd {
    const { bdd, present } = this;
    const literals = this.system.registers.map(({ initial }, index) =>
      initial === undefined ? TRUE : bdd.literal(present[index], initial),
    );
    return bdd.all(literals.sort((f, g) => bdd.level(g) - bdd.level(f)));
  }

  /** The functions of some literals, kept. A node's own function is let go once all that read it are built. */
  functions(literals: readonly Literal[]): Bdd[] {
    const { bdd, workspace } = this;
    const { aig } = this.system;
    const cone = aig.cone(literals);
    const readers = new Int32Array(aig.size);
    for (const literal of [
      ...literals,
      ...cone.flatMap((node) => (aig.isAnd(node) ? [aig.left[node], aig.right[node]] : [])),
    ])
      readers[literal >> 1]++;
    const built = new Map<number, Bdd>();
    const functionOf = (literal: Literal): Bdd => {
      const variable = this.variableOfLeaf.get(literal >> 1);
      return (variable === undefined ? (built.get(literal >> 1) ?? FALSE) : bdd.variable(variable)) ^ (literal & 1);
    };
    workspace.holding(
      () => built.values(),
      () => {
        for (const node of cone.filter((candidate) => aig.isAnd(candidate))) {
          const [left, right] = [aig.left[node], aig.right[node]];
          built.set(
            node,
            workspace.step([], () => bdd.and(functionOf(left), functionOf(right))),
          );
          for (const operand of [left, right]) if (--readers[operand >> 1] === 0) built.delete(operand >> 1);
        }
      },
    );
    return literals.map((literal) => bdd.keep(functionOf(literal)));
  }

  /** The same function of the variables `offset` further on in each register's block. */
  shifted(f: Bdd, offset: number): Bdd {
    return this.workspace.step([f], () => this.bdd.shift(f, offset, this.inputs.length));
  }

  /** For each register, the relation between its next variable and its next value. */
  relations(next: readonly Bdd[], offset = 0): Bdd[] {
    const { bdd, workspace } = this;
    const parts: Bdd[] = [];
    workspace.holding(
      () => [...parts, ...next],
      () => {
        next.forEach((f, index) =>
          parts.push(workspace.step([], () => bdd.xnor(bdd.variable(this.present[index] + offset + NEXT), f))),
        );
      },
    );
    return parts;
  }
}
