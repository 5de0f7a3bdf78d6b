/** The reachable states of a machine with explicit states, each with a shortest way to it. */
import type { Bdd } from '../logic/bdd/manager';
import { range } from '../logic/collections';
import { type StateGraph, successors } from '../model/machine';

/** The last step of a shortest way to a state. */
export interface Arrival {
  readonly from: number;
  readonly guard: Bdd;
}

export interface StateReachability {
  /** In the order of the machine's states. */
  readonly reachable: readonly number[];
  readonly unreachable: readonly number[];
  /** For each state that a known input sequence reaches, other than a start state. */
  readonly arrivals: ReadonlyMap<number, Arrival>;
}

/**
 * Breadth-first search from the start states, so that the first way found to a state is a shortest one. What only an
 * uncertain state or a faulty line may lead to counts as reachable, but no sequence is claimed for it.
 */
export function reachableStates(machine: StateGraph): StateReachability {
  const arrivals = new Map<number, Arrival>();
  const found = new Set(machine.starts);
  for (const from of found) {
    if (machine.states[from].uncertain) continue;
    for (const [to, guard] of successors(machine, from)) {
      if (!found.has(to)) arrivals.set(to, { from, guard });
      found.add(to);
    }
  }
  for (const state of [...(machine.possibleEntries ?? []), ...(machine.register?.recoveries ?? [])]) found.add(state);
  for (const from of found) {
    for (const arc of machine.states[from].arcs) found.add(arc.to);
  }
  const all = range(machine.states.length);
  return { reachable: all.filter((s) => found.has(s)), unreachable: all.filter((s) => !found.has(s)), arrivals };
}

/** The steps of a shortest way to a state, from the first. */
export function stepsTo<Step extends { from: number }>(
  state: number,
  arrivalOf: (to: number) => Step | undefined,
): Step[] {
  const steps: Step[] = [];
  for (let step = arrivalOf(state); step; step = arrivalOf(step.from)) steps.push(step);
  return steps.reverse();
}
