/** The entry to the analyses of a machine with explicit states. Rules, lenses and fixes read its result. */
import type { Budget } from '../logic/budget';
import { lazy, range } from '../logic/collections';
import { codesOf, isCertain, type Machine } from '../model/machine';
import { equivalenceClasses } from './equivalent-states';
import { reachableStates, type StateReachability } from './reachable-states';
import { redundantCodeBits, type RemovalSet } from './redundant-bits';
import { arcsWithin, refine, type Refinement } from './refinement';

/** What is proved about one machine. */
export interface MachineFacts extends StateReachability {
  readonly machine: Machine;
  /** Present where the other registers of the design rule out something that the machine alone allows. */
  readonly refinement?: Refinement;
  /** The equivalence classes of the reachable states. The first member of each is the one that a merge keeps. */
  readonly classes: readonly (readonly number[])[];
  /** The redundant bits of the reachable states' codes, or `undefined` without usable codes. */
  readonly redundantBits: () => RemovalSet | undefined;
}

export function analyseMachine(machine: Machine, budget: Budget): MachineFacts {
  const onDiagram = reachableStates(machine);
  if (machine.register?.guess) {
    const reachable = range(machine.states.length);
    const classes = reachable.map((state) => [state]);
    return { ...onDiagram, reachable, unreachable: [], machine, classes, redundantBits: () => undefined };
  }
  const isEntered = (state: number): boolean => onDiagram.arrivals.has(state) || machine.starts.includes(state);
  const refinement = refine(
    machine,
    onDiagram.reachable,
    machine.register?.recoveries.filter((state) => !isEntered(state)) ?? [],
    budget,
  );
  const reachability = refinement ? reachableStates(arcsWithin(machine, refinement.care)) : onDiagram;
  const isReachable = new Set(reachability.reachable);
  const startFirst = (a: number, b: number): number =>
    Number(b === machine.starts[0]) - Number(a === machine.starts[0]);
  const classes = equivalenceClasses(machine, onDiagram.reachable)
    .map((members) => members.filter((state) => isReachable.has(state)).sort(startFirst))
    .filter((members) => members.length > 0);
  const redundantBits = lazy(() => {
    const codes = isCertain(machine) ? codesOf(machine) : undefined;
    const reachableCodes = codes && reachability.reachable.map((state) => codes[state]);
    return reachableCodes && redundantCodeBits(reachableCodes, budget.share(0.5));
  });
  return { ...reachability, machine, classes, refinement, redundantBits };
}
