/**
 * Arrays of states whose length is a generic, or large. One element stands for all: its index is an unknown that every
 * loop and generate over the array's range shares, so what is proved of that element holds for each.
 */
import { closure, getOrAdd } from '../../../logic/collections';
import type { Span } from '../../../model/text';
import type { Range } from '../../../rtl/parts';
import type { Signal } from '../../../rtl/signal';
import { signalsIn, type Term, valueLeaves } from '../../../rtl/term';
import { BOOLEAN, INTEGER, UNKNOWN } from '../../../rtl/types';
import type { Lowering } from './lowering';
import { objectsDeclaredFor } from './not-understood';
import type { Scope } from './scope';
import { extremes } from './subtypes';

function keyOf({ bounds }: Range): string {
  return typeof bounds === 'string'
    ? bounds.replace(/^reversed /, '').replace(/^(\d+) true (\d+)$/, '$2 false $1')
    : extremes(bounds).join();
}

export function sampleIndexOf(run: Lowering, range: Range): Term {
  return getOrAdd(run.sampleIndexes, keyOf(range), () => run.fresh('i', range.over ?? INTEGER));
}

/**
 * The index that stands for all rounds of a loop, if its body names an array of states over the loop's range. A loop
 * inside another over the same range has none, since the two indexes need not be equal.
 */
export function sampleIndexFor(run: Lowering, scope: Scope, range: Range | undefined, body: Span): Term | undefined {
  const index = range && run.sampleIndexes.get(keyOf(range));
  return index && !run.samplesInUse.has(index) && elementsAt(scope, index, body).size > 0 ? index : undefined;
}

/** Runs the round of a loop or a generate that has the index. */
export function withSample(run: Lowering, index: Term, round: () => void): void {
  run.samplesInUse.add(index);
  try {
    round();
  } finally {
    run.samplesInUse.delete(index);
  }
}

/** For each signal of an element at the index that a text names, the rest of its array. */
export function elementsAt(scope: Scope, index: Term, body: Span): Map<Signal, Signal | undefined> {
  const arrays = [
    ...closure(objectsDeclaredFor(scope, body), ({ operator, args }) => (operator === 'composite' ? args : [])),
  ];
  return new Map(
    arrays
      .filter(({ operator, args }) => operator === 'sampled' && args[2] === index)
      .flatMap(({ args: [element, rest] }) =>
        [...signalsIn([element])].map((signal) => [signal, rest.signal] as const),
      ),
  );
}

/**
 * Runs the one round of a loop that stands for all. The other rounds cannot touch its element of an array as long as it
 * touches no other. Everything else that it assigns is unknown before it, and again after it; but an enumeration that
 * is only given constants holds one of those, or what it held.
 */
export function executeSampleRound(run: Lowering, scope: Scope, index: Term, loop: Span, round: () => void): void {
  const ownRound = (): void => withSample(run, index, round);
  const assigned = valuesOfAnyRound(run, ownRound);
  const elements = elementsAt(scope, index, loop);
  const isOwn = (signal: Signal): boolean => {
    const rest = elements.get(signal);
    return rest !== undefined && !assigned.has(rest);
  };
  const others = new Set(
    [...assigned.keys()].flatMap((signal) => (isOwn(signal) ? (elements.get(signal) ?? []) : signal)),
  );
  const byOtherRounds = (): void => {
    // Whatever one round leaves behind, the next may read.
    const left = run.terms.opaque(
      'rounds',
      UNKNOWN,
      [...new Set([...assigned.keys(), ...others])].map((signal) => run.assigned(signal)),
    );
    for (const signal of others) {
      const given = signal.type.kind === 'enum' && !elements.has(signal) ? assigned.get(signal) : undefined;
      if (given?.every(({ isConstant }) => isConstant)) {
        const chosen = (rest: Term, value: Term): Term =>
          run.terms.ite(run.fresh('another round', BOOLEAN, [left]), value, rest);
        run.write(signal, given.reduce(chosen, run.assigned(signal)));
        continue;
      }
      const value = run.fresh(`new ${signal.name}`, signal.type, [left]);
      run.builder.whyOpaque.set(
        value.name,
        'it is assigned in a loop whose rounds do not each keep to an element of their own',
      );
      run.write(signal, value);
    }
  };
  byOtherRounds();
  ownRound();
  byOtherRounds();
}

/**
 * The signals that a round may assign, each with the values that it may give them. A later round starts from what the
 * earlier ones assigned, and may take branches that the first cannot.
 */
function valuesOfAnyRound(run: Lowering, round: () => void): Map<Signal, Term[]> {
  for (let before = new Map<Signal, Term>(); ;) {
    const after = run.trial(() => {
      for (const [signal, value] of before) run.write(signal, value);
      round();
    });
    if (after.size === before.size)
      return new Map(
        [...after].map(([signal, value]) => [signal, valueLeaves(value).filter((leaf) => leaf !== before.get(signal))]),
      );
    before = new Map([...after.keys()].map((signal) => [signal, run.fresh(signal.name, signal.type)]));
  }
}
