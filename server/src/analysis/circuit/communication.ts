import { Aig } from '../../logic/aig';
import { not } from '../../logic/bdd/manager';
import { bitsFor } from '../../logic/bits';
import type { Budget } from '../../logic/budget';
import { type Circuit, netsOf, sinksOf, sourcesOf } from '../../model/circuit';
import { Refusal } from '../../model/refusal';
import { quoted } from '../../model/wording';
import { StatePairs } from './equivalence';
import { StateSpace } from './state-space';
import { systemOf } from './system';

/**
 * The communication complexity across some nets (Lin, "Synthesis of VLSI Designs with Symbolic Techniques", section
 * 5.5.1): two values of the nets are alike if no value of the other inputs and latches lets an output or a next state
 * tell them apart. The classes are what must cross, and need so many bits.
 */
export function communicationComplexity(
  circuit: Circuit,
  nets: readonly string[],
  budget: Budget,
): { classes: bigint; bits: number } {
  const known = new Set(netsOf(circuit));
  const missing = nets.find((net) => !known.has(net));
  if (missing !== undefined) throw new Refusal(`The circuit has no net ${quoted(missing)}.`);
  const aig = new Aig();
  const cut = new Map([...new Set(nets)].map((net) => [net, aig.leaf()]));
  const { literalOf } = systemOf(circuit, aig, cut);
  const others = sourcesOf(circuit).filter((net) => !cut.has(net));
  const registers = [...cut].map(([name, value]) => ({ name, value, next: value, initial: undefined }));
  const system = { aig, inputs: others.map(literalOf), registers, outputs: sinksOf(circuit).map(literalOf) };
  const pairs = new StatePairs(new StateSpace(system, budget, { pairs: true }));
  const classes = pairs.countClasses(pairs.space.bdd.keep(not(pairs.differing(pairs.space.functions(system.outputs)))));
  return { classes, bits: bitsFor(classes) };
}
