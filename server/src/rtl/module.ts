import { range } from '../logic/collections';
import { tokensIn } from '../languages/vhdl/syntax/tokens';
import type { Driver, Elaborated } from '../languages/vhdl/semantics/elaborate';
import type { Execution } from './execution';
import { CLOCK_NAME } from '../languages/vhdl/semantics/instances';
import { withLateValues } from './late-values';
import { Metavalues } from './metavalues';
import { type Signal, containing, isMetavalue, subterms, type Term, twoValued } from './term';
import type { Terms } from './terms';
import { partCount } from './types';

/** A flip-flop or a latch. Its next value is a function of signals and of edges, each of which may happen or not. */
export interface Register {
  readonly signal: Signal;
  readonly next: Term;
  readonly isClocked: boolean;
  /** The condition on generics under which it exists. */
  readonly guard: Term;
  /** Set where a simulation may update it at other moments than the other registers of its clock. */
  readonly isLate: boolean;
  /** The component without an architecture that it is only guessed to be. */
  readonly guessedFrom?: string;
}

/** An architecture with its combinational signals substituted away. A signal that is left and is no register is free. */
export interface Module {
  readonly run: Execution;
  readonly ports: readonly Signal[];
  readonly registers: ReadonlyMap<Signal, Register>;
  /** All that can be told apart from outside, or from other registers, by a name that is unique. */
  readonly observables: ReadonlyMap<string, { readonly value: Term; readonly signal?: Signal }>;
  /** Values whose every change shows, though their codes do not. */
  readonly watched: readonly Term[];
  /** Those of them that an attribute keeps for a debugger. */
  readonly probed: readonly Term[];
  /** Each value that a process gives a signal, as the execution left it. */
  readonly sources: ReadonlyMap<Signal, readonly Term[]>;
  readonly whyUnknown: ReadonlyMap<Signal, string>;
  /** For each term of the registers, the observables and the arms of cases, the terms that have it as an argument. */
  readonly users: ReadonlyMap<Term, readonly Term[]>;
  /** A term of the execution in terms of registers and free signals. */
  readonly resolve: (term: Term) => Term;
}

/** Decides whether a condition can hold, for the few questions that the structure of a term does not settle. */
export type CanHold = (condition: Term) => boolean;

/** Sorts the signals into registers, latches, combinational signals and unknowns. */
export function buildModule(run: Execution, elaborated: Elaborated, canHold: CanHold): Module {
  const { terms } = run;
  const whyUnknown = new Map(elaborated.whyUnknown);
  const definitions = new Map<Signal, Term>();
  const stored = new Map<Signal, Register>();
  const exposed: { name: string; value: Term; signal?: Signal }[] = [];
  /** The signals that lag behind their logic. They are free where they are read. */
  const lagging = new Map<Signal, Term>();
  const { hasEdge, betweenEdges } = terms;
  const sources = new Map(
    [...elaborated.drivers].map(([signal, drivers]) => [signal, drivers.map(({ value }) => value)]),
  );

  const metavalues = new Metavalues(terms, withInitialValues(run, sources));

  for (const [signal, drivers] of elaborated.drivers) {
    const joined = withLatchClock(terms, joinDrivers(run, signal, drivers, canHold));
    const { objectClass, mode } = signal.origin?.declaration ?? {};
    const isBus =
      mode === 'inout' ||
      objectClass === 'shared' ||
      signal.origin?.source.unit.kind === 'package' ||
      (objectClass === 'port' && !elaborated.ports.includes(signal)) ||
      (elaborated.shared.has(signal) && mayBeDrivenTwice(terms, signal, joined));
    if (!joined || isBus) {
      whyUnknown.set(
        signal,
        drivers.some(({ repeated }) => repeated)
          ? "it is driven from inside a 'for' generate"
          : joined && !elaborated.shared.has(signal)
            ? 'other design units can drive it too'
            : 'it has more than one driver',
      );
      drivers.forEach(({ value }, index) =>
        exposed.push({ name: index === 0 ? signal.key : `${signal.key} (driver ${index + 1})`, value, signal }),
      );
      continue;
    }
    const guard = drivers.length === 1 ? drivers[0].guard : terms.true;
    const resting = betweenEdges(joined);
    const whenHeld = signal.isVariable ? terms.true : holdCondition(terms, signal, resting);
    const holds = canHold(whenHeld) || metavalues.affects(whenHeld);
    const isClocked = hasEdge(joined) && holds;
    const isLate = run.late.has(signal);
    if (holds)
      stored.set(signal, {
        signal,
        next: joined,
        isClocked,
        guard,
        isLate,
        guessedFrom: elaborated.guessed.get(signal),
      });
    if (isClocked || signal.isVariable) continue;
    const whenDriven = (value: Term): Term =>
      terms.ite(guard, value, terms.opaque(`undriven ${signal.key}`, signal.type));
    if (isLate) lagging.set(signal, whenDriven(joined));
    else
      definitions.set(signal, whenDriven(holds || whenHeld === terms.false ? resting : withoutHolding(terms, resting)));
  }

  const underWay = new Set<Signal>();
  const resolve = terms.rewriter((term, rewrite) => {
    const { operator, signal } = term;
    if (operator === 'test') return metavalues.outcome(term, rewrite);
    const definition = signal && operator === 'signal' ? definitions.get(signal) : undefined;
    if (!signal || !definition) return signal && terms.signal(signal);
    // A combinational loop is cut here: the signal is free where it is read, and seen where it is driven.
    if (underWay.has(signal)) {
      exposed.push({ name: `${signal.key} (in a loop)`, value: definition });
      return terms.signal(signal);
    }
    underWay.add(signal);
    const value = rewrite(definition);
    underWay.delete(signal);
    return value;
  });

  const assuming = (guard: Term): ((term: Term) => Term) =>
    guard.isConstant ? (term) => term : terms.rewriter((term) => (term === guard ? terms.true : undefined));
  const laggingValue = (signal: Signal): Term | undefined => {
    const value = lagging.get(signal);
    return value && resolve(value);
  };
  const registers = new Map(
    [...stored].map(([signal, register]) => {
      const resolved = assuming(resolve(register.guard))(resolve(register.next));
      const next = withLateValues(terms, signal, resolved, laggingValue);
      return [signal, { ...register, next, isLate: register.isLate || next !== resolved }];
    }),
  );
  const outputs = elaborated.ports
    .filter((signal) => definitions.has(signal) || lagging.has(signal))
    .map((signal) => ({ name: signal.key, value: lagging.get(signal) ?? terms.signal(signal), signal }));
  const observables: Map<string, { value: Term; signal?: Signal }> = new Map();
  for (const { name, value, signal } of [
    ...outputs,
    ...run.trace.observed.map((seen) => ({ ...seen, signal: undefined })),
  ])
    observables.set(name, { value: resolve(value), signal });
  for (const { name, value, signal } of exposed) observables.set(name, { value: resolve(value), signal });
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
  return { run, ports: elaborated.ports, registers, observables, watched, probed, sources, whyUnknown, users, resolve };
}

/** Only a signal of a resolved type, or the elements that no process assigns, can be driven by an instance too. */
function mayBeDrivenTwice(terms: Terms, signal: Signal, joined: Term | undefined): boolean {
  if (!joined) return true;
  const held = terms.signal(signal, 'held');
  const parts = [...subterms([joined])];
  return (
    parts.some(({ name }) => name.startsWith('with ')) ||
    parts.some(isMetavalue) ||
    terms.parts(joined).some((part, position) => part === terms.part(held, position))
  );
}

/** When a driver leaves a signal, or any part of it, as it was. */
function holdCondition(terms: Terms, signal: Signal, value: Term): Term {
  const isHeld = containing((term) => term.operator === 'held' && term.signal === signal);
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

/** The one value of a signal, if its drivers exclude each other or drive different elements. */
function joinDrivers(run: Execution, signal: Signal, drivers: readonly Driver[], canHold: CanHold): Term | undefined {
  const { terms } = run;
  if (drivers.some(({ repeated }) => repeated)) return undefined;
  if (drivers.length === 1) return drivers[0].value;
  const held = terms.signal(signal, 'held');
  const alternatives = (values: readonly Driver[], rest: Term): Term | undefined => {
    // A type without a resolution function cannot have two drivers at once.
    const canClash = signal.type.kind !== 'enum' && signal.type.kind !== 'integer';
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
  const count = partCount(signal.type);
  if (whole || count === undefined) return whole;
  const parts = range(count).map((position) => {
    const own = drivers.map((driver) => ({ ...driver, value: terms.part(driver.value, position) }));
    return alternatives(
      own.filter(({ value }) => value !== terms.part(held, position)),
      terms.part(held, position),
    );
  });
  return parts.every((part) => part !== undefined) ? terms.composite(signal.type, parts) : undefined;
}

/** A metavalue that an object is declared with is one that the design gives it. */
function withInitialValues(run: Execution, sources: ReadonlyMap<Signal, readonly Term[]>): Map<Signal, Term[]> {
  const hasLiteral = ({ origin }: Signal): boolean =>
    origin?.declaration.initial !== undefined &&
    tokensIn(origin.source.file.tokens, origin.declaration.initial).some(
      ({ shape, text }) => shape !== 'N' && /[ZHLW]/.test(text),
    );
  return new Map(
    run.trace.signals.map((signal) => [
      signal,
      [...(sources.get(signal) ?? []), ...(signal.initial && hasLiteral(signal) ? [signal.initial()] : [])],
    ]),
  );
}

/**
 * Every register that is a signal is seen. A variable is a register only if something seen reads its old value, and a
 * lagging signal is seen only if something seen reads it.
 */
function addStoredValues(
  observables: Map<string, { value: Term; signal?: Signal }>,
  registers: ReadonlyMap<Signal, Register>,
  watched: readonly Term[],
  laggingValue: (signal: Signal) => Term | undefined,
): void {
  const signals = [...registers.values()].filter(({ signal }) => !signal.isVariable);
  for (const { signal, next } of signals)
    observables.set(observables.has(signal.key) ? `${signal.key} (stored)` : signal.key, { value: next, signal });
  const read = new Set([...[...observables.values()].map(({ value }) => value), ...watched]);
  for (const term of read) {
    for (const arg of term.args) read.add(arg);
    const { signal } = term;
    const value = signal && (signal.isVariable ? registers.get(signal)?.next : laggingValue(signal));
    if (signal && value) {
      observables.set(signal.key, { value, signal });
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
  return CLOCK_NAME.test(gate.signal?.name.toLowerCase() ?? '')
    ? terms.ite(terms.edge('open', open), value, held)
    : driven;
}
