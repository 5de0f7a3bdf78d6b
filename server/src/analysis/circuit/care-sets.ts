/**
 * The sequential don't cares of a circuit, as care sets: from unreachable states, equivalent states or a specification.
 */
import { type Bdd, type BddManager, not, TRUE } from '../../logic/bdd/manager';
import { type Budget, BudgetExceeded } from '../../logic/budget';
import { type Circuit, dataInputs } from '../../model/circuit';
import type { CircuitFacts } from './facts';
import { type ImageMethod, reachableFrom } from './reachability';
import { StateSpace, TWIN } from './state-space';
import { systemOf } from './system';

/** What a circuit has to do. Its data inputs and its outputs pair with the circuit's by position. */
export interface Reference {
  readonly circuit: Circuit;
  /** A net that is 1 when nothing matters from the next cycle on. */
  readonly ends?: string;
}

/** Which next states may stand for each other, as a BDD over the latches of two states. */
export interface NextStateRelation {
  readonly bdd: BddManager;
  readonly equivalent: Bdd;
  latchOf(variable: number): { latch: number; isSecond: boolean };
}

/** When the values of a circuit's sinks matter, over its inputs and latches. */
export interface CareSets {
  readonly space: StateSpace;
  readonly reachable: Bdd;
  readonly outputs: readonly Bdd[];
  readonly nextState: Bdd;
  readonly relation?: NextStateRelation;
}

/** Only the reachable states matter. */
export function reachableCare(facts: CircuitFacts): CareSets {
  const { space, states, complete } = facts.reachability();
  if (!complete) throw new BudgetExceeded('time');
  return { space, reachable: states, outputs: facts.circuit.outputs.map(() => states), nextState: states };
}

/** Besides, a next state may be replaced by a reachable one that is equivalent, where the budget shows which are. */
export function equivalenceCare(facts: CircuitFacts): CareSets {
  const care = reachableCare(facts);
  if (facts.circuit.latches.length === 0) return care;
  const { relations, reachableClasses } = facts.equivalence();
  if (!relations || reachableClasses === facts.reachability().count) return care;
  const [{ pairs, equivalent }] = relations;
  const latchOf = (variable: number): { latch: number; isSecond: boolean } => {
    const offset = variable - care.space.inputs.length;
    return { latch: Math.floor(offset / (2 * TWIN)), isSecond: offset % (2 * TWIN) >= TWIN };
  };
  return { ...care, relation: { bdd: pairs.space.bdd, equivalent, latchOf } };
}

/**
 * What a reference leaves open, in the circuit's own states (Lin and Newton, section 3.3). The two run side by side,
 * and a value matters in a state if it does in any state of the reference that is met together with it.
 */
export function referenceCare(
  facts: CircuitFacts,
  reference: Reference,
  budget: Budget,
  image?: ImageMethod,
): CareSets {
  const { space, reachable } = reachableCare(facts);
  const own = systemOf(facts.circuit);
  const ourInputs = dataInputs(facts.circuit).map(own.literalOf);
  const given = new Map([
    ...reference.circuit.inputs.map((net) => [net, 0] as const),
    ...dataInputs(reference.circuit).map((net, index) => [net, ourInputs[index]] as const),
  ]);
  const other = systemOf(reference.circuit, own.aig, given);
  const both = new StateSpace({ ...own, registers: [...own.registers, ...other.registers] }, budget);
  const met = reachableFrom(both, both.initial, undefined, image);
  if (!met.complete) throw new BudgetExceeded('time');
  const [nextState, ...outputs] = both
    .functions([reference.ends === undefined ? 0 : other.literalOf(reference.ends), ...other.dontCares])
    .map((open) => {
      const theirs = both.bdd.variableSet(both.present.slice(own.registers.length));
      const care = both.bdd.andExists(met.states, not(open), theirs);
      return space.bdd.keep(space.bdd.substitution(both.bdd, (variable) => space.bdd.variable(variable))(care));
    });
  return { space, reachable, outputs, nextState };
}

/** The nets that must keep their values, each with when it must. A clock always must. */
export function caredSinks({ outputs, latches }: Circuit, care: CareSets): { net: string; care: Bdd }[] {
  return [
    ...latches.map(({ input }) => ({ net: input, care: care.nextState })),
    ...outputs.map((net, index) => ({ net, care: care.outputs[index] })),
    ...latches.flatMap(({ clock }) => (clock?.net ? { net: clock.net, care: TRUE } : [])),
  ];
}

/** The name of the input or the latch that a variable of the circuit's state space stands for. */
export function netOfVariable({ inputs, latches }: Circuit, variable: number): string {
  return inputs.at(variable) ?? latches[(variable - inputs.length) / TWIN].output;
}
