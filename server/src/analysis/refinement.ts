/**
 * Sharpens reachability with the registers beside a machine: a state behind `count = 9` is dead if `count` stops at 7.
 */
import { type Bdd, FALSE, TRUE } from '../logic/bdd/manager';
import { support } from '../logic/bdd/measure';
import { type Budget, BudgetExceeded, withinBudget } from '../logic/budget';
import { getOrAdd, groupBy } from '../logic/collections';
import type { Companions } from '../model/companions';
import type { Machine, StateGraph } from '../model/machine';

/** Enough for a counter of twelve bits to run out. Counting steps keeps the result the same on every computer. */
const MAX_STEPS = 6000;
const MAX_NODES = 60_000;
const SECONDS = 2;

/** For each state, the values that the machine's companions can have while it is there. */
export interface Refinement {
  /** Over the machine's inputs. It is false for a state that is never reached. */
  readonly care: readonly Bdd[];
  /** The same over the companions' variables. */
  readonly invariant: readonly Bdd[];
}

/**
 * Explores a machine together with the registers that its guards read: its own state explicitly, and theirs as a set.
 * All else is free, so what is not reached here cannot be reached. The search is dropped as soon as every one of
 * `states`, and every transition written for them, has been seen to happen, since then nothing is left to prove.
 */
export function refine(
  machine: Machine,
  states: readonly number[],
  entries: readonly number[],
  budget: Budget,
): Refinement | undefined {
  const share = budget.share(0.5, SECONDS);
  const attempts = machine.register?.companions()[Symbol.iterator]();
  for (;;) {
    const companions = withinBudget(() => attempts?.next().value as Companions | undefined);
    if (!companions) return undefined;
    const { bdd } = companions;
    const outcome = withinBudget(() =>
      bdd.withRoom(MAX_NODES, () => bdd.within(share, () => explore(machine, companions, states, entries))),
    );
    if (outcome) return outcome === 'nothing to prove' ? undefined : outcome;
  }
}

function explore(
  machine: Machine,
  companions: Companions,
  states: readonly number[],
  entries: readonly number[],
): Refinement | 'nothing to prove' {
  const { bdd, bits } = companions;
  const isBit = new Set(bits.flatMap((bit) => [bit, bit + 1]));
  const current = bdd.variableSet(bits);
  const asCurrent = bdd.substitution(bdd, (variable) => bdd.variable(variable - 1));
  const relation = (guard: Bdd, next: readonly Bdd[]): Bdd => {
    const both = next.reduce(
      (all, value, index) => bdd.and(all, bdd.xnor(bdd.variable(bits[index] + 1), value)),
      guard,
    );
    return bdd.exists(both, bdd.variableSet(support(bdd, [both]).filter((variable) => !isBit.has(variable))));
  };
  const relations = new Map<number, [number, Bdd][]>();
  const relationsOf = (state: number): [number, Bdd][] =>
    getOrAdd(relations, state, () =>
      [...groupBy(companions.arcs(state), ({ to }) => to)].map(([to, arcs]) => [
        to,
        relation(bdd.any(arcs.map(({ guard }) => guard)), companions.next(state)),
      ]),
    );

  const unseenStates = new Set(states);
  const unseen = new Set(
    machine.register?.transitions.filter(({ guards }) => states.some((state) => guards[state] !== FALSE)),
  );
  const reached = machine.states.map(() => FALSE);
  const frontier = new Map<number, Bdd>();
  const add = (state: number, values: Bdd): void => {
    if (bdd.implies(values, reached[state])) return;
    reached[state] = bdd.or(reached[state], values);
    frontier.set(state, bdd.or(frontier.get(state) ?? FALSE, values));
    unseenStates.delete(state);
    for (const transition of unseen) {
      if (bdd.intersects(values, companions.translate(transition.guards[state]))) unseen.delete(transition);
    }
  };
  for (const { state, values } of companions.initial) add(state, values);
  for (const { to, guard, next } of companions.resets) add(to, asCurrent(bdd.exists(relation(guard, next), current)));
  for (const state of entries) add(state, TRUE);

  let steps = 0;
  for (const [state, values] of frontier) {
    if (unseenStates.size + unseen.size === 0) return 'nothing to prove';
    if (++steps > MAX_STEPS) throw new BudgetExceeded('time');
    frontier.delete(state);
    for (const [to, step] of relationsOf(state)) add(to, asCurrent(bdd.andExists(values, step, current)));
  }
  const hidden = bdd.variableSet(bits.filter((bit) => companions.inputOf(bit) === undefined));
  const translate = machine.bdd.substitution(bdd, (variable) =>
    machine.bdd.variable(companions.inputOf(variable) ?? 0),
  );
  return { care: reached.map((values) => translate(bdd.exists(values, hidden))), invariant: reached };
}

/** What remains of the arcs within each state's care set. */
export function arcsWithin(
  { bdd, states, starts, possibleEntries, register }: Machine,
  care: readonly Bdd[],
): StateGraph {
  const narrowed = states.map(({ arcs, uncertain }, state) => ({
    arcs: arcs
      .map((arc) => ({ ...arc, guard: bdd.and(arc.guard, care[state] ?? TRUE) }))
      .filter(({ guard }) => guard !== FALSE),
    uncertain,
  }));
  return { bdd, states: narrowed, starts, possibleEntries, register };
}

/** The machine with everything outside each state's care set left unspecified. */
export function restrictedTo(machine: Machine, care: readonly Bdd[]): Machine {
  const { bdd } = machine;
  const graph = arcsWithin(machine, care);
  const states = machine.states.map((state, index) =>
    index >= care.length
      ? state
      : {
          ...state,
          arcs: graph.states[index].arcs,
          on: state.on.map((f) => bdd.and(f, care[index])),
          off: state.off.map((f) => bdd.and(f, care[index])),
        },
  );
  return { ...machine, states };
}
