/**
 * Where a simulation departs from the logic that a process describes. Logic follows its inputs at once, but a process
 * runs only when it is woken, and a delayed assignment arrives later. A cell that may lag like this is "late": nothing
 * is concluded from the moment at which it changes.
 */
import { closure } from '../../../logic/collections';
import type { Expression } from '../syntax/ast';
import type { Execution } from './execution';
import { meaningsOf } from './names';
import type { Scope } from './scope';
import { type Cell, subterms, type Term, valueLeaves } from './term';
import { partCount } from './types';

/** Notes the late cells among those that a process wrote. `waking` is absent where all that it reads wakes it. */
export function noteTiming(run: Execution, written: ReadonlyMap<Cell, Term>, waking?: readonly Term[]): void {
  const { hasEdge, betweenEdges } = run.terms;
  const listed =
    waking && closure(waking, (term) => (term.operator === 'composite' || term.operator === 'cast' ? term.args : []));
  const readsUnlisted = (roots: readonly Term[]): boolean =>
    listed !== undefined &&
    [...closure(roots, (term) => (listed.has(term) ? [] : term.args))].some(
      (term) => term.operator === 'cell' && !term.cell?.isVariable && !listed.has(term),
    );
  const edges = [...closure(written.values(), (term) => term.args.filter(hasEdge))].filter(
    ({ operator }) => operator === 'edge',
  );
  const missesClock = readsUnlisted(edges.map(({ args }) => args[0]));
  const keeps = (cell: Cell, value: Term): boolean =>
    [...subterms([betweenEdges(value)])].some(
      (term) => term.cell === cell && term.operator === (cell.isVariable ? 'cell' : 'held'),
    );
  const variables = [...written].filter(([cell]) => cell.isVariable);
  const clockedVariables = variables.filter(([cell, value]) => hasEdge(value) && keeps(cell, value));
  const settled = new Set(clockedVariables.map(([, value]) => value));
  /** As in `if rising_edge(clk) then v := ...; end if; s <= v`, where s is a wire from the register v. */
  const onlyCopiesRegisters = (value: Term): boolean =>
    ![...closure([value], (term) => (settled.has(term) ? [] : term.args))].some(
      ({ operator, cell }) => operator === 'edge' || clockedVariables.some(([variable]) => variable === cell),
    );
  /** As in `s <= '0'; if rising_edge(clk) then s <= '1'; end if`. The elements of a vector may differ in this. */
  const pulses = (cell: Cell, value: Term): boolean => {
    const held = run.terms.cell(cell, 'held');
    if (valueLeaves(betweenEdges(value)).includes(held)) return false;
    if (onlyCopiesRegisters(value)) return false;
    const parts = partCount(cell.type) === undefined ? [value] : run.terms.parts(value);
    return parts.some((part) => !keeps(cell, part) && !onlyCopiesRegisters(part));
  };
  /** A variable that is read before it is written, with no clock to store it, counts the times that the process woke. */
  const countsRuns = (cell: Cell, value: Term): boolean => cell.isVariable && !hasEdge(value) && read.has(cell);
  const read = variables.length > 0 ? cellsReadBySignals(written) : new Set<Cell | undefined>();

  let showsWakings = false;
  for (const [cell, value] of written) {
    if (cell.isVariable && !read.has(cell)) continue;
    const isStale = missesClock || readsUnlisted([betweenEdges(value)]);
    const isPulse = !cell.isVariable && edges.length > 0 && pulses(cell, value);
    if (isStale || isPulse || countsRuns(cell, value)) {
      run.late.add(cell);
      showsWakings = true;
    }
  }
  if (!showsWakings) return;
  const signalsRead = (): Term[] =>
    [...subterms([...written.values()])].filter(({ operator, cell }) => operator === 'cell' && !cell?.isVariable);
  run.trace.watched.push(...(waking ?? signalsRead()));
}

/** The cells whose old values reach a signal that a process writes, at once or through its variables. */
function cellsReadBySignals(written: ReadonlyMap<Cell, Term>): Set<Cell | undefined> {
  const signals = [...written].flatMap(([cell, value]) => (cell.isVariable ? [] : value));
  const reached = closure(signals, ({ cell, args }) => (cell?.isVariable ? [written.get(cell) ?? []].flat() : args));
  return new Set([...reached].map(({ cell }) => cell));
}

const PICOSECONDS: Record<string, number | undefined> = { fs: 0.001, ps: 1, ns: 1000 };
/** A register with no longer a delay than this is taken to settle within its clock cycle. */
const MAX_SETTLING_PICOSECONDS = 1000;

function settlesInTime(run: Execution, scope: Scope, delay: Expression): boolean {
  const [meaning] = meaningsOf(run, scope, delay);
  const constant = meaning?.kind === 'value' ? meaning.constant : undefined;
  const { start, end } = constant?.declaration.initial ?? delay;
  const match = /^([\d.]+)\s+([a-z]+)$/.exec((constant ?? scope).home.file.text.slice(start, end).toLowerCase());
  return match !== null && Number(match[1]) * (PICOSECONDS[match[2]] ?? Infinity) <= MAX_SETTLING_PICOSECONDS;
}

/** Notes the delay of an assignment to a signal. Which delay applies is stored beside the signal, as part of its behaviour. */
export function noteDelay(run: Execution, scope: Scope, cell: Cell, delay: Expression | undefined): void {
  if (!delay && !run.delays.has(cell)) return;
  const holder = run.delays.get(cell) ?? { ...cell, key: `delay of ${cell.key}`, origin: undefined };
  run.delays.set(cell, holder);
  const text = delay ? scope.home.file.text.slice(delay.start, delay.end).toLowerCase().replace(/\s+/g, ' ') : 'no';
  run.write(holder, run.terms.opaque(`${text} delay`, holder.type));
  if (delay && !settlesInTime(run, scope, delay)) run.late.add(cell);
}

/** After a process: a signal that is assigned with different delays shows which of its assignments was made. */
export function watchDelays(run: Execution, written: ReadonlyMap<Cell, Term>): void {
  for (const [cell, value] of written) {
    const holder = run.delays.get(cell);
    const delays = holder && written.get(holder);
    if (!delays) continue;
    const isUniform = valueLeaves(delays).filter((leaf) => !leaf.cell).length === 1;
    const holds = valueLeaves(value).some(({ operator }) => operator === 'held');
    const alwaysDelayed = holds || !valueLeaves(delays).some((leaf) => leaf.cell);
    if (!isUniform || !alwaysDelayed) run.trace.watched.push(delays);
    if (!run.terms.hasEdge(value)) run.late.add(cell);
  }
}
