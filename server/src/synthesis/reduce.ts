/** Turns unreachable states, equivalent states and redundant code bits into one change of a machine. */
import type { MachineFacts } from '../analysis/machine-facts';
import { redundantCodeBits } from '../analysis/redundant-bits';
import { restrictedTo } from '../analysis/refinement';
import { bitString } from '../logic/bits';
import type { Budget } from '../logic/budget';
import { closure, range } from '../logic/collections';
import { codesOf, isDropped, type MachineChange } from '../model/machine';

/** Which of the proved savings to make. */
export interface Reduction {
  readonly unreachable?: readonly number[];
  /** Classes of equivalent states, each led by the state to keep. */
  readonly classes?: readonly (readonly number[])[];
  readonly dropBits?: boolean;
}

/** The change that makes the savings. An unreachable state stays if a state that stays leads to it. */
export function planReduction(facts: MachineFacts, reduction: Reduction, budget: Budget): MachineChange {
  const { states } = facts.refinement ? restrictedTo(facts.machine, facts.refinement.care) : facts.machine;
  const unwanted = new Set(reduction.unreachable);
  const staying = closure(
    range(states.length).filter((state) => !unwanted.has(state)),
    (state) => states[state].arcs.map((arc) => arc.to),
  );
  const remove = new Set([...unwanted].filter((state) => !staying.has(state)));
  const merge = new Map(reduction.classes?.flatMap(([kept, ...rest]) => rest.map((state) => [state, kept] as const)));
  return reduction.dropBits ? withoutRedundantBits(facts, { remove, merge }, budget) : { remove, merge };
}

/**
 * Shortens the codes by the bits that the remaining reachable states can do without. An unreachable state whose
 * shortened code is taken gets a free one; if the codes run out, the unreachable states are removed.
 */
function withoutRedundantBits(facts: MachineFacts, change: MachineChange, budget: Budget): MachineChange {
  const old = codesOf(facts.machine);
  if (!old) return change;
  const remaining = facts.reachable.filter((state) => !isDropped(change, state));
  const found = remaining.length === facts.reachable.length ? facts.redundantBits() : undefined;
  const remainingCodes = remaining.map((state) => old[state]);
  const { removable } = found ?? redundantCodeBits(remainingCodes, budget.share(0.5));
  // A register needs one bit even for a single state.
  const dropped = new Set(removable.slice(0, old[0].length - 1));
  if (dropped.size === 0) return change;
  const codes = old.map((code) => [...code].filter((_, bit) => !dropped.has(bit)).join(''));
  const width = codes[0].length;
  const keptUnreachable = facts.unreachable.filter((state) => !isDropped(change, state));
  if (remaining.length + keptUnreachable.length > 2 ** width) {
    return { ...change, remove: new Set(facts.unreachable), codes, shortensCodes: true };
  }
  const taken = new Set(remaining.map((state) => codes[state]));
  let candidate = 0;
  for (const state of keptUnreachable) {
    while (taken.has(codes[state])) codes[state] = bitString(candidate++, width);
    taken.add(codes[state]);
  }
  return { ...change, codes, shortensCodes: true };
}
