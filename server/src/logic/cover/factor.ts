/** Algebraic factoring of a sum of products, by which the literals of multi-level logic are counted. */
import { minBy, sum } from '../collections';

/** A sum of products for algebraic work. A literal is twice its variable, plus one if it is complemented. */
export type Sop = readonly (readonly number[])[];

/** A factored form: a literal, or the product or the sum of some forms. */
export type Factored = number | { readonly isProduct: boolean; readonly parts: readonly Factored[] };

export function sopOf(cubes: readonly string[], variables?: readonly number[]): Sop {
  const literals = (cube: string): number[] =>
    [...cube].flatMap((bit, at) => (bit === '-' ? [] : 2 * (variables?.[at] ?? at) + (bit === '0' ? 1 : 0)));
  return cubes.map((cube) => literals(cube).sort((a, b) => a - b));
}

function commonCube(sop: Sop): number[] {
  return sop[0].filter((literal) => sop.every((cube) => cube.includes(literal)));
}

function without(sop: Sop, literals: readonly number[]): Sop {
  return sop.map((cube) => cube.filter((literal) => !literals.includes(literal)));
}

function commonestLiteral(sop: Sop): number | undefined {
  const counts = new Map<number, number>();
  for (const cube of sop) for (const literal of cube) counts.set(literal, (counts.get(literal) ?? 0) + 1);
  const [literal, count] = minBy([...counts], ([, uses]) => -uses) ?? [0, 0];
  return count > 1 ? literal : undefined;
}

/** Algebraic division: the largest quotient whose product with the divisor lies in the dividend, and the rest. */
function divide(dividend: Sop, divisor: Sop): { quotient: Sop; remainder: Sop } {
  const multiples = divisor.map(
    (part) =>
      new Map(
        dividend
          .filter((cube) => part.every((literal) => cube.includes(literal)))
          .map((cube) => [without([cube], part)[0].join(), cube]),
      ),
  );
  const keys = [...multiples[0].keys()].filter((key) => multiples.every((found) => found.has(key)));
  const used = new Set(multiples.flatMap((found) => keys.map((key) => found.get(key))));
  return {
    quotient: keys.map((key) => (key === '' ? [] : key.split(',').map(Number))),
    remainder: dividend.filter((cube) => !used.has(cube)),
  };
}

/**
 * Factors by a kernel that is found quickly (Brayton, Rudell, Sangiovanni-Vincentelli and Wang, "MIS: A Multiple-Level
 * Logic Optimization System"): the quotient by the commonest literal, made free of a common cube, becomes a factor.
 */
export function factor(sop: Sop): Factored {
  if (sop.some((cube) => cube.length === 0)) return { isProduct: true, parts: [] };
  const literal = commonestLiteral(sop);
  if (literal === undefined) return { isProduct: false, parts: sop.map((parts) => ({ isProduct: true, parts })) };
  const multiples = sop.filter((cube) => cube.includes(literal));
  const common = commonCube(multiples);
  const kernel = without(multiples, common);
  const { quotient, remainder } = divide(sop, kernel);
  const product = { isProduct: true, parts: [factor(quotient), factor(kernel)] };
  return remainder.length === 0 ? product : { isProduct: false, parts: [product, factor(remainder)] };
}

function literalsIn(form: Factored): number {
  return typeof form === 'number' ? 1 : sum(form.parts.map(literalsIn));
}

export function factoredLiterals(sop: Sop): number {
  return literalsIn(factor(sop));
}
