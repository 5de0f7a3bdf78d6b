/**
 * Where a simulation departs from the logic that a process describes. Logic follows its inputs at once, but a process
 * runs only when it is woken. A signal that may lag like this is "late": nothing is concluded from the moment at which
 * it changes.
 */

import { closure, getOrAdd, lazy } from '../logic/collections';
import type { ModuleBuilder } from './module-builder';
import type { Signal } from './signal';
import { signalsIn, type Term, valueLeaves } from './term';
import { partCount } from './types';

/** Notes the late signals among those that a process wrote. `waking` is absent where all that it reads wakes it. */
export function noteTiming(builder: ModuleBuilder, written: ReadonlyMap<Signal, Term>, waking?: readonly Term[]): void {
  const { terms } = builder;
  const readsUnlisted = waking ? readsOtherThan(waking) : () => false;
  const withEdges = closure(
    [...written.values()].filter(({ hasEdge }) => hasEdge),
    ({ args }) => args.filter(({ hasEdge }) => hasEdge),
  );
  const missesClock = [...withEdges].some(({ operator, args }) => operator === 'edge' && readsUnlisted(args[0]));
  const pulses = withEdges.size > 0 ? pulseTest(builder, written) : () => false;
  const read = lazy(() => readByOthers(written));

  let showsWakings = false;
  for (const [signal, value] of written) {
    if (signal.isPrivate && !read().has(signal)) continue;
    const isStale = missesClock || readsUnlisted(terms.betweenEdges(value));
    // A variable that is read before it is written, with no clock to store it, counts the times that the process woke.
    if (isStale || (signal.isPrivate ? !value.hasEdge : pulses(signal, value))) {
      builder.late.add(signal);
      showsWakings = true;
    }
  }
  if (!showsWakings) return;
  const allRead = (): Term[] =>
    [...signalsIn(written.values())].flatMap((signal) => (signal.isPrivate ? [] : terms.signal(signal)));
  builder.watched.push(...(waking ?? allRead()));
}

function readsOtherThan(waking: readonly Term[]): (term: Term) => boolean {
  const listed = closure(waking, ({ operator, args }) =>
    operator === 'composite' || operator === 'cast' || operator === 'sampled' ? args : [],
  );
  const known = new Map<Term, boolean>();
  const readsUnlisted = (term: Term): boolean => {
    if (!term.hasSignal || listed.has(term)) return false;
    if (term.signal) return term.operator === 'signal' && !term.signal.isPrivate;
    return getOrAdd(known, term, () => term.args.some(readsUnlisted));
  };
  return readsUnlisted;
}

/** The test for `s <= '0'; if rising_edge(clk) then s <= '1'; end if`, where s is neither a register nor a wire. */
function pulseTest(
  { terms }: ModuleBuilder,
  written: ReadonlyMap<Signal, Term>,
): (signal: Signal, value: Term) => boolean {
  const clockedVariables = lazy(
    () =>
      new Map(
        [...written].filter(
          ([signal, value]) => signal.isPrivate && value.hasEdge && signalsIn([terms.betweenEdges(value)]).has(signal),
        ),
      ),
  );
  /** As in `if rising_edge(clk) then v := ...; end if; s <= v`, where s is a wire from the register v. */
  const onlyCopiesRegisters = (value: Term): boolean => {
    const variables = clockedVariables();
    if (variables.size === 0) return !value.hasEdge;
    const settled = new Set(variables.values());
    const reached = closure([value], (term) => (settled.has(term) ? [] : term.args));
    return ![...reached].some(({ operator, signal }) => operator === 'edge' || (signal && variables.has(signal)));
  };
  return (signal, value) => {
    if (valueLeaves(terms.betweenEdges(value)).includes(terms.signal(signal, 'held')) || onlyCopiesRegisters(value))
      return false;
    // The elements of a vector may differ in this.
    const parts = partCount(signal.type) === undefined ? [value] : terms.parts(value);
    return parts.some((part) => !terms.betweenEdges(part).hasHeld && !onlyCopiesRegisters(part));
  };
}

/** The private variables whose old values reach a signal that a process writes, at once or through one another. */
function readByOthers(written: ReadonlyMap<Signal, Term>): Set<Signal | undefined> {
  const shown = [...written].flatMap(([signal, value]) => (signal.isPrivate ? [] : value));
  const reached = closure(shown, ({ signal, args, hasSignal }) =>
    signal?.isPrivate ? [written.get(signal) ?? []].flat() : hasSignal ? args : [],
  );
  return new Set([...reached].map(({ signal }) => signal));
}
