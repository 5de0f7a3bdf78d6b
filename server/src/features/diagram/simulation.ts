/** Lets the diagram's view step through a machine by itself, without a BDD package. */
import type { MachineFacts } from '../../analysis/machine-facts';
import { pickMinterm } from '../../logic/bdd/cubes';
import { type Bdd, TRUE } from '../../logic/bdd/manager';
import { getOrAdd } from '../../logic/collections';
import { successors } from '../../model/machine';

/** A machine as plain data that can be stepped through. A function is an index into `decisions`; 0 and 1 are constants. */
export interface Simulation {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** An input, and the functions for its values 0 and 1. */
  readonly decisions: readonly (readonly [number, number, number])[];
  readonly start: number;
  readonly states: readonly {
    readonly name: string;
    readonly arcs: readonly { readonly to: number; readonly guard: number }[];
    readonly on: readonly number[];
    readonly off: readonly number[];
    /** The last step of a shortest way here. */
    readonly arrival?: { readonly from: number; readonly inputs: string };
  }[];
}

export function simulationOf({ machine, arrivals }: MachineFacts): Simulation {
  const { bdd, inputs, outputs, starts } = machine;
  const decisions: [number, number, number][] = [
    [0, 0, 0],
    [0, 1, 1],
  ];
  const indexes = new Map<Bdd, number>();
  const flatten = (f: Bdd): number =>
    f <= TRUE
      ? f
      : getOrAdd(indexes, f, () => decisions.push([bdd.topVariable(f), flatten(bdd.low(f)), flatten(bdd.high(f))]) - 1);
  const states = machine.states.map(({ name, on, off }, state) => {
    const arrival = arrivals.get(state);
    return {
      name,
      arcs: [...successors(machine, state)].map(([to, guard]) => ({ to, guard: flatten(guard) })),
      on: on.map(flatten),
      off: off.map(flatten),
      arrival: arrival && { from: arrival.from, inputs: pickMinterm(bdd, arrival.guard, inputs.length) },
    };
  });
  return { inputs, outputs, decisions, start: starts[0], states };
}
