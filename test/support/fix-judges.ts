/**
 * Judges of whether a fixed text behaves as its original. They step both versions through every input, and use none of
 * the product's analyses or verifiers. Tables are also read here, so a mistake of the product's reader shows too.
 */
import assert from 'node:assert/strict';
import { evaluate } from '../../server/src/logic/bdd/measure';
import { firstDifference } from './circuits';
import { circuitOf, open } from './designs';
import { inCube, vectors } from './properties';

interface Stepper {
  readonly inputCount: number;
  readonly start: unknown;
  /** The next states, of which none means "unspecified", and the outputs, with `-` for an open one. */
  step(state, input: string): { next: unknown[]; outputs: string };
}

/** Walks all pairs of states that the same inputs reach. */
function assertSameSteps(before: Stepper, after: Stepper) {
  const pairs = new Map([['start', [before.start, after.start]]]);
  for (const [ours, theirs] of pairs.values()) {
    for (const input of vectors(before.inputCount)) {
      const [was, is] = [before.step(ours, input), after.step(theirs, input)];
      const place = `in ${ours} under ${input}`;
      assert.equal(is.outputs, was.outputs, `the outputs ${place}`);
      assert.equal(is.next.length > 0, was.next.length > 0, `the next state ${place}`);
      // Where there is a choice, which next state stands for which is not known here.
      if (was.next.length === 1) for (const next of is.next) pairs.set(`${was.next} ${next}`, [was.next[0], next]);
    }
  }
}

function fieldsOf(text) {
  return text
    .split(/\r\n?|\n/)
    .map((line) => line.replace(/#.*/, '').trim().split(/\s+/))
    .filter(([first]) => first !== '');
}

function kissStepper(text): Stepper {
  const lines = fieldsOf(text);
  const end = lines.findIndex(([first]) => first === '.e' || first === '.end');
  const rows = lines
    .slice(0, end < 0 ? undefined : end)
    .filter((fields) => fields.length === 4 && /^[01-]+$/.test(fields[0]));
  const isAny = (name) => name === '*' || name === '-';
  return {
    inputCount: rows[0][0].length,
    start: lines.findLast(([first]) => first === '.r')?.[1] ?? rows.find(([, from]) => !isAny(from))[1],
    step(state, input) {
      const taken = rows.filter(([cube, from]) => inCube(cube, input) && (from === state || isAny(from)));
      const valueOf = (output) => taken.map((row) => row[3][output]).find((bit) => bit !== '-') ?? '-';
      return {
        next: [...new Set(taken.map(([, , to]) => to).filter((to) => !isAny(to)))],
        outputs: [...rows[0][3]].map((_, output) => valueOf(output)).join(''),
      };
    },
  };
}

/** Steps a machine over the inputs and outputs of the original, of which a fix may leave fewer in use. */
function machineStepper({ bdd, states, starts, inputs, outputs }, original): Stepper {
  return {
    inputCount: original.inputs.length,
    start: starts[0],
    step(state, vector) {
      const values = inputs.map((name) => vector[original.inputs.indexOf(name)] === '1');
      const holds = (f) => evaluate(bdd, f, (variable) => values[variable]);
      const { arcs, on, off } = states[state];
      const valueOf = (output) => (holds(on[output]) ? '1' : holds(off[output]) ? '0' : '-');
      return {
        next: [...new Set(arcs.filter(({ guard }) => holds(guard)).map(({ to }) => to))],
        outputs: outputs.flatMap((name, output) => (original.outputs.includes(name) ? valueOf(output) : [])).join(''),
      };
    },
  };
}

function judgeVhdl(before, after) {
  const [was, is] = [before, after].map((text) => open(text, 'a.vhd').design.machines.map(({ machine }) => machine));
  for (const machine of was) {
    const fixed = is.find(({ name }) => name === machine.name);
    const shared = { ...machine, outputs: machine.outputs.filter((name) => (fixed ?? machine).outputs.includes(name)) };
    const original = machineStepper(machine, shared);
    // What is merged into one state no longer reads as a machine. Then every state must have done what the first does.
    const oneState = { ...original, step: (_state, input) => original.step(original.start, input) };
    assertSameSteps(original, fixed ? machineStepper(fixed, shared) : oneState);
  }
}

function judgeNetlist(path) {
  return (before, after) => assert.equal(firstDifference(circuitOf(before, path), circuitOf(after, path)), Infinity);
}

/** For each extension, a function of the two texts that throws if they behave differently. */
export const FIX_JUDGES = {
  kiss2: (before, after) => assertSameSteps(kissStepper(before), kissStepper(after)),
  vhd: judgeVhdl,
  blif: judgeNetlist('a.blif'),
  bench: judgeNetlist('a.bench'),
};
