/** State codes as the unknowns of a binate covering problem, for the exact methods. */
import { range } from '../../logic/collections';
import { coverByBranchAndBound } from '../../logic/covering/branch-and-bound';
import { chosen, leftOut, type ProblemBuilder } from '../../logic/covering/problem';
import { coverByShortestPath } from '../../logic/covering/shortest-path';

export const SOLVERS = { 'branch-and-bound': coverByBranchAndBound, bdd: coverByShortestPath };
export type Solver = keyof typeof SOLVERS;

/** A column for each bit of each symbol's code. As the order of the bits does not matter, one code has its ones first. */
export function codeColumns(problem: ProblemBuilder, symbolCount: number, bits: number, sorted: number): number[][] {
  const columns = range(symbolCount).map(() => range(bits).map(() => problem.column()));
  problem.first.push(...columns.flat());
  for (let bit = 1; bit < bits && sorted < symbolCount; bit++)
    problem.require(chosen(columns[sorted][bit - 1]), leftOut(columns[sorted][bit]));
  return columns;
}

/** A column that can be chosen only if the two others differ. */
export function differing(problem: ProblemBuilder, a: number, others: readonly number[]): number {
  const column = problem.column();
  for (const b of others) {
    problem.require(leftOut(column), chosen(a), chosen(b));
    problem.require(leftOut(column), leftOut(a), leftOut(b));
  }
  return column;
}

/** The number of encodings, up to the order of their bits. */
export function encodingCount(symbolCount: number, bits: number): number {
  return (
    range(symbolCount).reduce((count, used) => count * (2 ** bits - used), 1) /
    range(bits).reduce((orders, bit) => orders * (bit + 1), 1)
  );
}

export function codesFrom(columns: readonly (readonly number[])[], choice: readonly boolean[]): string[] {
  return columns.map((code) => code.map((column) => (choice[column] ? '1' : '0')).join(''));
}
