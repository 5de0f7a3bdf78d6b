/** The don't cares of a circuit whose outputs are read only in some cycles, as in a pipeline. */
import { bitString } from '../../logic/bits';
import { fromCube } from '../../logic/bdd/cubes';
import { BddManager } from '../../logic/bdd/manager';
import type { Budget } from '../../logic/budget';
import { range } from '../../logic/collections';
import { type Circuit, type Gate, netsOf } from '../../model/circuit';
import { gatesFor } from '../../model/gates';
import { NameMaker } from '../../model/name-maker';
import { Refusal } from '../../model/refusal';
import { figure } from '../../model/wording';

/** The outputs are read in cycle `latency`, counting from 0, and every `period` cycles after it. */
export interface Sampling {
  readonly latency: number;
  readonly period: number;
}

const MAX_CYCLES = 4096;

/** The circuit with a cycle counter, and with its outputs open in the cycles in which nobody reads them. */
export function withSampling(circuit: Circuit, { latency, period }: Sampling, budget: Budget): Circuit {
  const cycles = latency + period;
  if (cycles === 1) return circuit;
  if (period < 1 || cycles > MAX_CYCLES)
    throw new Refusal(`The period must be at least 1, and with the latency at most ${figure(MAX_CYCLES)}.`);
  const open = circuit.dontCares ?? [];
  const names = new NameMaker([...netsOf(circuit), ...open.map(({ output }) => output)]);
  const width = (cycles - 1).toString(2).length;
  const counter = range(width).map(() => ({
    output: names.make('cycle'),
    input: names.make('next_cycle'),
    initial: false,
  }));
  const bdd = new BddManager(budget);
  const counting = counter.flatMap(({ input }, bit) => {
    const setting = range(cycles).filter(
      (cycle) => bitString(cycle + 1 < cycles ? cycle + 1 : latency, width)[bit] === '1',
    );
    const next = bdd.any(setting.map((cycle) => fromCube(bdd, bitString(cycle, width))));
    return gatesFor(bdd, next, next, input, (variable) => counter[variable].output, names);
  });
  // An output that is a latch or an input cannot be named by the don't cares, so each gets a net of its own.
  const outputs = circuit.outputs.map((net) => names.make(net));
  const buffers = outputs.map((output, index): Gate => ({
    output,
    inputs: [circuit.outputs[index]],
    cubes: ['1'],
    inverted: false,
  }));
  const unread = outputs.map((output, index): Gate => {
    const own = open.filter((gate) => gate.output === circuit.outputs[index]).map((gate) => gate.output);
    const inputs = [...counter.map((latch) => latch.output), ...own];
    return { output, inputs, cubes: [bitString(latency, width) + '0'.repeat(own.length)], inverted: true };
  });
  return {
    ...circuit,
    outputs,
    latches: [...circuit.latches, ...counter],
    gates: [...circuit.gates, ...counting, ...buffers],
    dontCares: [...open, ...unread],
  };
}
