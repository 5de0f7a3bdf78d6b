import { closure, lazy } from '../../../logic/collections';
import { comparedWith, isDontCare, type Subject } from '../machines/subject';
import { type Cell, numberOf, type Term, valueLeaves } from '../semantics/term';
import { isSameEnumeration } from '../semantics/types';

/**
 * The signals and variables that hold the states of a machine and nothing else: its register, its next state, and
 * copies of either. New codes must reach all of them, and every constant that they are given or compared with.
 */
export class Carriers {
  readonly cells: ReadonlySet<Cell>;
  /** The signals whose values the register takes, itself among them. */
  readonly feeders: ReadonlySet<Cell>;
  /** Each constant, with its site, that stands for a state or for a don't care. */
  readonly codes: readonly Term[];
  /** The expressions that spell those constants out: bare literals, and the values in declarations of constants. */
  readonly places = lazy(
    () => new Set(this.codes.flatMap(({ site }) => site?.constant?.declaration.initial ?? site?.expression ?? [])),
  );
  private readonly numbers: ReadonlySet<bigint | undefined>;

  constructor(private readonly subject: Subject) {
    const { netlist, cell, type, written } = subject;
    const all = netlist.run.trace.cells;
    this.numbers = new Set(subject.values.map(numberOf));
    this.feeders = closure([cell], (other) => this.leavesOf(other).flatMap((leaf) => leaf.cell ?? []));
    if (type.kind === 'enum') {
      this.cells = new Set(all.filter((other) => isSameEnumeration(other.type, type)));
      this.codes = written;
      return;
    }
    const cells = new Set([...this.feeders].filter((other) => other.type.kind === type.kind));
    const sites = new Set(written.map(({ site }) => site?.expression));
    for (let count = 0; count < cells.size;) {
      count = cells.size;
      for (const other of all.filter((candidate) => candidate.type.kind === type.kind && !cells.has(candidate))) {
        const leaves = this.leavesOf(other).filter((leaf) => leaf.cell !== other);
        const isConnected = leaves.some((leaf) =>
          leaf.cell ? cells.has(leaf.cell) : leaf.site && sites.has(leaf.site.expression),
        );
        if (isConnected && leaves.every((leaf) => (leaf.cell ? cells.has(leaf.cell) : this.isCode(leaf))))
          cells.add(other);
      }
    }
    this.cells = cells;
    const given = [...cells].flatMap((other) => [
      ...this.leavesOf(other),
      ...(other.initial ? valueLeaves(other.initial()) : []),
      ...comparedWith(netlist, {
        cell: other,
        next: netlist.registers.get(other)?.next ?? netlist.resolve(netlist.run.terms.cell(other)),
      }),
    ]);
    this.codes = [...new Set([...written, ...given.filter((term) => this.isCode(term))])];
  }

  /** Whether a value is a state whichever way its conditions go. */
  carries(value: Term): boolean {
    const places = this.places();
    return valueLeaves(value).every(({ cell, site }) =>
      cell
        ? this.cells.has(cell)
        : site !== undefined && places.has(site.constant?.declaration.initial ?? site.expression),
    );
  }

  private isCode(term: Term): boolean {
    return isDontCare(term) || (term.isConstant && this.numbers.has(numberOf(term)));
  }

  private leavesOf(cell: Cell): Term[] {
    return (this.subject.netlist.sources.get(cell) ?? []).flatMap(valueLeaves);
  }
}
