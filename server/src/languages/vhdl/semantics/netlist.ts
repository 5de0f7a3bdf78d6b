import { range } from '../../../logic/collections';
import { tokensIn } from '../syntax/tokens';
import type { Driver, Elaborated } from './elaborate';
import type { Execution } from './execution';
import { CLOCK_NAME } from './instances';
import { withLateValues } from './late-values';
import { Metavalues } from './metavalues';
import { type Cell, containing, isMetavalue, subterms, type Term, twoValued } from './term';
import type { Terms } from './terms';
import { partCount } from './types';

/** A flip-flop or a latch. Its next value is a function of cells and of edges, each of which may happen or not. */
export interface Register {
  readonly cell: Cell;
  readonly next: Term;
  readonly isClocked: boolean;
  /** The condition on generics under which it exists. */
  readonly guard: Term;
  /** Set where a simulation may update it at other moments than the other registers of its clock. */
  readonly isLate: boolean;
  /** The component without an architecture that it is only guessed to be. */
  readonly guessedFrom?: string;
}

/** An architecture with its combinational signals substituted away. A cell that is left and is no register is free. */
export interface Netlist {
  readonly run: Execution;
  readonly ports: readonly Cell[];
  readonly registers: ReadonlyMap<Cell, Register>;
  /** All that can be told apart from outside, or from other registers, by a name that is unique. */
  readonly observables: ReadonlyMap<string, { readonly value: Term; readonly cell?: Cell }>;
  /** Values whose every change shows, though their codes do not. */
  readonly watched: readonly Term[];
  /** Those of them that an attribute keeps for a debugger. */
  readonly probed: readonly Term[];
  /** Each value that a process gives a cell, as the execution left it. */
  readonly sources: ReadonlyMap<Cell, readonly Term[]>;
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
  /** The signals that lag behind their logic. They are free where they are read. */
  const lagging = new Map<Cell, Term>();
  const { hasEdge, betweenEdges } = terms;
  const sources = new Map([...elaborated.drivers].map(([cell, drivers]) => [cell, drivers.map(({ value }) => value)]));

  const metavalues = new Metavalues(terms, withInitialValues(run, sources));

  for (const [cell, drivers] of elaborated.drivers) {
    const joined = withLatchClock(terms, joinDrivers(run, cell, drivers, canHold));
    const { objectClass, mode } = cell.origin?.declaration ?? {};
    const isBus =
      mode === 'inout' ||
      objectClass === 'shared' ||
      cell.origin?.home.unit.kind === 'package' ||
      (objectClass === 'port' && !elaborated.ports.includes(cell)) ||
      (elaborated.shared.has(cell) && mayBeDrivenTwice(terms, cell, joined));
    if (!joined || isBus) {
      doubts.set(
        cell,
        drivers.some(({ repeated }) => repeated)
          ? "it is driven from inside a 'for' generate"
          : joined && !elaborated.shared.has(cell)
            ? 'other design units can drive it too'
            : 'it has more than one driver',
      );
      drivers.forEach(({ value }, index) =>
        exposed.push({ name: index === 0 ? cell.key : `${cell.key} (driver ${index + 1})`, value, cell }),
      );
      continue;
    }
    const guard = drivers.length === 1 ? drivers[0].guard : terms.true;
    const resting = betweenEdges(joined);
    const whenHeld = cell.isVariable ? terms.true : holdCondition(terms, cell, resting);
    const holds = canHold(whenHeld) || metavalues.affects(whenHeld);
    const isClocked = hasEdge(joined) && holds;
    const isLate = run.late.has(cell);
    if (holds)
      stored.set(cell, { cell, next: joined, isClocked, guard, isLate, guessedFrom: elaborated.guessed.get(cell) });
    if (isClocked || cell.isVariable) continue;
    const whenDriven = (value: Term): Term => terms.ite(guard, value, terms.opaque(`undriven ${cell.key}`, cell.type));
    if (isLate) lagging.set(cell, whenDriven(joined));
    else definitions.set(cell, whenDriven(whenHeld === terms.false ? resting : withoutHolding(terms, resting)));
  }

  const underWay = new Set<Cell>();
  const resolve = terms.rewriter((term, rewrite) => {
    const { operator, cell } = term;
    if (operator === 'test') return metavalues.outcome(term, rewrite);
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
  const laggingValue = (cell: Cell): Term | undefined => {
    const value = lagging.get(cell);
    return value && resolve(value);
  };
  const registers = new Map(
    [...stored].map(([cell, register]) => {
      const resolved = assuming(resolve(register.guard))(resolve(register.next));
      const next = withLateValues(terms, cell, resolved, laggingValue);
      return [cell, { ...register, next, isLate: register.isLate || next !== resolved }];
    }),
  );
  const outputs = elaborated.ports
    .filter((cell) => definitions.has(cell) || lagging.has(cell))
    .map((cell) => ({ name: cell.key, value: lagging.get(cell) ?? terms.cell(cell), cell }));
  const observables: Map<string, { value: Term; cell?: Cell }> = new Map();
  for (const { name, value, cell } of [...outputs, ...run.trace.observed.map((seen) => ({ ...seen, cell: undefined }))])
    observables.set(name, { value: resolve(value), cell });
  for (const { name, value, cell } of exposed) observables.set(name, { value: resolve(value), cell });
  const [watched, probed] = [[...run.trace.watched, ...run.trace.probed], run.trace.probed].map((values) =>
    values.map(resolve),
  );
  addStoredValues(observables, registers, watched, laggingValue);
  const roots = [
    ...[...registers.values()].map(({ next }) => next),
    ...[...observables.values()].map(({ value }) => value),
    ...run.trace.comparisons.map(resolve),
  ];
  const users = new Map([...subterms(roots)].map((term): [Term, Term[]] => [term, []]));
  for (const term of users.keys()) for (const arg of term.args) users.get(arg)?.push(term);
  return { run, ports: elaborated.ports, registers, observables, watched, probed, sources, doubts, users, resolve };
}

/** Only a signal of a resolved type, or the elements that no process assigns, can be driven by an instance too. */
function mayBeDrivenTwice(terms: Terms, cell: Cell, joined: Term | undefined): boolean {
  if (!joined) return true;
  const held = terms.cell(cell, 'held');
  const parts = [...subterms([joined])];
  return (
    parts.some(({ name }) => name.startsWith('with ')) ||
    parts.some(isMetavalue) ||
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

/** A value less the branches that would leave it as it was, which cannot be taken: `if x = '1' ... elsif x = '0'`. */
function withoutHolding(terms: Terms, value: Term): Term {
  return terms.rewriter((term, rewrite) => {
    if (term.operator !== 'ite') return term;
    const [then, otherwise] = term.args.slice(1).map(rewrite);
    if (then.operator === 'held' || otherwise.operator === 'held') return then.operator === 'held' ? otherwise : then;
    return terms.ite(term.args[0], then, otherwise);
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

/** A metavalue that an object is declared with is one that the design gives it. */
function withInitialValues(run: Execution, sources: ReadonlyMap<Cell, readonly Term[]>): Map<Cell, Term[]> {
  const hasLiteral = ({ origin }: Cell): boolean =>
    origin?.declaration.initial !== undefined &&
    tokensIn(origin.home.file.tokens, origin.declaration.initial).some(
      ({ shape, text }) => shape !== 'N' && /[ZHLW]/.test(text),
    );
  return new Map(
    run.trace.cells.map((cell) => [
      cell,
      [...(sources.get(cell) ?? []), ...(cell.initial && hasLiteral(cell) ? [cell.initial()] : [])],
    ]),
  );
}

/**
 * Every register that is a signal is seen. A variable is a register only if something seen reads its old value, and a
 * lagging signal is seen only if something seen reads it.
 */
function addStoredValues(
  observables: Map<string, { value: Term; cell?: Cell }>,
  registers: ReadonlyMap<Cell, Register>,
  watched: readonly Term[],
  laggingValue: (cell: Cell) => Term | undefined,
): void {
  const signals = [...registers.values()].filter(({ cell }) => !cell.isVariable);
  for (const { cell, next } of signals)
    observables.set(observables.has(cell.key) ? `${cell.key} (stored)` : cell.key, { value: next, cell });
  const read = new Set([...[...observables.values()].map(({ value }) => value), ...watched]);
  for (const term of read) {
    for (const arg of term.args) read.add(arg);
    const { cell } = term;
    const value = cell && (cell.isVariable ? registers.get(cell)?.next : laggingValue(cell));
    if (cell && value) {
      observables.set(cell.key, { value, cell });
      read.add(value);
    }
    if (term.operator === 'edge') observables.set(`clock ${term.value}`, { value: term.args[0] });
  }
}

/** A latch that a clock opens is taken as a register, with each moment at which it is open as an edge. */
function withLatchClock(terms: Terms, driven: Term | undefined): Term | undefined {
  if (driven?.operator !== 'ite' || driven.args[2].operator !== 'held') return driven;
  const [, value, held] = driven.args;
  const open = twoValued(driven.args[0]);
  const gate = open.operator === 'not' ? open.args[0] : open;
  return CLOCK_NAME.test(gate.cell?.name.toLowerCase() ?? '')
    ? terms.ite(terms.edge('open', open), value, held)
    : driven;
}
