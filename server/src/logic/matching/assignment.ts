/** Perfect matchings in a bipartite graph, which choose the best of the pin orders that Boolean matching allows. */
import { range, unique } from '../collections';

/** The weight of each edge from a row to a column. A missing edge weighs Infinity. */
export type EdgeWeights = readonly (readonly number[])[];

/** A column for each row, no two the same, among those that each may have; by augmenting paths. */
export function perfectMatching(options: readonly (readonly number[])[]): number[] | undefined {
  const rowOf = new Int32Array(options.length).fill(-1);
  const visitedBy = new Int32Array(options.length).fill(-1);
  const place = (row: number, search: number): boolean => {
    const column =
      options[row].find((candidate) => rowOf[candidate] < 0) ??
      options[row].find((candidate) => {
        if (visitedBy[candidate] === search) return false;
        visitedBy[candidate] = search;
        return place(rowOf[candidate], search);
      });
    if (column !== undefined) rowOf[column] = row;
    return column !== undefined;
  };
  return options.every((_, row) => place(row, row)) ? options.map((_, row) => rowOf.indexOf(row)) : undefined;
}

/** The perfect matching whose heaviest edge is lightest. One must exist. */
export function bottleneckMatching(weights: EdgeWeights): number[] {
  const limits = unique(weights.flat().filter(Number.isFinite)).sort((a, b) => a - b);
  const within = (limit: number): number[] | undefined =>
    perfectMatching(weights.map((row) => range(row.length).filter((column) => row[column] <= limit)));
  let [low, high] = [0, limits.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (within(limits[middle])) high = middle;
    else low = middle + 1;
  }
  return within(limits[low]) ?? [];
}

/** The perfect matching of least total weight, by shortest augmenting paths under potentials. One must exist. */
export function lightestMatching(weights: EdgeWeights): number[] {
  const size = weights.length;
  const [rowPotential, columnPotential] = [new Float64Array(size), new Float64Array(size + 1)];
  // The extra column is where the path of each new row starts.
  const rowOf = new Int32Array(size + 1).fill(-1);
  for (let row = 0; row < size; row++) {
    const slack = new Float64Array(size).fill(Infinity);
    const cameFrom = new Int32Array(size);
    const reached = new Set<number>();
    let column = size;
    for (rowOf[size] = row; rowOf[column] >= 0;) {
      reached.add(column);
      const from = rowOf[column];
      let nearest = -1;
      for (let next = 0; next < size; next++) {
        if (reached.has(next)) continue;
        const reduced = weights[from][next] - rowPotential[from] - columnPotential[next];
        if (reduced < slack[next]) [slack[next], cameFrom[next]] = [reduced, column];
        if (nearest < 0 || slack[next] < slack[nearest]) nearest = next;
      }
      const step = slack[nearest];
      for (const own of reached) {
        rowPotential[rowOf[own]] += step;
        columnPotential[own] -= step;
      }
      for (let next = 0; next < size; next++) slack[next] -= step;
      column = nearest;
    }
    for (; column !== size; column = cameFrom[column]) rowOf[column] = rowOf[cameFrom[column]];
  }
  return range(size).map((row) => rowOf.indexOf(row));
}
