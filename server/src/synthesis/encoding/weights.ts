import { Budget } from '../../logic/budget';
import { range } from '../../logic/collections';
import type { SymbolicRow, SymbolicTable } from './symbolic-table';

export const WEIGHT_MODELS = ['input', 'output', 'coupled'] as const;
export type WeightModel = (typeof WEIGHT_MODELS)[number];

const ROWS_BETWEEN_CHECKS = 256;

/** A symmetric matrix: what is gained by giving two symbols close codes. */
export type Weights = readonly Float64Array[];

/**
 * JEDI's weights (Lin, "Synthesis of VLSI Designs with Symbolic Techniques", section 3.4). The input model adds up,
 * over all pairs of rows that read two symbols, how alike their outputs are. The output model does so for the inputs
 * of the rows that produce them, and the coupled model adds the two. The symbol on the other side is taken as one-hot.
 *
 * Two patterns are as alike as the number of literals that they share. Summed over all pairs of rows this is the dot
 * product of two histograms, so the pairs are never formed.
 */
export function jediWeights(table: SymbolicTable, model: WeightModel, bits: number, budget = new Budget()): Weights {
  const weights = range(table.symbolCount).map(() => new Float64Array(table.symbolCount));
  const positionsOf = (pattern: string, value: string): string[] =>
    range(pattern.length).flatMap((position) => (pattern[position] === value ? `${position}=${value}` : []));
  const add = (
    symbolOf: (row: SymbolicRow) => number | undefined,
    features: (row: SymbolicRow) => string[],
    scale = 1,
  ): void => {
    const histograms = new Map<string, Map<number, number>>();
    for (const [index, row] of table.rows.entries()) {
      if (index % ROWS_BETWEEN_CHECKS === 0) budget.check();
      const symbol = symbolOf(row);
      if (symbol === undefined) continue;
      for (const feature of features(row)) {
        const counts = histograms.get(feature) ?? new Map<number, number>();
        histograms.set(feature, counts.set(symbol, (counts.get(symbol) ?? 0) + 1));
      }
    }
    for (const counts of histograms.values()) {
      budget.check();
      for (const [a, countOfA] of counts) {
        for (const [b, countOfB] of counts) if (a !== b) weights[a][b] += scale * countOfA * countOfB;
      }
    }
  };
  const symbolFeature = (symbol: number | undefined): string[] => (symbol === undefined ? [] : [`${symbol}`]);
  // A shared symbol stands for a whole code: half of its bits are asserted as outputs, and all are read as inputs.
  if (model !== 'output') {
    add(
      (row) => row.from,
      (row) => positionsOf(row.outputs, '1'),
    );
    add(
      (row) => row.from,
      (row) => symbolFeature(row.to),
      bits / 2,
    );
  }
  if (model !== 'input') {
    add(
      (row) => row.to,
      (row) => [...positionsOf(row.inputs, '0'), ...positionsOf(row.inputs, '1')],
    );
    add(
      (row) => row.to,
      (row) => symbolFeature(row.from),
      bits,
    );
  }
  return weights;
}
