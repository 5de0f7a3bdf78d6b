import { reachableCare } from '../../analysis/circuit/care-sets';
import { Observability, type RedundantWire } from '../../analysis/circuit/observability';
import { withinBudget } from '../../logic/budget';
import { groupBy } from '../../logic/collections';
import { type Circuit, tidied } from '../../model/circuit';
import { gateOf } from '../../model/gates';
import { quoted } from '../../model/wording';
import { checkedCircuitRewrite } from '../rewrite/circuit-rewrite';
import type { Finding } from './finding';
import type { InspectedCircuit, Inspection } from '../document/inspection';

const MAX_GATES = 1000;
/** The BDD nodes that the search may make. It reports the wires that it has found by then. */
const MAX_NEW_NODES = 300_000;

export function redundantWire(inspection: Inspection): Finding[] {
  return inspection.circuits.flatMap((target) => {
    const { circuit } = target;
    const statements = groupBy(circuit.gates, ({ span }) => span);
    return wiresOf(target).flatMap((wire) => {
      const { gate, net, value } = wire;
      if (!gate.span || statements.get(gate.span)?.length !== 1) return [];
      const fix = {
        key: `${target.index}:${gate.output}`,
        title: `Remove the wire from ${quoted(net)}`,
        apply: () => checkedCircuitRewrite(inspection, target, withoutWire(circuit, wire)),
      };
      const message = `The wire from ${quoted(net)} to ${quoted(gate.output)} is redundant: tied to ${Number(value)}, it changes nothing that can be seen.`;
      return { message, span: gate.span, fix };
    });
  });
}

function wiresOf(target: InspectedCircuit): RedundantWire[] {
  const { circuit } = target;
  const wires: RedundantWire[] = [];
  if (circuit.isSpecification || circuit.gates.length > MAX_GATES) return wires;
  withinBudget(() => {
    const observability = new Observability(circuit, reachableCare(target));
    observability.bdd.withRoom(MAX_NEW_NODES, () => {
      for (const wire of observability.redundantWires()) wires.push(wire);
    });
  });
  return wires;
}

function withoutWire(circuit: Circuit, { gate, net, value }: RedundantWire): Circuit {
  const { output, inputs, inverted } = gate;
  const cubes = gate.cubes
    .filter((cube) => !inputs.some((input, at) => input === net && cube[at] === (value ? '0' : '1')))
    .map((cube) => inputs.map((input, at) => (input === net ? '-' : cube[at])).join(''));
  const changed = gateOf(output, inputs, cubes, inverted);
  return tidied(circuit, { ...circuit, gates: circuit.gates.map((other) => (other === gate ? changed : other)) });
}
