import type { CareSets, NextStateRelation } from '../../analysis/circuit/care-sets';
import type { Literal } from '../../logic/aig';
import { type Bdd, type BddManager, FALSE, not, TRUE } from '../../logic/bdd/manager';
import type { Expression, Network } from './network';

/** The function of every node of a network, with which each replacement is proved before it is made. */
export class Prover {
  functions: Bdd[];
  /** The BDD nodes made so far, as a measure of work that is the same on every machine. */
  work = 0;
  private readonly bdd: BddManager;

  constructor(
    private readonly network: Network,
    private readonly care: CareSets,
    private readonly sinkCare: readonly Bdd[],
  ) {
    const { bdd, inputs, present } = care.space;
    this.bdd = bdd;
    this.functions = [FALSE, ...[...inputs, ...present].map((variable) => bdd.variable(variable))];
  }

  /** The functions that must survive a collection. */
  *live(): Generator<Bdd> {
    for (const [node, f] of this.functions.entries())
      if (node <= this.network.leafCount || this.network.readers[node] > 0) yield f ?? FALSE;
  }

  build(node: number, functions = this.functions): void {
    const { left, right } = this.network;
    functions[node] = this.bdd.and(valueIn(functions, left[node]), valueIn(functions, right[node]));
  }

  /** The points at which a replacement would show, or where there are none, the functions that it leads to. */
  check(node: number, expression: Expression, fanout: readonly number[], usesRelation: boolean): Bdd | Bdd[] {
    const { bdd, network, functions, care } = this;
    const before = bdd.nodeCount;
    const changed = functions.with(node, this.functionOf(expression));
    const isChanged = (literal: Literal): boolean => changed[literal >> 1] !== functions[literal >> 1];
    for (const other of fanout)
      if (isChanged(network.left[other]) || isChanged(network.right[other])) this.build(other, changed);
    const relation = usesRelation ? care.relation : undefined;
    let [shown, moved] = [FALSE, FALSE];
    for (const [index, sink] of network.sinks.entries()) {
      if (shown !== FALSE || !isChanged(sink)) continue;
      const difference = bdd.xor(functions[sink >> 1], changed[sink >> 1]);
      if (!bdd.intersects(difference, this.sinkCare[index])) continue;
      const points = bdd.and(difference, this.sinkCare[index]);
      if (relation && index < care.space.present.length) moved = bdd.or(moved, points);
      else shown = points;
    }
    if (relation && shown === FALSE && moved !== FALSE) shown = this.outside(relation, moved, changed);
    this.work += bdd.nodeCount - before;
    return shown === FALSE ? changed : shown;
  }

  private functionOf(expression: Expression): Bdd {
    if (typeof expression === 'number') return valueIn(this.functions, expression);
    return (
      this.bdd.and(this.functionOf(expression.left), this.functionOf(expression.right)) ^ Number(expression.inverted)
    );
  }

  /** Some of the points at which the old and the new next state are not equivalent. They flow down the relation's BDD. */
  private outside(relation: NextStateRelation, points: Bdd, changed: readonly Bdd[]): Bdd {
    const { bdd } = this;
    const levels: Map<Bdd, Bdd>[] = [];
    let failing = FALSE;
    const send = (node: Bdd, arriving: Bdd): void => {
      if (arriving === FALSE || node === TRUE) return;
      if (node === FALSE) failing = arriving;
      else {
        const level = (levels[relation.bdd.level(node)] ??= new Map());
        level.set(node, bdd.or(level.get(node) ?? FALSE, arriving));
      }
    };
    send(relation.equivalent, points);
    for (let level = 0; level < levels.length && failing === FALSE; level++) {
      for (const [node, arriving] of levels[level] ?? []) {
        const { latch, isSecond } = relation.latchOf(relation.bdd.topVariable(node));
        const value = valueIn(isSecond ? changed : this.functions, this.network.sinks[latch]);
        send(relation.bdd.high(node), bdd.and(arriving, value));
        send(relation.bdd.low(node), bdd.and(arriving, not(value)));
      }
    }
    return failing;
  }
}

function valueIn(functions: readonly Bdd[], literal: Literal): Bdd {
  return functions[literal >> 1] ^ (literal & 1);
}
