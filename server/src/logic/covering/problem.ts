/** A binate covering problem: satisfy every clause at the least total cost of the columns that are chosen. */
export interface CoveringProblem {
  readonly costs: readonly number[];
  /** A literal is twice a column if the clause wants it chosen, and one more if it wants it left out. */
  readonly clauses: readonly (readonly number[])[];
  /** Columns to branch on before all others. */
  readonly first?: readonly number[];
}

export interface CoveringResult {
  /** The cheapest choice that was found, if any is cheaper than the bound. */
  readonly best?: { readonly chosen: readonly boolean[]; readonly cost: number };
  /** Whether it is proved that none is cheaper. */
  readonly complete: boolean;
}

export const chosen = (column: number): number => 2 * column;
export const leftOut = (column: number): number => 2 * column + 1;

export class ProblemBuilder implements CoveringProblem {
  readonly costs: number[] = [];
  readonly clauses: number[][] = [];
  readonly first: number[] = [];

  column(cost = 0): number {
    return this.costs.push(cost) - 1;
  }

  require(...literals: number[]): void {
    this.clauses.push(literals);
  }
}
