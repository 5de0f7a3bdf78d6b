/** Counts of minterms that rule out pairings of ports in Boolean matching, or suggest which to try first. */
import { range, sum } from '../collections';
import type { MappingCube } from './mapping-cube';
import type { Density, OutputSets, PointSet } from './point-set';

/** An output of the first function with its partner, whose two sets are swapped if it is inverted. */
export type OutputPair = readonly [OutputSets, OutputSets];

/** Far above the rounding of the sums, so that nothing is pruned by it. */
const TOLERANCE = 1e-9;

export function inverse({ sets, upperBounds }: OutputSets): OutputSets {
  return { sets: [sets[1], sets[0]], upperBounds: [upperBounds[1], upperBounds[0]] };
}

/**
 * A set of one function must fit into the room that the other leaves, also where any one literal is true, and where the
 * inputs that are `settled` have given values. Removes the values that break this, and says whether the totals fit.
 */
export function pruneByCounting(
  [ours, theirs]: OutputPair,
  mapping?: MappingCube,
  settled: readonly (readonly [number, number])[] = [],
): boolean {
  const ourValues = new Map(settled.map(([input]) => [input, input & 1]));
  const theirValues = new Map(settled.map(([input, value]) => [value >> 1, (input ^ value) & 1]));
  const densityOf = (set: PointSet, values: Map<number, number>): Density =>
    values.size > 0 ? set.densityUnder(values) : set.density;
  return [0, 1].every((side) =>
    (
      [
        [ours.sets, theirs.upperBounds, 1],
        [ours.upperBounds, theirs.sets, -1],
      ] as const
    ).every(([first, second, sign]) => {
      const [a, b] = [densityOf(first[side], ourValues), densityOf(second[side], theirValues)];
      const slack = TOLERANCE * (a.total + b.total) + 1e-300;
      const fits = (literal: number, image: number): boolean => sign * (a.given[literal] - b.given[image]) <= slack;
      for (let input = 0; mapping && input < mapping.size; input++)
        mapping.keep(input, (value) => fits(2 * input, value) && fits(2 * input + 1, value ^ 1));
      return sign * (a.total - b.total) <= slack;
    }),
  );
}

/** How unlike an input and a value look. The distances only decide what is tried first. */
export function inputDistance(pairs: readonly OutputPair[], input: number, value: number): number {
  let distance = 0;
  for (const [ours, theirs] of pairs) {
    for (const side of [0, 1]) {
      const [a, b] = [ours.sets[side], theirs.sets[side]];
      distance += Math.abs(bias(a, 2 * input) - bias(b, value));
      distance += Math.abs(a.usage[2 * input] - b.usage[value]) + Math.abs(a.usage[2 * input + 1] - b.usage[value ^ 1]);
    }
  }
  return distance;
}

export function outputDistance([ours, theirs]: OutputPair): number {
  return sum(
    [0, 1].map((side) => {
      const [a, b] = [ours.sets[side], theirs.sets[side]];
      const [first, second] = [a, b].map((set) =>
        range(set.usage.length)
          .map((literal) => set.usage[literal] + bias(set, literal))
          .sort((x, y) => x - y),
      );
      const shape = sum(first.map((own, at) => Math.abs(own - second[at]))) / (first.length + 1);
      return shape + Math.abs(a.density.total - b.density.total) / (a.density.total + b.density.total || 1);
    }),
  );
}

function bias({ density }: PointSet, literal: number): number {
  return density.total > 0 ? density.given[literal] / density.total : 1;
}
