/** Assignments with `after`. A delayed wire, and a register with a long delay, lag behind their logic. */
import { getOrAdd } from '../../../logic/collections';
import type { Signal } from '../../../rtl/signal';
import { type Term, valueLeaves } from '../../../rtl/term';
import { UNKNOWN } from '../../../rtl/types';
import type { Expression } from '../syntax/ast';
import type { Lowering } from './lowering';
import { meaningsOf } from './names';
import { constantOf } from './origins';
import type { Scope } from './scope';

const PICOSECONDS: Record<string, number | undefined> = { fs: 0.001, ps: 1, ns: 1000 };
/** A register with no longer a delay than this is taken to settle within its clock cycle. */
const MAX_SETTLING_PICOSECONDS = 1000;

function settlesInTime(run: Lowering, scope: Scope, delay: Expression): boolean {
  const [meaning] = meaningsOf(run, scope, delay);
  const constant = meaning?.kind === 'value' && meaning.constant ? constantOf(meaning.constant) : undefined;
  const { start, end } = constant?.declaration.initial ?? delay;
  const match = /^([\d.]+)\s+([a-z]+)$/.exec((constant ?? scope).source.file.text.slice(start, end).toLowerCase());
  return match !== null && Number(match[1]) * (PICOSECONDS[match[2]] ?? Infinity) <= MAX_SETTLING_PICOSECONDS;
}

/** Notes the delay of an assignment to a signal. Which delay applies is stored beside the signal, as part of its behaviour. */
export function noteDelay(run: Lowering, scope: Scope, signal: Signal, delay: Expression | undefined): void {
  if (!delay && !run.delays.has(signal)) return;
  const holder = getOrAdd(run.delays, signal, (): Signal => ({
    name: signal.name,
    key: `delay of ${signal.key}`,
    type: UNKNOWN,
    isPrivate: false,
    defaultValue: 'any',
    depth: 0,
  }));
  const text = delay ? scope.source.file.text.slice(delay.start, delay.end).toLowerCase().replace(/\s+/g, ' ') : 'no';
  run.write(holder, run.terms.opaque(`${text} delay`, holder.type));
  if (delay && !settlesInTime(run, scope, delay)) run.builder.late.add(signal);
}

/** After a process: a signal that is assigned with different delays shows which of its assignments was made. */
export function watchDelays(run: Lowering, written: ReadonlyMap<Signal, Term>): void {
  if (run.delays.size === 0) return;
  for (const [signal, value] of written) {
    const holder = run.delays.get(signal);
    const delays = holder && written.get(holder);
    if (!delays) continue;
    const isUniform = valueLeaves(delays).filter((leaf) => !leaf.signal).length === 1;
    const holds = valueLeaves(value).some(({ operator }) => operator === 'held');
    const alwaysDelayed = holds || !valueLeaves(delays).some((leaf) => leaf.signal);
    if (!isUniform || !alwaysDelayed) run.builder.watched.push(delays);
    if (!value.hasEdge) run.builder.late.add(signal);
  }
}
