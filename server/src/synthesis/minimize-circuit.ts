import { withFewVariables } from '../analysis/circuit/determination';
import { type CircuitFacts, circuitFacts, type StateRelation } from '../analysis/circuit/facts';
import { TWIN } from '../analysis/circuit/state-space';
import { not } from '../logic/bdd/manager';
import { evaluate } from '../logic/bdd/measure';
import { type Budget, BudgetExceeded } from '../logic/budget';
import { minBy, sum } from '../logic/collections';
import { type Circuit, type Gate, netsOf, tidied } from '../model/circuit';
import { gateLiterals, gatesFor } from '../model/gates';
import { NameMaker } from '../model/name-maker';
import { withoutLatches } from './remove-latches';

/**
 * A circuit with one reachable state for each class of equivalent ones, found without enumerating states (Lin,
 * "Synthesis of VLSI Designs with Symbolic Techniques", section 5.5.2). The compatible projection maps each state to
 * one member of its class; logic for that mapping goes before the latches, and the latches that are then redundant go.
 */
export function minimizeCircuit(facts: CircuitFacts, budget: Budget): Circuit {
  const { relations, reachableClasses } = facts.equivalence();
  if (!relations) throw new BudgetExceeded('time');
  // A class may be easier to map to a member that was not reachable before.
  const simplest = (): Circuit =>
    minBy(
      relations.map((relation) => withRepresentatives(facts.circuit, relation)),
      ({ gates }) => sum(gates.map(gateLiterals)),
    );
  const merged = reachableClasses === facts.reachability().count ? facts : circuitFacts(simplest(), budget);
  return withoutLatches(merged, merged.redundant().removable);
}

function withRepresentatives(circuit: Circuit, { pairs, equivalent, states }: StateRelation): Circuit {
  const { bdd, present } = pairs.space;
  const mapping = pairs.representatives(equivalent);
  const twins = bdd.variableSet(present.map((variable) => variable + TWIN));
  const latchAt = new Map(present.map((variable, index) => [variable, circuit.latches[index]]));
  const hasOneStart = circuit.latches.every(({ initial }) => initial !== undefined);
  const names = new NameMaker(netsOf(circuit));
  const gates: Gate[] = [...circuit.gates];
  const latches = circuit.latches.map((latch, index) => {
    const lower = bdd.andExists(mapping, bdd.variable(present[index] + TWIN), twins);
    if (lower === bdd.and(states, bdd.variable(present[index]))) return latch;
    const bit = withFewVariables(bdd, { lower, upper: bdd.or(lower, not(states)) });
    const input = names.make(`${latch.output}_merged`);
    gates.push(...gatesFor(bdd, bit.lower, bit.upper, input, (variable) => latchAt.get(variable)?.input ?? '', names));
    const initial = hasOneStart
      ? evaluate(bdd, lower, (variable) => latchAt.get(variable)?.initial === true)
      : latch.initial;
    return { ...latch, input, initial };
  });
  return tidied(circuit, { ...circuit, latches, gates });
}
