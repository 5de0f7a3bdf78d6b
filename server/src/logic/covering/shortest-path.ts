import { type Bdd, BddManager, FALSE, TRUE } from '../bdd/manager';
import { type Budget, withinBudget } from '../budget';
import { getOrAdd, range, unique } from '../collections';
import type { CoveringProblem, CoveringResult } from './problem';

/**
 * Binate covering as a shortest path in the BDD of the clauses, where a high edge costs what its column does (Lin,
 * "Synthesis of VLSI Designs with Symbolic Techniques", sections 2.7.3 and 2.7.4). While the clauses are conjoined,
 * the threshold operator cuts off every path that already costs as much as the bound.
 */
export function coverByShortestPath(
  { costs, clauses, first = [] }: CoveringProblem,
  bound: number,
  budget: Budget,
): CoveringResult {
  const bdd = new BddManager(budget, 1 << 22);
  bdd.declareOrder(unique([...first, ...range(costs.length)]));
  const threshold = (root: Bdd): Bdd => {
    const known = new Map<string, Bdd>();
    const below = (f: Bdd, left: number): Bdd => {
      if (left <= 0 || f <= TRUE) return left <= 0 ? FALSE : f;
      return getOrAdd(known, `${f} ${left}`, () =>
        bdd.node(bdd.level(f), below(bdd.low(f), left), below(bdd.high(f), left - costs[bdd.topVariable(f)])),
      );
    };
    return bound === Infinity ? root : below(root, bound);
  };
  const feasible = withinBudget(() =>
    clauses.reduce((all, clause, index) => {
      if (bdd.wantsCollection) bdd.collect([all]);
      const joined = bdd.and(all, bdd.any(clause.map((literal) => bdd.literal(literal >> 1, !(literal & 1)))));
      return index % 8 === 7 ? threshold(joined) : joined;
    }, TRUE),
  );
  if (feasible === undefined) return { complete: false };
  const distances = new Map([
    [TRUE, 0],
    [FALSE, Infinity],
  ]);
  const distance = (f: Bdd): number =>
    getOrAdd(distances, f, () => Math.min(distance(bdd.low(f)), distance(bdd.high(f)) + costs[bdd.topVariable(f)]));
  if (distance(feasible) >= bound) return { complete: true };
  const chosen = costs.map(() => false);
  for (let f = feasible; f !== TRUE; f = chosen[bdd.topVariable(f)] ? bdd.high(f) : bdd.low(f)) {
    chosen[bdd.topVariable(f)] = distance(bdd.low(f)) > distance(f);
  }
  return { best: { chosen, cost: distance(feasible) }, complete: true };
}
