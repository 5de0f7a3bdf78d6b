/** State minimization of an incompletely specified machine: chooses the groups of states that become one. */
import { compatibleStates } from '../analysis/compatible-states';
import { type Bdd, FALSE, not, TRUE } from '../logic/bdd/manager';
import { type Budget, BudgetExceeded, withinBudget } from '../logic/budget';
import { closure, getOrAdd, minBy, range } from '../logic/collections';
import { coverByBranchAndBound } from '../logic/covering/branch-and-bound';
import { chosen, leftOut, ProblemBuilder } from '../logic/covering/problem';
import { Random } from '../logic/random';
import { type Machine, successors } from '../model/machine';

/** A set of states, in ascending order. */
export type Group = readonly number[];

const MAX_CANDIDATES = 6000;
const GREEDY_TRIES = 30;

export const includes = (outer: Group, inner: Group): boolean => inner.every((state) => outer.includes(state));

/** Splits the inputs by the set of states that the members of a group go to. Inputs that none specifies give none. */
export function impliedGroups(machine: Machine, group: Group): { guard: Bdd; to: Group }[] {
  const { bdd } = machine;
  const entered = new Map<number, Bdd>();
  for (const state of group)
    for (const [to, guard] of successors(machine, state)) entered.set(to, bdd.or(entered.get(to) ?? FALSE, guard));
  return [...entered]
    .sort((a, b) => a[0] - b[0])
    .reduce(
      (regions: { guard: Bdd; to: Group }[], [next, when]) =>
        regions
          .flatMap(({ guard, to }) => [
            { guard: bdd.and(guard, when), to: [...to, next] },
            { guard: bdd.and(guard, not(when)), to },
          ])
          .filter(({ guard }) => guard !== FALSE),
      [{ guard: TRUE, to: [] }],
    );
}

/**
 * The fewest compatible groups that hold the reset state and every group that one of them implies (Grasselli and
 * Luccio, "A Method for Minimizing the Number of Internal States in Incompletely Specified Sequential Networks").
 * Greedy merging gives a first answer. Binate covering over the prime classes then finds a better one or proves that
 * there is none, unless they are too many.
 */
export function closedCover(machine: Machine, states: Group, budget: Budget): { groups: Group[]; exact: boolean } {
  const compatible = compatibleStates(machine, states);
  const known = new Map<string, Group[]>();
  const implied = (group: Group): Group[] =>
    getOrAdd(known, group.join(), () =>
      impliedGroups(machine, group)
        .map(({ to }) => to)
        .filter((to) => to.length > 1 && !includes(group, to)),
    );
  const random = new Random(1);
  const orders = range(states.length > 100 ? 2 : GREEDY_TRIES).map((attempt) =>
    attempt === 0 ? states : random.shuffle([...states]),
  );
  const greedy = minBy(
    orders.map((order) => mergeGreedily(order, compatible, implied, budget)),
    ({ length }) => length,
  );
  const primes = withinBudget(() => primeClasses(states, compatible, implied, budget.share(0.4)));
  if (!primes) return { groups: greedy, exact: false };

  const problem = new ProblemBuilder();
  const columns = primes.map(() => problem.column(1));
  const holding = (group: Group): number[] => columns.filter((column) => includes(primes[column], group)).map(chosen);
  for (const state of states) problem.require(...holding([state]));
  for (const column of columns)
    for (const group of implied(primes[column])) problem.require(leftOut(column), ...holding(group));
  const { best, complete } = coverByBranchAndBound(problem, greedy.length, budget.share(0.5));
  return { groups: best ? primes.filter((_, column) => best.chosen[column]) : greedy, exact: complete };
}

/** Tries to join each pair of blocks, with all the joins that it implies. */
function mergeGreedily(
  order: Group,
  compatible: ReadonlyMap<number, ReadonlySet<number>>,
  implied: (group: Group) => Group[],
  budget: Budget,
): Group[] {
  let blockOf = new Map(order.map((state): [number, Group] => [state, [state]]));
  for (const a of order) {
    budget.check();
    for (const b of order.filter((other) => compatible.get(a)?.has(other))) {
      if (blockOf.get(a) === blockOf.get(b)) continue;
      const trial = new Map(blockOf);
      const pending: Group[] = [[a, b]];
      let fits = true;
      for (let group = pending.pop(); group && fits; group = pending.pop()) {
        const blocks = new Set(group.map((state) => trial.get(state) ?? []));
        if (blocks.size === 1) continue;
        const joined = [...blocks].flat().sort((x, y) => x - y);
        fits = joined.every((x) => joined.every((y) => x === y || compatible.get(x)?.has(y)));
        for (const state of joined) trial.set(state, joined);
        if (fits) pending.push(...implied(joined));
      }
      if (fits) blockOf = trial;
    }
  }
  return [...new Set(blockOf.values())];
}

/** The maximal compatibles, by Bron and Kerbosch's search for cliques. */
function maximalCompatibles(states: Group, compatible: ReadonlyMap<number, ReadonlySet<number>>): Group[] {
  const found: Group[] = [];
  const extend = (clique: Group, candidates: number[], excluded: number[]): void => {
    if (candidates.length + excluded.length === 0 && found.push(clique.toSorted((a, b) => a - b)) > MAX_CANDIDATES)
      throw new BudgetExceeded('memory');
    const pivot = compatible.get(candidates.at(0) ?? -1);
    for (const state of candidates.filter((other) => !pivot?.has(other))) {
      const fits = (other: number): boolean => compatible.get(state)?.has(other) === true;
      extend([...clique, state], candidates.filter(fits), excluded.filter(fits));
      candidates = candidates.filter((other) => other !== state);
      excluded = [...excluded, state];
    }
  };
  extend([], [...states], []);
  return found;
}

/** The compatibles that no larger one can stand for by implying no more. Those of one that implies nothing are skipped. */
function primeClasses(
  states: Group,
  compatible: ReadonlyMap<number, ReadonlySet<number>>,
  implied: (group: Group) => Group[],
  budget: Budget,
): Group[] {
  let count = 0;
  const known = new Map<string, Group>();
  const intern = (group: Group): Group => getOrAdd(known, group.join(), () => group);
  const candidates = closure(maximalCompatibles(states, compatible).map(intern), (group) => {
    budget.check();
    if (++count > MAX_CANDIDATES) throw new BudgetExceeded('memory');
    return implied(group).length === 0 ? [] : group.map((_, index) => intern(group.toSpliced(index, 1)));
  });
  const primes: Group[] = [];
  for (const group of [...candidates].sort((a, b) => b.length - a.length)) {
    budget.check();
    const asksNoMore = (prime: Group): boolean =>
      implied(prime).every((needed) => implied(group).some((own) => includes(own, needed)));
    if (!primes.some((prime) => includes(prime, group) && asksNoMore(prime))) primes.push(group);
  }
  return primes;
}
