import type { Budget } from '../../logic/budget';
import { literalCount, minimizeTable } from '../../logic/cover/minimize';
import type { TableLine } from '../../logic/cover/space';
import type { SymbolicTable } from './symbolic-table';

export interface EncodingCost {
  readonly flipFlops: number;
  /** Product terms and their input literals, after two-level minimization. */
  readonly terms: number;
  readonly literals: number;
}

/** The next-state and output logic: inputs then present code, and next code then outputs. Unused codes are free. */
export function encodedLines(table: SymbolicTable, codes: readonly string[]): TableLine[] {
  const unspecified = '-'.repeat(codes[0].length);
  return table.rows.map(({ inputs, from, to, outputs }) => ({
    inputs: inputs + (from === undefined ? unspecified : codes[from]),
    outputs: (to === undefined ? unspecified : codes[to]) + outputs,
  }));
}

export function encodingCost(table: SymbolicTable, codes: readonly string[], budget: Budget): EncodingCost {
  const cover = minimizeTable(encodedLines(table, codes), budget);
  return { flipFlops: codes[0].length, terms: cover.length, literals: literalCount(cover) };
}
