/** Boolean unification: solves an equation f = 0 for some of its variables, as functions of the others. */
import { type Bdd, type BddManager, FALSE, not } from './bdd/manager';

/** What one unknown may be, given those before it: anything that is 1 on `lower` and 0 outside `upper`. */
export interface Freedom {
  readonly lower: Bdd;
  readonly upper: Bdd;
}

/** The points at which no values of the unknowns make `f` 0. The equation f = 0 has a solution if there are none. */
export function unsolvable(bdd: BddManager, f: Bdd, unknowns: readonly number[]): Bdd {
  return bdd.forAll(f, bdd.variableSet(unknowns));
}

/**
 * Boole's method for f = 0, which must have a solution. With the later unknowns eliminated and the earlier ones
 * substituted, an unknown must be 1 where 0 fails and 0 where 1 does. `choose` picks a function in between.
 */
export function solve(
  bdd: BddManager,
  f: Bdd,
  unknowns: readonly number[],
  choose: (freedom: Freedom, index: number) => Bdd,
): Bdd[] {
  let rest = f;
  return unknowns.map((unknown, index) => {
    const [atZero, atOne] = [false, true].map((value) => bdd.cofactor(rest, unknown, value));
    const [lower, failing] = [atZero, atOne].map((part) => unsolvable(bdd, part, unknowns.slice(index + 1)));
    const solution = choose({ lower, upper: not(failing) }, index);
    rest = bdd.ite(solution, atOne, atZero);
    return solution;
  });
}

/** The general solution for one unknown, with a function in the place of its parameter. */
export function withParameter(bdd: BddManager, { lower, upper }: Freedom, parameter: Bdd): Bdd {
  return bdd.ite(parameter, upper, lower);
}

/** The most general solution of f = 0, with one new variable for each unknown, or `undefined` if there is none. */
export function unify(
  bdd: BddManager,
  f: Bdd,
  unknowns: readonly number[],
  parameters: readonly number[],
): Bdd[] | undefined {
  if (unsolvable(bdd, f, unknowns) !== FALSE) return undefined;
  return solve(bdd, f, unknowns, (freedom, index) => withParameter(bdd, freedom, bdd.variable(parameters[index])));
}
