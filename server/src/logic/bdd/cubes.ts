/** Converts between BDDs and cubes. */
import { BudgetExceeded } from '../budget';
import { type Bdd, type BddManager, FALSE, not, TRUE } from './manager';

/** A product of literals as text: character i is `0`, `1` or `-` for variable i. */
export type Cube = string;

const CUBES_BETWEEN_CHECKS = 64;

/** The function of a cube. `variables` names the variable of each character where that is not its position. */
export function fromCube(bdd: BddManager, cube: Cube, variables?: readonly number[]): Bdd {
  let product = TRUE;
  for (let position = cube.length - 1; position >= 0; position--) {
    if (cube[position] === '-') continue;
    product = bdd.and(product, bdd.literal(variables?.[position] ?? position, cube[position] === '1'));
  }
  return product;
}

/** One cube inside `f`, which must be satisfiable, over the first `width` variables. */
export function pickCube(bdd: BddManager, f: Bdd, width: number): Cube {
  const cube = new Array<string>(width).fill('-');
  while (f > TRUE) {
    const goHigh = bdd.low(f) === FALSE || bdd.high(f) === TRUE;
    if (bdd.topVariable(f) < width) cube[bdd.topVariable(f)] = goHigh ? '1' : '0';
    f = goHigh ? bdd.high(f) : bdd.low(f);
  }
  return cube.join('');
}

/** One satisfying assignment of the first `width` variables, with 0 wherever the value does not matter. */
export function pickMinterm(bdd: BddManager, f: Bdd, width: number): Cube {
  return pickCube(bdd, f, width).replaceAll('-', '0');
}

/**
 * An irredundant sum of prime products that covers `lower` and stays inside `upper`, over the first `width` variables
 * (Minato, "Fast Generation of Irredundant Sum-of-Products Forms from Binary Decision Diagrams"). What needs the top
 * variable false, or true, is covered first; the rest is covered without that variable.
 */
export function sumOfProducts(bdd: BddManager, lower: Bdd, upper: Bdd, width: number, limit = 20_000): Cube[] {
  const cubes: Cube[] = [];
  const path = new Array<string>(width).fill('-');
  const cover = (must: Bdd, may: Bdd): Bdd => {
    if (must === FALSE) return FALSE;
    if (may === TRUE) {
      if (cubes.push(path.join('')) > limit) throw new BudgetExceeded('memory');
      // Operations that the cache answers do not poll.
      if (cubes.length % CUBES_BETWEEN_CHECKS === 0) bdd.budget.check();
      return TRUE;
    }
    const level = Math.min(bdd.level(must), bdd.level(may));
    const variable = bdd.variableAt[level];
    const [mustLow, mustHigh] = [bdd.lowAt(must, level), bdd.highAt(must, level)];
    const [mayLow, mayHigh] = [bdd.lowAt(may, level), bdd.highAt(may, level)];
    path[variable] = '0';
    const low = cover(bdd.and(mustLow, not(mayHigh)), mayLow);
    path[variable] = '1';
    const high = cover(bdd.and(mustHigh, not(mayLow)), mayHigh);
    path[variable] = '-';
    const left = bdd.or(bdd.and(mustLow, not(low)), bdd.and(mustHigh, not(high)));
    return bdd.or(bdd.node(level, low, high), cover(left, bdd.and(mayLow, mayHigh)));
  };
  cover(lower, upper);
  return cubes;
}
