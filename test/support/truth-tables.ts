import fc from 'fast-check';
import { fromCube } from '../../server/src/logic/bdd/cubes';
import { evaluate } from '../../server/src/logic/bdd/measure';
import { exactly, vectors } from './properties';

/** A function as its value for each of `vectors(width)`. */
export function truthTables(width) {
  return exactly(fc.boolean(), 2 ** width);
}

export function toBdd(bdd, table) {
  const points = vectors(Math.log2(table.length));
  return bdd.any(points.filter((_, index) => table[index]).map((point) => fromCube(bdd, point)));
}

export function toTable(bdd, f, width) {
  return vectors(width).map((point) => evaluate(bdd, f, (variable) => point[variable] === '1'));
}
