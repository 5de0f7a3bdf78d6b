import type { Difference } from '../analysis/compare-states';
import { cubeText } from '../features/guard-text';
import type { Machine } from '../model/machine';

/** An input sequence that tells two machines or two states apart, for programs and for people. */
export function describeDifference(
  difference: Difference,
  first: Machine,
  second: Machine,
): { json: object; text: string } {
  const { inputs, values } = difference;
  const nameIn = (machine: Machine, state: number): string => machine.states[state]?.name ?? '*';
  const states = difference.states.map(([a, b]) => [nameIn(first, a), nameIn(second, b)]);
  const output = difference.output === undefined ? null : first.outputs[difference.output];
  const [expected, actual] = values.map((value) => (value === '-' ? 'unspecified' : value));
  const lines = inputs.map(
    (vector, step) => `  ${step + 1}. in ${states[step].join(' and ')}, input ${cubeText(first, vector)}`,
  );
  lines.push(
    `Then ${output === null ? 'the next state' : `output ${output}`} is ${expected} in the first and ${actual} in the second.`,
  );
  return { json: { inputNames: first.inputs, inputs, states, output, values }, text: lines.join('\n') };
}
