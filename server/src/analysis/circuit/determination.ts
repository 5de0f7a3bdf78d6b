/** Functional dependence: how one latch's value follows from the others', so that logic can replace the latch. */
import { type Bdd, type BddManager, not, TRUE } from '../../logic/bdd/manager';
import { support } from '../../logic/bdd/measure';

/** A function that is known to be 1 on `lower` and 0 outside `upper`. */
export interface Interval {
  readonly lower: Bdd;
  readonly upper: Bdd;
}

/** The interval with as many variables left out as can be, trying them in the given order. */
export function withFewVariables(
  bdd: BddManager,
  interval: Interval,
  variables = support(bdd, [interval.lower, interval.upper]),
): Interval {
  const single = variables.flatMap((variable) => [bdd.variable(variable), not(bdd.variable(variable))]);
  const plain = [not(TRUE), TRUE, ...single].find(
    (f) => bdd.implies(interval.lower, f) && bdd.implies(f, interval.upper),
  );
  if (plain !== undefined) return { lower: plain, upper: plain };
  return variables.reduce((narrowed: Interval, variable) => {
    const lower = bdd.exists(narrowed.lower, bdd.variable(variable));
    const upper = bdd.forAll(narrowed.upper, bdd.variable(variable));
    return bdd.implies(lower, upper) ? { lower, upper } : narrowed;
  }, interval);
}

/** How a variable follows, within a set, from the variables that are not hidden; or `undefined` if it does not. */
export function determination(
  bdd: BddManager,
  set: Bdd,
  variable: number,
  hidden: readonly number[],
): Interval | undefined {
  const quantified = bdd.variableSet([variable, ...hidden]);
  const lower = bdd.andExists(set, bdd.variable(variable), quantified);
  const upper = not(bdd.andExists(set, not(bdd.variable(variable)), quantified));
  return bdd.implies(lower, upper) ? withFewVariables(bdd, { lower, upper }) : undefined;
}
