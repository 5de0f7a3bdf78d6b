/** The values that a register can take when its next value is computed, found by trying each value in turn. */

import { type Bdd, FALSE, not } from '../../logic/bdd/manager';
import { withinBudget } from '../../logic/budget';
import { Blaster } from '../blaster';
import type { Module, Register } from '../module';
import { isDontCare, numberOf, type Term } from '../term';
import { widthOf } from '../types';
import { Variables } from '../variables';
import { dependenceOn } from './state-variable';

/** All that follows from the seeds, or `undefined` if that is more than `limit` values, not known, or not all `wanted`. */
export function reachedValues(
  module: Module,
  { signal, next }: Register,
  seeds: readonly bigint[],
  limit: number,
  wanted: (value: bigint) => boolean,
): bigint[] | undefined {
  const { terms } = module;
  const blaster = new Blaster(new Variables(terms.budget), terms);
  const { bdd } = blaster;
  const dependsOnIt = dependenceOn(module, signal);
  const found = new Set(seeds);
  const add = (value: bigint): boolean => wanted(value) && found.add(value).size <= limit;
  /** Adds each number that some bits, least significant first, can spell under a condition. */
  const addSpelled = (bits: readonly Bdd[], condition: Bdd, value = 0n): boolean => {
    if (condition === FALSE) return true;
    const top = bits.at(-1);
    if (top === undefined) return add(value);
    const rest = bits.slice(0, -1);
    return (
      addSpelled(rest, bdd.and(condition, not(top)), 2n * value) &&
      addSpelled(rest, bdd.and(condition, top), 2n * value + 1n)
    );
  };
  const addOutcome = (value: Term, guard: Bdd): boolean => {
    const number = numberOf(value);
    if (number !== undefined) return add(number);
    const bits = value.operator === 'composite' ? blaster.word(value, widthOf(signal.type)) : undefined;
    return isDontCare(value) || (bits !== undefined && addSpelled(bits, guard));
  };
  return withinBudget(() => {
    for (const number of found) {
      const value = terms.constant(signal.type, number);
      const outcome = terms.rewriter((term) => (term.signal === signal ? value : dependsOnIt(term) ? undefined : term))(
        next,
      );
      if (![...blaster.cases(outcome)].every(([chosen, guard]) => addOutcome(chosen, guard))) return undefined;
    }
    return [...found];
  });
}
