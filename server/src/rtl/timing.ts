/**
 * Where a simulation departs from the logic that a process describes. Logic follows its inputs at once, but a process
 * runs only when it is woken, and a delayed assignment arrives later. A signal that may lag like this is "late": nothing
 * is concluded from the moment at which it changes.
 */
import { closure } from '../logic/collections';
import type { Expression } from '../languages/vhdl/syntax/ast';
import type { Execution } from './execution';
import { meaningsOf } from '../languages/vhdl/semantics/names';
import type { Scope } from '../languages/vhdl/semantics/scope';
import { type Signal, subterms, type Term, valueLeaves } from './term';
import { partCount } from './types';

/** Notes the late signals among those that a process wrote. `waking` is absent where all that it reads wakes it. */
export function noteTiming(run: Execution, written: ReadonlyMap<Signal, Term>, waking?: readonly Term[]): void {
  const { hasEdge, betweenEdges } = run.terms;
  const listed =
    waking && closure(waking, (term) => (term.operator === 'composite' || term.operator === 'cast' ? term.args : []));
  const readsUnlisted = (roots: readonly Term[]): boolean =>
    listed !== undefined &&
    [...closure(roots, (term) => (listed.has(term) ? [] : term.args))].some(
      (term) => term.operator === 'signal' && !term.signal?.isVariable && !listed.has(term),
    );
  const edges = [...closure(written.values(), (term) => term.args.filter(hasEdge))].filter(
    ({ operator }) => operator === 'edge',
  );
  const missesClock = readsUnlisted(edges.map(({ args }) => args[0]));
  const keeps = (signal: Signal, value: Term): boolean =>
    [...subterms([betweenEdges(value)])].some(
      (term) => term.signal === signal && term.operator === (signal.isVariable ? 'signal' : 'held'),
    );
  const variables = [...written].filter(([signal]) => signal.isVariable);
  const clockedVariables = variables.filter(([signal, value]) => hasEdge(value) && keeps(signal, value));
  const settled = new Set(clockedVariables.map(([, value]) => value));
  /** As in `if rising_edge(clk) then v := ...; end if; s <= v`, where s is a wire from the register v. */
  const onlyCopiesRegisters = (value: Term): boolean =>
    ![...closure([value], (term) => (settled.has(term) ? [] : term.args))].some(
      ({ operator, signal }) => operator === 'edge' || clockedVariables.some(([variable]) => variable === signal),
    );
  /** As in `s <= '0'; if rising_edge(clk) then s <= '1'; end if`. The elements of a vector may differ in this. */
  const pulses = (signal: Signal, value: Term): boolean => {
    const held = run.terms.signal(signal, 'held');
    if (valueLeaves(betweenEdges(value)).includes(held)) return false;
    if (onlyCopiesRegisters(value)) return false;
    const parts = partCount(signal.type) === undefined ? [value] : run.terms.parts(value);
    return parts.some((part) => !keeps(signal, part) && !onlyCopiesRegisters(part));
  };
  /** A variable that is read before it is written, with no clock to store it, counts the times that the process woke. */
  const countsRuns = (signal: Signal, value: Term): boolean => signal.isVariable && !hasEdge(value) && read.has(signal);
  const read = variables.length > 0 ? signalsReadBySignals(written) : new Set<Signal | undefined>();

  let showsWakings = false;
  for (const [signal, value] of written) {
    if (signal.isVariable && !read.has(signal)) continue;
    const isStale = missesClock || readsUnlisted([betweenEdges(value)]);
    const isPulse = !signal.isVariable && edges.length > 0 && pulses(signal, value);
    if (isStale || isPulse || countsRuns(signal, value)) {
      run.late.add(signal);
      showsWakings = true;
    }
  }
  if (!showsWakings) return;
  const signalsRead = (): Term[] =>
    [...subterms([...written.values()])].filter(({ operator, signal }) => operator === 'signal' && !signal?.isVariable);
  run.trace.watched.push(...(waking ?? signalsRead()));
}

/** The signals whose old values reach a signal that a process writes, at once or through its variables. */
function signalsReadBySignals(written: ReadonlyMap<Signal, Term>): Set<Signal | undefined> {
  const signals = [...written].flatMap(([signal, value]) => (signal.isVariable ? [] : value));
  const reached = closure(signals, ({ signal, args }) =>
    signal?.isVariable ? [written.get(signal) ?? []].flat() : args,
  );
  return new Set([...reached].map(({ signal }) => signal));
}

const PICOSECONDS: Record<string, number | undefined> = { fs: 0.001, ps: 1, ns: 1000 };
/** A register with no longer a delay than this is taken to settle within its clock cycle. */
const MAX_SETTLING_PICOSECONDS = 1000;

function settlesInTime(run: Execution, scope: Scope, delay: Expression): boolean {
  const [meaning] = meaningsOf(run, scope, delay);
  const constant = meaning?.kind === 'value' ? meaning.constant : undefined;
  const { start, end } = constant?.declaration.initial ?? delay;
  const match = /^([\d.]+)\s+([a-z]+)$/.exec((constant ?? scope).source.file.text.slice(start, end).toLowerCase());
  return match !== null && Number(match[1]) * (PICOSECONDS[match[2]] ?? Infinity) <= MAX_SETTLING_PICOSECONDS;
}

/** Notes the delay of an assignment to a signal. Which delay applies is stored beside the signal, as part of its behaviour. */
export function noteDelay(run: Execution, scope: Scope, signal: Signal, delay: Expression | undefined): void {
  if (!delay && !run.delays.has(signal)) return;
  const holder = run.delays.get(signal) ?? { ...signal, key: `delay of ${signal.key}`, origin: undefined };
  run.delays.set(signal, holder);
  const text = delay ? scope.source.file.text.slice(delay.start, delay.end).toLowerCase().replace(/\s+/g, ' ') : 'no';
  run.write(holder, run.terms.opaque(`${text} delay`, holder.type));
  if (delay && !settlesInTime(run, scope, delay)) run.late.add(signal);
}

/** After a process: a signal that is assigned with different delays shows which of its assignments was made. */
export function watchDelays(run: Execution, written: ReadonlyMap<Signal, Term>): void {
  for (const [signal, value] of written) {
    const holder = run.delays.get(signal);
    const delays = holder && written.get(holder);
    if (!delays) continue;
    const isUniform = valueLeaves(delays).filter((leaf) => !leaf.signal).length === 1;
    const holds = valueLeaves(value).some(({ operator }) => operator === 'held');
    const alwaysDelayed = holds || !valueLeaves(delays).some((leaf) => leaf.signal);
    if (!isUniform || !alwaysDelayed) run.trace.watched.push(delays);
    if (!run.terms.hasEdge(value)) run.late.add(signal);
  }
}
