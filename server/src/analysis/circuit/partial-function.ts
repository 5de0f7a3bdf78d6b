/** A combinational circuit as BDDs, in the form that matching and repair take. */
import { not } from '../../logic/bdd/manager';
import type { Budget } from '../../logic/budget';
import type { PartialFunction } from '../../logic/matching/point-set';
import type { Circuit } from '../../model/circuit';
import { Refusal } from '../../model/refusal';
import { quoted } from '../../model/wording';
import { StateSpace } from './state-space';
import { systemOf } from './system';

export function requireCombinational({ name, latches }: Circuit): void {
  if (latches.length > 0) throw new Refusal(`${quoted(name)} has latches, and this takes only combinational logic.`);
}

/** The on-set and the off-set of each output of a combinational circuit. */
export function partialFunction(circuit: Circuit, budget: Budget): PartialFunction {
  requireCombinational(circuit);
  const system = systemOf(circuit);
  const space = new StateSpace(system, budget);
  const { bdd } = space;
  const functions = space.functions([...system.outputs, ...system.dontCares]);
  const outputs = system.outputs.map((_, output) => {
    const care = not(functions[system.outputs.length + output]);
    return { on: bdd.and(functions[output], care), off: bdd.and(not(functions[output]), care) };
  });
  return { bdd, inputCount: circuit.inputs.length, outputs };
}
