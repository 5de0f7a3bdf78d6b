/** Finds the state bits that can go: latches of a circuit, or columns of a machine's codes. */
import { fromCube } from '../logic/bdd/cubes';
import { type Bdd, BddManager, FALSE, not } from '../logic/bdd/manager';
import { countSolutions } from '../logic/bdd/measure';
import { bitsFor } from '../logic/bits';
import { type Budget, withinBudget } from '../logic/budget';
import { range } from '../logic/collections';

export interface RemovalSet {
  /** Variables without which the elements stay distinct, in ascending order. */
  readonly removable: readonly number[];
  /** Whether it is proved that no larger set exists. */
  readonly exact: boolean;
}

/**
 * A largest set of variables without which the elements of `set` stay distinct (Lin, "Synthesis of VLSI Designs with
 * Symbolic Techniques", chapter 6). A variable is free when no two elements differ in it alone, and removing it is
 * existential quantification. Constants go first; the rest is branch and bound, the most lopsided variable first.
 * Removing a variable never frees another, so the count of free variables bounds what a branch can still gain, and so
 * does the number of bits that any distinct codes need. It may collect garbage, so `set` must be kept.
 */
export function largestRemovalSet(bdd: BddManager, set: Bdd, variables: readonly number[]): RemovalSet {
  let best: number[] = [];
  const finished = withinBudget(() => {
    const total = countSolutions(bdd, set, variables.length);
    const most = variables.length - bitsFor(total);
    const isFree = (f: Bdd, variable: number): boolean =>
      !bdd.intersects(bdd.cofactor(f, variable, false), bdd.cofactor(f, variable, true));
    const canBe = (literal: Bdd): boolean => bdd.intersects(set, literal);
    const varies = (variable: number): boolean => canBe(bdd.variable(variable)) && canBe(not(bdd.variable(variable)));
    const constants = variables.filter((variable) => !varies(variable));
    best = constants;
    const free = variables.filter((variable) => varies(variable) && isFree(set, variable));
    const lopsidedness = (variable: number): number => {
      const ones = countSolutions(bdd, bdd.and(set, bdd.variable(variable)), variables.length);
      return Math.abs(Number((1000n * ones) / total) - 500);
    };
    const weights = new Map(free.map((variable) => [variable, lopsidedness(variable)]));
    free.sort((a, b) => (weights.get(b) ?? 0) - (weights.get(a) ?? 0));

    const live: Bdd[] = [];
    const search = (f: Bdd, removed: number[], candidates: readonly number[]): void => {
      if (removed.length > best.length) best = removed;
      live.push(f);
      for (const [index, variable] of candidates.entries()) {
        if (Math.min(most, removed.length + candidates.length - index) <= best.length) break;
        bdd.budget.check();
        if (bdd.wantsCollection) bdd.collect(live);
        const rest = bdd.exists(f, bdd.variable(variable));
        const stillFree = candidates.slice(index + 1).filter((other) => isFree(rest, other));
        search(rest, [...removed, variable], stillFree);
      }
      live.pop();
    };
    search(set, constants, free);
    return true;
  });
  return { removable: best.toSorted((a, b) => a - b), exact: finished === true };
}

/** The positions of a largest set of bits without which the codes stay distinct. */
export function redundantCodeBits(codes: readonly string[], budget: Budget): RemovalSet {
  const bdd = new BddManager(budget, 1 << 21);
  const set = withinBudget(() => codes.reduce((all, code) => bdd.or(all, fromCube(bdd, code)), FALSE));
  if (set === undefined) return { removable: [], exact: false };
  return largestRemovalSet(bdd, bdd.keep(set), range(codes[0].length));
}
