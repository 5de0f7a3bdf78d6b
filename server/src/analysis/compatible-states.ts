import { type Bdd, FALSE } from '../logic/bdd/manager';
import { range } from '../logic/collections';
import { type Machine, successors } from '../model/machine';

/** Pairs are tabled, so machines with more states get no compatibles. */
export const MAX_COMPATIBLE_STATES = 1000;

/**
 * For each of `states`, which must be closed under the arcs, the others that agree with it wherever both are
 * specified. Pairs whose outputs clash are incompatible, and so is every pair that some input leads to such a pair.
 */
export function compatibleStates(machine: Machine, states: readonly number[]): Map<number, Set<number>> {
  const { bdd } = machine;
  const entries = new Map(states.map((state): [number, [number, Bdd][]] => [state, []]));
  for (const from of states) for (const [to, guard] of successors(machine, from)) entries.get(to)?.push([from, guard]);
  const outputs = range(machine.outputs.length);
  const clash = (a: number, b: number): boolean => {
    const [first, second] = [machine.states[a], machine.states[b]];
    const opposed = (on: readonly Bdd[], off: readonly Bdd[]): boolean =>
      outputs.some((output) => on[output] !== FALSE && bdd.intersects(on[output], off[output]));
    return first.uncertain || second.uncertain || opposed(first.on, second.off) || opposed(second.on, first.off);
  };
  const compatible = new Map(states.map((state) => [state, new Set(states.filter((other) => other !== state))]));
  const pending: [number, number][] = [];
  const separate = (a: number, b: number): void => {
    if (compatible.get(a)?.delete(b) && compatible.get(b)?.delete(a)) pending.push([a, b]);
  };
  for (const a of states) {
    bdd.budget.check();
    for (const b of states) if (a < b && clash(a, b)) separate(a, b);
  }
  for (const [a, b] of pending) {
    for (const [first, guard] of entries.get(a) ?? []) {
      for (const [second, other] of entries.get(b) ?? [])
        if (compatible.get(first)?.has(second) && bdd.intersects(guard, other)) separate(first, second);
    }
  }
  return compatible;
}
