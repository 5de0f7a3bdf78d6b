/** The experiment of Wang and Hwang, on tables of cubes, with a check that shares no code with the matcher. */
import { partialFunction } from '../../server/src/analysis/circuit/partial-function';
import { sumOfProducts } from '../../server/src/logic/bdd/cubes';
import { Budget } from '../../server/src/logic/budget';
import { Random } from '../../server/src/logic/random';

/** A function as rows of an input cube, an output and the value that it has there. */
export function rowsOf(circuit) {
  const { bdd, inputCount, outputs } = partialFunction(circuit, new Budget());
  return outputs.flatMap(({ on, off }, output) =>
    [off, on].flatMap((f, value) => sumOfProducts(bdd, f, f, inputCount).map((cube) => ({ cube, output, value }))),
  );
}

export function toPla(rows, inputs, outputs) {
  const lines = rows.map(
    ({ cube, output, value }) => `${cube} ${'~'.repeat(output)}${value}${'~'.repeat(outputs - output - 1)}`,
  );
  return [`.i ${inputs}`, `.o ${outputs}`, '.type fr', ...lines, '.e\n'].join('\n');
}

function mapped(cube, inputs) {
  const image = [];
  inputs.forEach((value, input) => (image[value >> 1] = cube[input] === '-' ? '-' : Number(cube[input]) ^ (value & 1)));
  return image.join('');
}

/** Two copies that each lose a share of their cubes, the second with its inputs shuffled and inverted. */
export function disguised(rows, inputs, share, seed = 1) {
  const random = new Random(seed);
  const mapping = random.shuffle([...Array(inputs).keys()]).map((input) => 2 * input + random.below(2));
  const [first, second] = [0, 1].map(() => rows.filter(() => random.fraction() >= share));
  return [first, second.map((row) => ({ ...row, cube: mapped(row.cube, mapping) }))];
}

export function agreeUnder(first, second, { inputs, outputs }) {
  return first.every(({ cube, output, value }) => {
    const image = [...mapped(cube, inputs)];
    return second.every(
      (other) =>
        other.output !== outputs[output] >> 1 ||
        other.value === (value ^ (outputs[output] & 1)) ||
        image.some((bit, at) => bit !== '-' && other.cube[at] !== '-' && bit !== other.cube[at]),
    );
  });
}
