/** The expand step of two-level minimization, which makes product terms prime. */
import type { Budget } from '../budget';
import { minBy } from '../collections';
import type { OffSet } from './off-set';
import type { ProductTerm, TermSpace } from './space';

/** Choosing among the terms that can be swallowed is quadratic, so only the nearest ones are compared. */
const MAX_COMPARED = 24;
/** With fewer terms, a step takes less time than reading the clock is worth. */
const MANY_TERMS = 256;

/** Grows an implicant into a prime that swallows as many of `others` as it can, and reaches towards the rest. */
export function expandTerm(
  space: TermSpace,
  offSet: OffSet,
  term: ProductTerm,
  others: readonly ProductTerm[],
  budget: Budget,
): ProductTerm {
  let limits = offSet.limits(term);
  const inReach = (other: ProductTerm): boolean => space.contains(limits, other) && !space.contains(term, other);
  let near = others.filter(inReach);
  let feasible = near;
  for (;;) {
    if (feasible.length >= MANY_TERMS) budget.check();
    feasible = feasible.filter((other) => inReach(other) && offSet.allowsSupercube(term, other));
    if (feasible.length === 0) break;
    term = bestSupercube(space, offSet, term, feasible);
    limits = offSet.limits(term);
  }
  for (;;) {
    if (others.length >= MANY_TERMS) budget.check();
    near = near.filter(inReach);
    const free = space.literals(term).filter((literal) => !space.hasLiteral(limits, literal));
    if (free.length === 0) return limits;
    term = term.slice();
    space.dropLiteral(term, mostInTheWay(space, free, near.length > 0 ? near : others));
    limits = offSet.limits(term);
  }
}

/** The supercube with one of the feasible terms that leaves the most of them within reach, the smallest on a tie. */
function bestSupercube(
  space: TermSpace,
  offSet: OffSet,
  term: ProductTerm,
  feasible: readonly ProductTerm[],
): ProductTerm {
  const supercubes = feasible.map((other) => space.supercube(term, other));
  if (supercubes.length === 1) return supercubes[0];
  const growth = (grown: ProductTerm): number => space.outputsFed(grown) - space.literalCount(grown);
  const nearest = supercubes.sort((a, b) => growth(a) - growth(b)).slice(0, MAX_COMPARED);
  return minBy(nearest, (grown) => {
    const limits = offSet.limits(grown);
    return feasible.reduce((lost, other) => lost + (space.contains(limits, other) ? 0 : 1), 0);
  });
}

function mostInTheWay(space: TermSpace, literals: readonly number[], others: readonly ProductTerm[]): number {
  if (literals.length === 1) return literals[0];
  return minBy(literals, (literal) => others.reduce((n, other) => n + (space.hasLiteral(other, literal) ? 1 : 0), 0));
}

/** Drops every literal that the implicant can do without, and leaves its outputs alone. */
export function expandInputs(space: TermSpace, offSet: OffSet, term: ProductTerm): ProductTerm {
  const grown = term.slice();
  for (const literal of space.literals(term)) {
    space.dropLiteral(grown, literal);
    if (!offSet.allowsSupercube(grown, grown)) space.addLiteral(grown, literal);
  }
  return grown;
}

/** Terms in the order to expand them: first those that have little in common with the rest, as none will cover them. */
export function loneliestFirst(space: TermSpace, cover: readonly ProductTerm[]): ProductTerm[] {
  const literalUses = new Int32Array(2 * space.inputCount);
  const outputUses = new Int32Array(space.outputCount);
  for (const term of cover) {
    for (const literal of space.literals(term)) literalUses[literal]++;
    for (const output of space.outputs(term)) outputUses[output]++;
  }
  const weighed = cover.map((term) => {
    let weight = 0;
    for (const literal of space.literals(term)) weight -= cover.length - literalUses[literal];
    for (const output of space.outputs(term)) weight += outputUses[output];
    return { term, weight };
  });
  return weighed.sort((a, b) => a.weight - b.weight).map(({ term }) => term);
}
