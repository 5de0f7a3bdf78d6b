/** The optimizer's steps that remove latches. */
import type { CircuitFacts } from '../../analysis/circuit/facts';
import { closure, range } from '../../logic/collections';
import { type Circuit, sinksOf } from '../../model/circuit';
import { circuitSize } from '../circuit-size';
import { withoutLatches } from '../remove-latches';

/** The circuit without the gates and latches that no output depends on. */
export function swept(circuit: Circuit): Circuit {
  const { outputs, gates, latches, dontCares = [] } = circuit;
  const reads = new Map([
    ...gates.map(({ output, inputs }) => [output, inputs] as const),
    ...latches.map((latch) => [latch.output, sinksOf({ outputs: [], latches: [latch] })] as const),
  ]);
  const used = closure(dontCares.length > 0 ? sinksOf(circuit) : outputs, (net) => reads.get(net) ?? []);
  return {
    ...circuit,
    gates: gates.filter(({ output }) => used.has(output)),
    latches: latches.filter(({ output }) => used.has(output) || dontCares.length > 0),
  };
}

/** Rebuilds latches from the others, one after the other, wherever that makes the whole smaller. */
export function withoutCostlyLatches(facts: CircuitFacts): Circuit {
  let best = { circuit: facts.circuit, removed: facts.structurallyRedundant().removable };
  if (best.removed.length > 0) best.circuit = withoutLatches(facts, best.removed);
  for (const latch of range(facts.circuit.latches.length).reverse()) {
    if (best.removed.includes(latch)) continue;
    const removed = [...best.removed, latch];
    const circuit = withoutLatches(facts, removed);
    const isRemoved = circuit.latches.length === facts.circuit.latches.length - removed.length;
    if (isRemoved && circuitSize(circuit).total < circuitSize(best.circuit).total) best = { circuit, removed };
  }
  return best.circuit;
}
