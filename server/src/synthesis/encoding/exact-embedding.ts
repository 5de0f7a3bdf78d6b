import type { Budget } from '../../logic/budget';
import { range } from '../../logic/collections';
import { chosen, leftOut, ProblemBuilder } from '../../logic/covering/problem';
import { Refusal } from '../../model/refusal';
import { counted } from '../../model/wording';
import { codeColumns, codesFrom, differing, encodingCount, type Solver, SOLVERS } from './code-columns';
import type { Weights } from './weights';

const MAX_ENCODINGS = 20_000;

/**
 * The cheapest graph embedding, as binate covering (Lin, "Synthesis of VLSI Designs with Symbolic Techniques", section
 * 3.5.3). A column that costs a pair's weight must be chosen for each bit in which their codes differ. Distances do
 * not change when a bit is inverted everywhere, so the first symbol gets all zeros. `undefined` if the search was cut
 * short before any embedding.
 */
export function embedExactly(
  weights: Weights,
  bits: number,
  solver: Solver,
  budget: Budget,
): { codes: string[]; optimal: boolean } | undefined {
  const count = encodingCount(weights.length, bits) / 2 ** bits;
  if (!(count <= MAX_ENCODINGS)) {
    throw new Refusal(
      `The problem is too large for an exact embedding: ${counted(weights.length, 'state')} in ${counted(bits, 'bit')} have ${count.toPrecision(2)} of them.`,
    );
  }
  const problem = new ProblemBuilder();
  const columns = codeColumns(problem, weights.length, bits, 1);
  for (const column of columns[0]) problem.require(leftOut(column));
  for (const b of range(weights.length)) {
    for (const a of range(b)) {
      problem.require(...range(bits).map((bit) => chosen(differing(problem, columns[a][bit], [columns[b][bit]]))));
      const distance = range(weights[a][b] > 0 ? bits : 0).map((bit) => {
        const paid = problem.column(weights[a][b]);
        problem.require(chosen(paid), chosen(columns[a][bit]), leftOut(columns[b][bit]));
        problem.require(chosen(paid), leftOut(columns[a][bit]), chosen(columns[b][bit]));
        return chosen(paid);
      });
      if (distance.length > 0) problem.require(...distance);
    }
  }
  const { best, complete } = SOLVERS[solver](problem, Infinity, budget);
  return best && { codes: codesFrom(columns, best.chosen), optimal: complete };
}
