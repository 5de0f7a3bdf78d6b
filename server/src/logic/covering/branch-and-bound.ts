import type { Budget } from '../budget';
import type { CoveringProblem, CoveringResult } from './problem';

type Clauses = readonly (readonly number[])[];

/** Row dominance compares all pairs, so it is kept for tables of up to this many rows. */
const MAX_ROWS_COMPARED = 1500;

/**
 * Binate covering by branch and bound (Lin, "Synthesis of VLSI Designs with Symbolic Techniques", section 2.7.2). At
 * each node essential rows are applied and columns that can only help, or only harm, are fixed. Rows that share no
 * costly column give the lower bound. `work` limits the literals visited, so that results repeat.
 */
export function coverByBranchAndBound(
  problem: CoveringProblem,
  bound: number,
  budget: Budget,
  work = 3e8,
): CoveringResult {
  const { costs, first = [] } = problem;
  const values = new Int8Array(costs.length).fill(-1);
  const trail: number[] = [];
  // A free column that implies a costly one costs as much, unless that is chosen already.
  const chargedColumn = Int32Array.from(costs.keys());
  for (const [a, b, more] of problem.clauses) {
    if (more === undefined && a & 1 && b !== undefined && !(b & 1) && costs[a >> 1] === 0 && costs[b >> 1] > 0)
      chargedColumn[a >> 1] = b >> 1;
  }
  const price = (literal: number): number =>
    literal & 1 || values[chargedColumn[literal >> 1]] === 1 ? 0 : costs[chargedColumn[literal >> 1]];
  const marks = new Int32Array(2 * costs.length);
  let [stamp, spent] = [0, 0];
  let best: CoveringResult['best'];
  const assign = (literal: number): number => {
    values[literal >> 1] = 1 - (literal & 1);
    trail.push(literal >> 1);
    return literal & 1 ? 0 : costs[literal >> 1];
  };

  /** The rows that are left after all forced choices and what those cost, or `undefined` if a row cannot be met. */
  const reduce = (start: Clauses): { rows: Clauses; added: number } | undefined => {
    let [rows, added] = [start, 0];
    for (let before = -1; before < trail.length;) {
      before = trail.length;
      stamp++;
      const open: (readonly number[])[] = [];
      for (const row of rows) {
        work -= row.length;
        if (row.some((literal) => values[literal >> 1] === 1 - (literal & 1))) continue;
        const rest = row.some((literal) => values[literal >> 1] >= 0)
          ? row.filter((literal) => values[literal >> 1] < 0)
          : row;
        if (rest.length === 0) return undefined;
        if (rest.length === 1) added += assign(rest[0]);
        else open.push(rest);
        for (const literal of rest) marks[literal] = stamp;
      }
      rows = open;
      if (before < trail.length) continue;
      for (const row of rows) {
        for (const literal of row) {
          if (values[literal >> 1] < 0 && marks[literal ^ 1] !== stamp && (literal & 1 || costs[literal >> 1] === 0))
            assign(literal);
        }
      }
    }
    return { rows, added };
  };

  const lowerBound = (costly: Clauses): number => {
    stamp++;
    let total = 0;
    for (const row of costly) {
      if (row.some((literal) => marks[chargedColumn[literal >> 1]] === stamp)) continue;
      for (const literal of row) marks[chargedColumn[literal >> 1]] = stamp;
      total += row.reduce((least, literal) => Math.min(least, price(literal)), Infinity);
    }
    return total;
  };

  const search = (start: Clauses): boolean => {
    const reduced = reduce(start);
    if (!reduced) return true;
    const { rows } = reduced;
    const cost = spent + reduced.added;
    const costly = rows.filter((row) => row.every((literal) => price(literal) > 0)).sort((a, b) => a.length - b.length);
    if (cost + lowerBound(costly) >= (best?.cost ?? bound)) return true;
    if (rows.length === 0) best = { chosen: [...values].map((value) => value === 1), cost };
    if (rows.length === 0) return true;
    if (work < 0 || budget.isSpent) return false;
    const early = first.find((column) => values[column] < 0);
    const row = costly.at(0) ?? rows.find((candidate) => candidate.every((literal) => !(literal & 1))) ?? rows[0];
    const literal = early === undefined ? row[0] : 2 * early + 1;
    const [depth, outer] = [trail.length, spent];
    return [literal, literal ^ 1].every((choice) => {
      spent = cost + assign(choice);
      const finished = search(rows);
      for (const column of trail.splice(depth)) values[column] = -1;
      spent = outer;
      return finished;
    });
  };
  const complete = search(withoutDominatedRows(problem.clauses));
  return { best, complete };
}

/** A row that holds all the literals of another is met whenever that is. */
function withoutDominatedRows(clauses: Clauses): Clauses {
  if (clauses.length > MAX_ROWS_COMPARED) return clauses;
  const kept: (readonly number[])[] = [];
  for (const row of clauses.toSorted((a, b) => a.length - b.length)) {
    const literals = new Set(row);
    if (!kept.some((shorter) => shorter.every((literal) => literals.has(literal)))) kept.push([...literals]);
  }
  return kept;
}
