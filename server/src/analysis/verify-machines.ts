import type { Machine } from '../model/machine';
import { type Difference, findDifference, viewOf } from './compare-states';
import { pairPorts } from './ports';

/**
 * Checks that `implementation` behaves as `specification` from the start, wherever that is specified. Returns a
 * shortest counterexample, or `undefined` if there is none. Each start state of the implementation must match one of
 * the specification.
 */
export function verifyMachine(specification: Machine, implementation: Machine): Difference | undefined {
  const { bdd } = specification;
  const ports = pairPorts(specification, implementation);
  const ownInput = new Map(ports.inputs.map((theirs, ours) => [theirs, ours]));
  const translate = bdd.substitution(implementation.bdd, (input) => bdd.variable(ownInput.get(input) ?? input));
  const sides = [viewOf(specification), viewOf(implementation, translate, ports.outputs)] as const;
  for (const start of implementation.starts) {
    const differences = specification.starts.map((own) =>
      findDifference(bdd, specification.inputs.length, sides, [own, start], 'covers'),
    );
    if (differences.every((difference) => difference !== undefined)) return differences[0];
  }
  return undefined;
}
