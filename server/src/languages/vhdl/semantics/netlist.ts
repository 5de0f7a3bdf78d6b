import { range } from '../../../logic/collections';
import type { Driver, Elaborated } from './elaborate';
import type { Execution } from './execution';
import { CLOCK_NAME } from './instances';
import { type Cell, containing, subterms, type Term } from './term';
import type { Terms } from './terms';
import { partCount } from './types';

/** A flip-flop or a latch. Its next value is a function of cells and of edges, each of which may happen or not. */
export interface Register {
  readonly cell: Cell;
  readonly next: Term;
  readonly isClocked: boolean;
  /** The condition on generics under which it exists. */
  readonly guard: Term;
}

/** An architecture with its combinational signals substituted away. A cell that is left and is no register is free. */
export interface Netlist {
  readonly run: Execution;
  readonly ports: readonly Cell[];
  readonly registers: ReadonlyMap<Cell, Register>;
  /** All that can be told apart from outside, or from other registers, by a name that is unique. */
  readonly observables: ReadonlyMap<string, { readonly value: Term; readonly cell?: Cell }>;
  readonly doubts: ReadonlyMap<Cell, string>;
  /** For each term of the registers, the observables and the arms of cases, the terms that have it as an argument. */
  readonly users: ReadonlyMap<Term, readonly Term[]>;
  /** A term of the execution in terms of registers and free cells. */
  readonly resolve: (term: Term) => Term;
}

/** Decides whether a condition can hold, for the few questions that the structure of a term does not settle. */
export type CanHold = (condition: Term) => boolean;

/** Sorts the cells into registers, latches, combinational signals and unknowns. */
export function buildNetlist(run: Execution, elaborated: Elaborated, canHold: CanHold): Netlist {
  const { terms } = run;
  const doubts = new Map(elaborated.doubts);
  const definitions = new Map<Cell, Term>();
  const stored = new Map<Cell, Register>();
  const exposed: { name: string; value: Term; cell?: Cell }[] = [];
  const hasEdge = containing(({ operator }) => operator === 'edge');
  const betweenEdges = terms.rewriter((term) =>
    term.operator === 'edge' ? terms.false : hasEdge(term) ? undefined : term,
  );

  for (const [cell, drivers] of elaborated.drivers) {
    const joined = withLatchClock(terms, joinDrivers(run, cell, drivers, canHold));
    const { objectClass, mode } = cell.origin?.declaration ?? {};
    const isBus =
      mode === 'inout' ||
      objectClass === 'shared' ||
      (elaborated.shared.has(cell) && mayBeDrivenTwice(terms, cell, joined));
    if (!joined || isBus) {
      doubts.set(
        cell,
        drivers.some(({ repeated }) => repeated)
          ? "it is driven from inside a 'for' generate"
          : 'it has more than one driver',
      );
      drivers.forEach(({ value }, index) =>
        exposed.push({ name: index === 0 ? cell.key : `${cell.key} (driver ${index + 1})`, value, cell }),
      );
      continue;
    }
    const guard = drivers.length === 1 ? drivers[0].guard : terms.true;
    const resting = betweenEdges(joined);
    const holds = cell.isVariable || canHold(holdCondition(terms, cell, resting));
    const isClocked = hasEdge(joined) && holds;
    if (holds) stored.set(cell, { cell, next: joined, isClocked, guard });
    if (!isClocked && !cell.isVariable)
      definitions.set(cell, terms.ite(guard, resting, terms.opaque(`undriven ${cell.key}`, cell.type)));
    if (!holds && hasEdge(joined) && objectClass === 'port')
      exposed.push({ name: `${cell.key} (at an edge)`, value: joined });
  }

  const underWay = new Set<Cell>();
  const resolve = terms.rewriter(({ operator, cell }, rewrite) => {
    const definition = cell && operator === 'cell' ? definitions.get(cell) : undefined;
    if (!cell || !definition) return cell && terms.cell(cell);
    // A combinational loop is cut here: the signal is free where it is read, and seen where it is driven.
    if (underWay.has(cell)) {
      exposed.push({ name: `${cell.key} (in a loop)`, value: definition });
      return terms.cell(cell);
    }
    underWay.add(cell);
    const value = rewrite(definition);
    underWay.delete(cell);
    return value;
  });

  const assuming = (guard: Term): ((term: Term) => Term) =>
    guard.isConstant ? (term) => term : terms.rewriter((term) => (term === guard ? terms.true : undefined));
  const registers = new Map(
    [...stored].map(([cell, register]) => [
      cell,
      { ...register, next: assuming(resolve(register.guard))(resolve(register.next)) },
    ]),
  );
  const outputs = elaborated.ports
    .filter((cell) => definitions.has(cell))
    .map((cell) => ({ name: cell.key, value: terms.cell(cell), cell }));
  const observables: Map<string, { value: Term; cell?: Cell }> = new Map();
  for (const { name, value, cell } of [...outputs, ...run.trace.observed.map((seen) => ({ ...seen, cell: undefined }))])
    observables.set(name, { value: resolve(value), cell });
  for (const { name, value, cell } of exposed) observables.set(name, { value: resolve(value), cell });
  addRegisters(observables, registers);
  const roots = [
    ...[...registers.values()].map(({ next }) => next),
    ...[...observables.values()].map(({ value }) => value),
    ...run.trace.comparisons.map(resolve),
  ];
  const users = new Map([...subterms(roots)].map((term): [Term, Term[]] => [term, []]));
  for (const term of users.keys()) for (const arg of term.args) users.get(arg)?.push(term);
  return { run, ports: elaborated.ports, registers, observables, doubts, users, resolve };
}

/** Only a signal of a resolved type, or the elements that no process assigns, can be driven by an instance too. */
function mayBeDrivenTwice(terms: Terms, cell: Cell, joined: Term | undefined): boolean {
  if (!joined) return true;
  const held = terms.cell(cell, 'held');
  const parts = [...subterms([joined])];
  return (
    parts.some(({ name }) => name === "'Z'" || name.startsWith('with ')) ||
    terms.parts(joined).some((part, position) => part === terms.part(held, position))
  );
}

/** When a driver leaves a signal, or any part of it, as it was. */
function holdCondition(terms: Terms, cell: Cell, value: Term): Term {
  const isHeld = containing((term) => term.operator === 'held' && term.cell === cell);
  return terms.rewriter((term, rewrite) => {
    if (!isHeld(term)) return terms.false;
    if (term.operator === 'composite')
      return term.args.reduce((any, part) => terms.or(any, rewrite(part)), terms.false);
    return term.operator === 'ite' ? terms.ite(term.args[0], rewrite(term.args[1]), rewrite(term.args[2])) : terms.true;
  })(value);
}

/** The one value of a cell, if its drivers exclude each other or drive different elements. */
function joinDrivers(run: Execution, cell: Cell, drivers: readonly Driver[], canHold: CanHold): Term | undefined {
  const { terms } = run;
  if (drivers.some(({ repeated }) => repeated)) return undefined;
  if (drivers.length === 1) return drivers[0].value;
  const held = terms.cell(cell, 'held');
  const alternatives = (values: readonly Driver[], rest: Term): Term | undefined => {
    // A type without a resolution function cannot have two drivers at once.
    const canClash = cell.type.kind !== 'enum' && cell.type.kind !== 'integer';
    const clash = values.some((a, index) =>
      values
        .slice(index + 1)
        .some(
          (b) =>
            (a.guard === terms.true && b.guard === terms.true) || (canClash && canHold(terms.and(a.guard, b.guard))),
        ),
    );
    return clash ? undefined : values.reduceRight((others, { guard, value }) => terms.ite(guard, value, others), rest);
  };
  const whole = alternatives(drivers, held);
  const count = partCount(cell.type);
  if (whole || count === undefined) return whole;
  const parts = range(count).map((position) => {
    const own = drivers.map((driver) => ({ ...driver, value: terms.part(driver.value, position) }));
    return alternatives(
      own.filter(({ value }) => value !== terms.part(held, position)),
      terms.part(held, position),
    );
  });
  return parts.every((part) => part !== undefined) ? terms.composite(cell.type, parts) : undefined;
}

/** Every register that is a signal is seen. A variable is a register only if something seen reads its old value. */
function addRegisters(
  observables: Map<string, { value: Term; cell?: Cell }>,
  registers: ReadonlyMap<Cell, Register>,
): void {
  const signals = [...registers.values()].filter(({ cell }) => !cell.isVariable);
  for (const { cell, next } of signals)
    observables.set(observables.has(cell.key) ? `${cell.key} (stored)` : cell.key, { value: next, cell });
  const read = new Set([...observables.values()].map(({ value }) => value));
  for (const term of read) {
    for (const arg of term.args) read.add(arg);
    const register = term.cell?.isVariable ? registers.get(term.cell) : undefined;
    if (register) {
      observables.set(register.cell.key, { value: register.next, cell: register.cell });
      read.add(register.next);
    }
    if (term.operator === 'edge') observables.set(`clock ${term.args[0].digest}`, { value: term.args[0] });
  }
}

/** A latch that a clock opens is taken as a register, with each moment at which it is open as an edge. */
function withLatchClock(terms: Terms, driven: Term | undefined): Term | undefined {
  if (driven?.operator !== 'ite' || driven.args[2].operator !== 'held') return driven;
  const [open, value, held] = driven.args;
  const gate = open.operator === 'not' ? open.args[0] : open;
  return CLOCK_NAME.test(gate.cell?.name.toLowerCase() ?? '')
    ? terms.ite(terms.edge('open', open), value, held)
    : driven;
}
