import type { Counterexample } from '../analysis/circuit/verify';
import type { Difference } from '../analysis/compare-states';
import { cubeText } from '../features/wording/guard-text';
import type { Machine } from '../model/machine';

/** An input sequence that tells two designs or two states apart, for programs and for people. */
export interface Description {
  readonly json: object;
  readonly text: string;
}

function describe(steps: readonly string[], output: string | null, values: readonly string[]): string {
  const [expected, actual] = values.map((value) => (value === '-' ? 'unspecified' : value));
  const outcome = `Then ${output === null ? 'the next state' : `output ${output}`} is ${expected} in the first and ${actual} in the second.`;
  return [...steps.map((step, index) => `  ${index + 1}. ${step}`), outcome].join('\n');
}

export function describeDifference(difference: Difference, first: Machine, second: Machine): Description {
  const { inputs, values } = difference;
  const nameIn = (machine: Machine, state: number): string => machine.states[state]?.name ?? '*';
  const states = difference.states.map(([a, b]) => [nameIn(first, a), nameIn(second, b)]);
  const output = difference.output === undefined ? null : first.outputs[difference.output];
  const steps = inputs.map((vector, step) => `in ${states[step].join(' and ')}, input ${cubeText(first, vector)}`);
  return { json: { inputNames: first.inputs, inputs, states, output, values }, text: describe(steps, output, values) };
}

export function describeCounterexample(counterexample: Counterexample): Description {
  const { inputNames, inputs, output, values } = counterexample;
  return { json: counterexample, text: `The inputs are ${inputNames.join(' ')}.\n${describe(inputs, output, values)}` };
}
