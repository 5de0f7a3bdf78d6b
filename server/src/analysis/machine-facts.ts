import type { Budget } from '../logic/budget';
import { lazy } from '../logic/collections';
import { codesOf, isCertain, type Machine } from '../model/machine';
import { equivalenceClasses } from './equivalent-states';
import { reachableStates, type StateReachability } from './reachable-states';
import { redundantCodeBits, type RemovalSet } from './redundant-bits';

/** What is proved about one machine. */
export interface MachineFacts extends StateReachability {
  readonly machine: Machine;
  /** The equivalence classes of the reachable states. The first member of each is the one that a merge keeps. */
  readonly classes: readonly (readonly number[])[];
  /** The redundant bits of the reachable states' codes, or `undefined` without usable codes. */
  readonly redundantBits: () => RemovalSet | undefined;
}

export function analyseMachine(machine: Machine, budget: Budget): MachineFacts {
  const reachability = reachableStates(machine);
  const startFirst = (a: number, b: number): number =>
    Number(b === machine.starts[0]) - Number(a === machine.starts[0]);
  const classes = equivalenceClasses(machine, reachability.reachable).map((members) => members.sort(startFirst));
  const redundantBits = lazy(() => {
    const codes = isCertain(machine) ? codesOf(machine) : undefined;
    const reachableCodes = codes && reachability.reachable.map((state) => codes[state]);
    return reachableCodes && redundantCodeBits(reachableCodes, budget.share(0.5));
  });
  return { ...reachability, machine, classes, redundantBits };
}
