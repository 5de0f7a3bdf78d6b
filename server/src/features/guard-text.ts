import { type Cube, pickCube, sumOfProducts } from '../logic/bdd/cubes';
import { type Bdd, TRUE } from '../logic/bdd/manager';
import { withinBudget } from '../logic/budget';
import type { Machine } from '../model/machine';

const MOST_PRODUCTS_SHOWN = 4;
const MOST_PRODUCTS_MADE = 200;

/** A cube of inputs as the user would write it: by name where the inputs have names, and else as in a row. */
export function cubeText(machine: Machine, cube: Cube): string {
  if (!machine.namedPorts) return cube === '' ? 'always' : cube;
  const literals = machine.inputs.flatMap((name, input) => {
    if (cube[input] === '-') return [];
    return cube[input] === '1' ? name : `not ${name}`;
  });
  return literals.join(' and ') || 'always';
}

/** One way to satisfy a guard. */
export function exampleText(machine: Machine, guard: Bdd): string {
  return cubeText(machine, pickCube(machine.bdd, guard, machine.inputs.length));
}

/** A guard as a short sum of products. A long one is cut, and ends in an ellipsis. */
export function guardText(machine: Machine, guard: Bdd): string {
  if (guard === TRUE) return 'always';
  const cubes = withinBudget(() => sumOfProducts(machine.bdd, guard, guard, machine.inputs.length, MOST_PRODUCTS_MADE));
  const shown = cubes?.slice(0, MOST_PRODUCTS_SHOWN).map((cube) => cubeText(machine, cube));
  const products = shown ?? [exampleText(machine, guard)];
  if (!cubes || cubes.length > products.length) products.push('…');
  return products.join(machine.namedPorts ? ' or ' : ', ');
}
