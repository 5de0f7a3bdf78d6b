/** How often each transition is taken, from which the switching activity of an encoding is estimated. */
import { countSolutions } from '../logic/bdd/measure';
import { range, sum } from '../logic/collections';
import type { Machine } from '../model/machine';
import { nextStateRegions } from '../model/table';

const MAX_ROUNDS = 20_000;

/**
 * For each pair of states, the long-run probability that a cycle goes from one to the other, either way round. All
 * specified input vectors are taken as equally likely, and a machine that stops is started again.
 */
export function transitionFlows(machine: Machine): Float64Array[] {
  const { bdd, inputs, starts } = machine;
  const states = range(machine.states.length);
  const steps = states.map((from) => {
    const regions = nextStateRegions(machine, from).filter(({ to }) => to.length > 0);
    const counts = regions.map(({ guard }) => countSolutions(bdd, guard, inputs.length));
    const total = counts.reduce((all, count) => all + count, 0n);
    if (total === 0n) return [{ to: starts[0], chance: 1 }];
    return regions.map(({ to }, index) => ({ to: to[0], chance: Number((counts[index] << 52n) / total) / 2 ** 52 }));
  });
  let shares = states.map((state): number => (state === starts[0] ? 1 : 0));
  for (let round = 0; round < MAX_ROUNDS; round++) {
    // Staying put half of the time leaves the limit as it is, and makes a periodic machine reach it.
    const next = shares.map((share) => share / 2);
    for (const from of states) for (const { to, chance } of steps[from]) next[to] += (shares[from] * chance) / 2;
    const change = sum(next.map((share, state) => Math.abs(share - shares[state])));
    shares = next;
    if (change < 1e-10) break;
  }
  const flows = states.map(() => new Float64Array(states.length));
  for (const from of states) {
    for (const { to, chance } of steps[from].filter((step) => step.to !== from))
      flows[to][from] = flows[from][to] += shares[from] * chance;
  }
  return flows;
}
