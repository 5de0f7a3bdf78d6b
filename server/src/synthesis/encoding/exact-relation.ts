/** Exact encoding of a small table for the fewest product terms. */
import type { Budget } from '../../logic/budget';
import { getOrAdd, range } from '../../logic/collections';
import { chosen, leftOut, ProblemBuilder } from '../../logic/covering/problem';
import { Refusal } from '../../model/refusal';
import { counted } from '../../model/wording';
import { candidatePrimes, type Point, pointsOf } from './candidate-primes';
import { codeColumns, codesFrom, differing, encodingCount, type Solver, SOLVERS } from './code-columns';
import type { SymbolicTable } from './symbolic-table';

const MAX_INPUTS = 5;
const MAX_ENCODINGS = 4000;
/** The limit on the encodings times the cubes that there are to choose from. */
const MAX_COMBINATIONS = 300_000;

export interface ExactOptions {
  readonly bits: number;
  readonly solver: Solver;
  /** Classes of equivalent symbols, which may stand for each other and may share a code. */
  readonly classes?: readonly (readonly number[])[];
  readonly pinned?: number;
}

export interface ExactResult {
  readonly codes: string[];
  readonly terms: number;
  readonly literals: number;
  /** Each point with the one next symbol that was chosen for it, if it has any. */
  readonly points: readonly Point[];
}

export function requireSmallRelation({ rows, symbolCount }: SymbolicTable, bits: number): void {
  const width = rows[0]?.inputs.length ?? 0;
  const encodings = encodingCount(symbolCount, Math.max(bits, Math.ceil(Math.log2(symbolCount))));
  const cubes = 3 ** width * (rows[0]?.from === undefined ? 1 : 2 ** symbolCount - 1);
  if (rows.length > 0 && width <= MAX_INPUTS && encodings <= MAX_ENCODINGS && encodings * cubes <= MAX_COMBINATIONS)
    return;
  const size = `${counted(symbolCount, 'state')} and ${counted(width, 'input')} give ${cubes.toPrecision(2)} cubes under each of ${encodings.toPrecision(2)} encodings`;
  throw new Refusal(`The problem is too large for the exact method: ${size}.`);
}

/**
 * The fewest product terms over all encodings and all choices of next symbols, below a bound (Lin, "Synthesis of VLSI
 * Designs with Symbolic Techniques", section 2.6). It is one binate covering problem. Each point takes the code of one
 * of its symbols; a prime may feed a next-symbol bit that is 1 at all its points; each 1 is fed by some prime; and the
 * group of a chosen prime lies on a face that holds no other code.
 */
export function minimizeRelation(
  table: SymbolicTable,
  options: ExactOptions,
  bound: number,
  budget: Budget,
): { best?: ExactResult; complete: boolean } {
  const { bits, classes = [], pinned } = options;
  requireSmallRelation(table, bits);
  const symbols = range(table.symbolCount);
  const alike = (symbol: number): readonly number[] => classes.find((members) => members.includes(symbol)) ?? [symbol];
  const points = pointsOf(table, alike);
  const primes = candidatePrimes(points, table.symbolCount);
  const problem = new ProblemBuilder();
  const codes = codeColumns(problem, table.symbolCount, bits, pinned === 0 ? 1 : 0);
  for (const column of pinned === undefined ? [] : codes[pinned]) problem.require(leftOut(column));
  const apart = (outsider: number, group: readonly number[]): number[] =>
    range(bits).map((bit) =>
      chosen(
        differing(
          problem,
          codes[outsider][bit],
          group.map((member) => codes[member][bit]),
        ),
      ),
    );
  for (const b of symbols) for (const a of range(b)) if (!alike(a).includes(b)) problem.require(...apart(a, [b]));

  const choices = points.map(({ to }) => (to.length > 1 ? to.map(() => problem.column()) : []));
  const next = points.map(({ to }, point) => {
    if (to.length < 2) return to.length === 1 ? codes[to[0]] : undefined;
    const own = range(bits).map(() => problem.column());
    problem.require(...choices[point].map(chosen));
    to.forEach((symbol, option) =>
      own.forEach((column, bit) => {
        problem.require(leftOut(choices[point][option]), leftOut(column), chosen(codes[symbol][bit]));
        problem.require(leftOut(choices[point][option]), chosen(column), leftOut(codes[symbol][bit]));
      }),
    );
    return own;
  });

  const faces = new Map<number, number>();
  const feeders = points.map(() => range(bits).map((): number[] => []));
  const selected = primes.map(({ group, points: inside }) => {
    const prime = problem.column(1);
    const members = symbols.filter((symbol) => (group >> symbol) & 1);
    const face = getOrAdd(faces, group, () => {
      const column = problem.column();
      for (const outsider of group === 0 ? [] : symbols)
        if (!members.includes(outsider)) problem.require(leftOut(column), ...apart(outsider, members));
      return column;
    });
    problem.require(leftOut(prime), chosen(face));
    for (const bit of range(bits)) {
      const feeds = problem.column();
      problem.require(leftOut(feeds), chosen(prime));
      for (const column of new Set(inside.flatMap((point) => next[point]?.[bit] ?? [])))
        problem.require(leftOut(feeds), chosen(column));
      for (const point of inside) feeders[point][bit].push(chosen(feeds));
    }
    return prime;
  });
  points.forEach(({ outputs }, point) => {
    next[point]?.forEach((column, bit) => problem.require(leftOut(column), ...feeders[point][bit]));
    for (const output of range(outputs.length).filter((at) => outputs[at] === '1')) {
      problem.require(
        ...primes.flatMap((prime, index) =>
          prime.outputs[output] === '1' && prime.points.includes(point) ? chosen(selected[index]) : [],
        ),
      );
    }
  });
  problem.first.push(...choices.flat());

  const { best, complete } = SOLVERS[options.solver](problem, bound, budget);
  if (!best) return { complete };
  const found = codesFrom(codes, best.chosen);
  const literals = primes.reduce((count, { inputs, group }, index) => {
    const own = found.filter((_, symbol) => (group >> symbol) & 1);
    const shared = range(own.length > 0 ? bits : 0).filter((bit) => own.every((code) => code[bit] === own[0][bit]));
    return best.chosen[selected[index]] ? count + inputs.replaceAll('-', '').length + shared.length : count;
  }, 0);
  const settled = points.map((point, index) => ({
    ...point,
    to: point.to.filter((_, option) => point.to.length < 2 || best.chosen[choices[index][option]]).slice(0, 1),
  }));
  return { best: { codes: found, terms: best.cost, literals, points: settled }, complete };
}
