/** Finds the shortest input sequence that tells two states apart, within one machine or across two. */
import { type Cube, pickMinterm } from '../logic/bdd/cubes';
import { type Bdd, type BddManager, FALSE, not } from '../logic/bdd/manager';
import { getOrAdd, range } from '../logic/collections';
import type { Machine } from '../model/machine';
import { nextStateRegions } from '../model/table';

/** Stands for the state after an unspecified transition, in which nothing is specified. */
const NOWHERE = -1;

/** What one state does, as functions in a manager that both sides of a comparison share. */
export interface StateView {
  readonly on: readonly Bdd[];
  readonly off: readonly Bdd[];
  /** A partition of the inputs by the next states that they allow. */
  readonly regions: readonly { readonly guard: Bdd; readonly to: readonly number[] }[];
}

export type MachineView = (state: number) => StateView;

/** Presents a machine with its guards translated, and with its outputs in the given order. */
export function viewOf(
  machine: Machine,
  translate: (f: Bdd) => Bdd = (f) => f,
  outputs: readonly number[] = range(machine.outputs.length),
): MachineView {
  const none = outputs.map(() => FALSE);
  const views = new Map<number, StateView>([[NOWHERE, { on: none, off: none, regions: [] }]]);
  return (state) =>
    getOrAdd(views, state, () => ({
      on: outputs.map((output) => translate(machine.states[state].on[output])),
      off: outputs.map((output) => translate(machine.states[state].off[output])),
      regions: nextStateRegions(machine, state).map(({ guard, to }) => ({ guard: translate(guard), to })),
    }));
}

/** An input sequence under whose last vector two machines, or two states, differ. */
export interface Difference {
  readonly inputs: readonly Cube[];
  /** The pair of states in which each vector is applied. */
  readonly states: readonly (readonly [number, number])[];
  /** The output that differs, or `undefined` where only one side specifies a next state. */
  readonly output: number | undefined;
  /** What each side gives there: `0`, `1` or `-` for an output. */
  readonly values: readonly [string, string];
}

/**
 * - `same`: both sides specify the same entries, with the same values.
 * - `covers`: the second does what the first specifies, and is free elsewhere.
 */
export type Agreement = 'same' | 'covers';

interface Pair {
  readonly states: readonly [number, number];
  /** The moves that may lead here. */
  readonly sources: Move[];
  /** Why the pair is not related, once that is known: a direct clash, or a move with no good answer left. */
  failure?: { guard: Bdd; next?: Pair; output?: number; values?: [string, string] };
}

/** One choice of the second side under some inputs, which the first side may answer with any of its own choices. */
interface Move {
  readonly from: Pair;
  readonly guard: Bdd;
  answersLeft: number;
}

/**
 * A shortest sequence that shows two states not to be related, or `undefined` if they are.
 *
 * The pairs of states that the same inputs reach are explored, and failure spreads backwards from those that clash
 * at once, nearest first. Where the first side may choose its next state, a move fails only when all choices do.
 */
export function findDifference(
  bdd: BddManager,
  inputCount: number,
  sides: readonly [MachineView, MachineView],
  start: readonly [number, number],
  agreement: Agreement,
): Difference | undefined {
  const pairs = new Map<string, Pair>();
  const pairOf = (a: number, b: number): Pair => getOrAdd(pairs, `${a} ${b}`, () => ({ states: [a, b], sources: [] }));
  const root = pairOf(...start);
  const failed: Pair[] = [];
  let hasChoices = false;
  for (const pair of pairs.values()) {
    bdd.budget.check();
    const [first, second] = [sides[0](pair.states[0]), sides[1](pair.states[1])];
    pair.failure = directClash(bdd, first, second, agreement);
    if (pair.failure) {
      failed.push(pair);
      if (hasChoices) continue;
      break;
    }
    for (const { guard: specified, to: answers } of first.regions) {
      if (answers.length === 0) continue;
      hasChoices ||= answers.length > 1;
      for (const region of second.regions.length > 0 ? second.regions : [{ guard: specified, to: [] }]) {
        if (!bdd.intersects(specified, region.guard)) continue;
        for (const next of region.to.length > 0 ? region.to : [NOWHERE]) {
          const move = { from: pair, guard: bdd.and(specified, region.guard), answersLeft: answers.length };
          for (const answer of answers) pairOf(answer, next).sources.push(move);
        }
      }
    }
  }
  for (const pair of failed) {
    for (const move of pair.sources) {
      if (--move.answersLeft > 0 || move.from.failure) continue;
      move.from.failure = { guard: move.guard, next: pair };
      failed.push(move.from);
    }
  }
  return traceOf(bdd, inputCount, root);
}

function directClash(bdd: BddManager, first: StateView, second: StateView, agreement: Agreement): Pair['failure'] {
  const cases = ({ on, off }: StateView, output: number): [string, Bdd][] => [
    ['1', on[output]],
    ['0', off[output]],
    ['-', not(bdd.or(on[output], off[output]))],
  ];
  for (let output = 0; output < first.on.length; output++) {
    if (first.on[output] === second.on[output] && first.off[output] === second.off[output]) continue;
    for (const [expected, when] of cases(first, output).slice(0, agreement === 'same' ? 3 : 2)) {
      for (const [actual, and] of cases(second, output)) {
        const guard = expected === actual ? FALSE : bdd.and(when, and);
        if (guard !== FALSE) return { guard, output, values: [expected, actual] };
      }
    }
  }
  if (agreement === 'covers') return undefined;
  const [open, otherOpen] = [first, second].map(
    (view) => view.regions.find(({ to }) => to.length === 0)?.guard ?? FALSE,
  );
  if (open === otherOpen) return undefined;
  return bdd.implies(open, otherOpen)
    ? { guard: bdd.xor(open, otherOpen), values: ['specified', '-'] }
    : { guard: bdd.and(open, not(otherOpen)), values: ['-', 'specified'] };
}

function traceOf(bdd: BddManager, inputCount: number, root: Pair): Difference | undefined {
  const inputs: Cube[] = [];
  const states: (readonly [number, number])[] = [];
  for (let pair: Pair | undefined = root; pair?.failure; pair = pair.failure.next) {
    const { guard, output, values } = pair.failure;
    inputs.push(pickMinterm(bdd, guard, inputCount));
    states.push(pair.states);
    if (values) return { inputs, states, output, values };
  }
  return undefined;
}

/** A shortest input sequence that tells two states of a machine apart, or `undefined` if they are equivalent. */
export function distinguish(machine: Machine, a: number, b: number): Difference | undefined {
  const view = viewOf(machine);
  return findDifference(machine.bdd, machine.inputs.length, [view, view], [a, b], 'same');
}
