/** What an encoding costs under each goal, measured on its minimized logic. */
import type { Budget } from '../../logic/budget';
import { range, sum } from '../../logic/collections';
import { extractDivisors } from '../../logic/cover/extract';
import { factoredLiterals, type Sop, sopOf } from '../../logic/cover/factor';
import { literalCount, minimizeTable } from '../../logic/cover/minimize';
import type { TableLine } from '../../logic/cover/space';
import type { SymbolicTable } from './symbolic-table';

export const GOALS = ['area', 'terms', 'power'] as const;
export type Goal = (typeof GOALS)[number];

/** What a flip-flop costs beside logic, as in the thesis. */
export const LITERALS_PER_FLIP_FLOP = 7;
const MAX_CHOICES_TRIED = 64;

export interface EncodingCost {
  readonly flipFlops: number;
  /** Product terms and their input literals, after two-level minimization. */
  readonly terms: number;
  readonly literals: number;
  /** The literals of the factored forms, after shared divisors are extracted. */
  readonly area?: number;
  /**
   * What the search for area goes by: the two-input gates of those forms, with a share of the unshared literals and of
   * the terms, since another tool will not find the same divisors.
   */
  readonly likelyArea?: number;
  /** The expected number of state bits that flip in a cycle. */
  readonly flips?: number;
}

/** The next-state and output logic: inputs then present code, and next code then outputs. Unused codes are free. */
export function encodedLines(table: SymbolicTable, codes: readonly string[]): TableLine[] {
  const unspecified = '-'.repeat(codes[0].length);
  return table.rows.map(({ inputs, from, to, outputs }) => ({
    inputs: inputs + (from === undefined ? unspecified : codes[from]),
    outputs: (to === undefined ? unspecified : codes[to]) + outputs,
  }));
}

/** The table with each choice of next symbols settled, one after the other, on the one that gives the least logic. */
export function withCheapestChoices(table: SymbolicTable, codes: readonly string[], budget: Budget): SymbolicTable {
  const sizeOf = (candidate: SymbolicTable): number =>
    scoreOf(twoLevelCost(minimizeTable(encodedLines(candidate, codes), budget), 0), 'terms');
  const open = range(table.rows.length)
    .filter((row) => table.rows[row].choices)
    .slice(0, MAX_CHOICES_TRIED);
  let best = { table, size: open.length > 0 ? sizeOf(table) : 0 };
  for (const row of open) {
    for (const to of table.rows[row].choices?.slice(1) ?? []) {
      const candidate = { ...table, rows: best.table.rows.with(row, { ...table.rows[row], to }) };
      const size = sizeOf(candidate);
      if (size < best.size) best = { table: candidate, size };
    }
  }
  return best.table;
}

function twoLevelCost(cover: readonly TableLine[], flipFlops: number): EncodingCost {
  return { flipFlops, terms: cover.length, literals: literalCount(cover) };
}

function areaOf(cover: readonly TableLine[], budget: Budget): Pick<EncodingCost, 'area' | 'likelyArea'> {
  if (cover.length === 0) return { area: 0, likelyArea: 0 };
  const sums = range(cover[0].outputs.length).map((output) =>
    sopOf(cover.filter(({ outputs }) => outputs[output] === '1').map(({ inputs }) => inputs)),
  );
  // A sum of one literal is a wire.
  const literalsOf = (sop: Sop): number => {
    budget.check();
    return factoredLiterals(sop);
  };
  const sizes = extractDivisors(sums, cover[0].inputs.length, budget)
    .map(literalsOf)
    .filter((literals) => literals > 1);
  const unshared = sum(sums.map(literalsOf));
  return {
    area: sum(sizes),
    likelyArea: sum(sizes) - sizes.length + 0.3 * unshared + 0.4 * cover.length,
  };
}

function expectedFlips(table: SymbolicTable, codes: readonly string[]): number {
  const distance = (a: string, b: string): number => [...a].filter((bit, at) => bit !== b[at]).length;
  return (
    sum(
      table
        .flows()
        .map((flows, a) => sum(codes.map((code, b) => (flows[b] > 0 ? flows[b] * distance(codes[a], code) : 0)))),
    ) / 2
  );
}

/** The two-level cost, with the measure of a goal or with `all` of them besides. */
export function encodingCost(
  table: SymbolicTable,
  codes: readonly string[],
  budget: Budget,
  goal: Goal | 'all' = 'terms',
): EncodingCost {
  const cover = minimizeTable(encodedLines(withCheapestChoices(table, codes, budget), codes), budget);
  return {
    ...twoLevelCost(cover, codes[0].length),
    ...(goal === 'area' || goal === 'all' ? areaOf(cover, budget) : {}),
    ...(goal === 'power' || goal === 'all' ? { flips: expectedFlips(table, codes) } : {}),
  };
}

/** One number to compare costs by: the goal's measure, and then the logic. */
export function scoreOf(
  { terms, literals, area = literals, likelyArea = area, flips = 0 }: EncodingCost,
  goal: Goal,
): number {
  if (goal === 'power') return Math.round(flips * 1e6) + literals / 1e6;
  return goal === 'terms' ? terms + literals / 1e6 : likelyArea + area / 1e6;
}
