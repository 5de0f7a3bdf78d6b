/** The hovers on a circuit's latches. They are part of the report, so showing one needs no worker. */
import { withinBudget } from '../../logic/budget';
import { netsOf } from '../../model/circuit';
import { gateText } from '../../model/gates';
import { NameMaker } from '../../model/name-maker';
import { encloses, type Span } from '../../model/text';
import { listed, shortened } from '../../model/wording';
import { gatesReplacing } from '../../synthesis/remove-latches';
import type { InspectedCircuit, Inspection } from '../document/inspection';
import { code } from './markdown';

/** A hover that was worked out ahead, with every place that shows it. */
export interface LatchHover {
  readonly mentions: readonly Span[];
  readonly markdown: string;
}

export function latchHovers({ design }: Inspection, target: InspectedCircuit): LatchHover[] {
  const { circuit } = target;
  const scope = design.scopes?.find(({ span }) => encloses(span, circuit.span));
  const mentions = new Map(scope?.nets.map((net) => [net.name, net.mentions]));
  const names = new NameMaker(netsOf(circuit));
  const { removable } = target.redundant();
  return circuit.latches.map(({ output, initial }, latch) => {
    const start = initial === undefined ? 'with no initial value' : `starting at ${Number(initial)}`;
    const isRemovable = removable.includes(latch);
    const relation =
      withinBudget(() => describeRelation(target, latch, isRemovable ? removable : [], names)) ?? UNDECIDED;
    const paragraphs = [`**Latch** ${code(output)}, ${start}`, relation, ...(isRemovable ? ['It is redundant.'] : [])];
    return { mentions: mentions.get(output) ?? [], markdown: paragraphs.join('\n\n') };
  });
}

const UNDECIDED = 'Whether the other latches determine it was not decided within the budget.';

function describeRelation(
  target: InspectedCircuit,
  latch: number,
  hidden: readonly number[],
  names: NameMaker,
): string {
  const gates = gatesReplacing(target, latch, hidden, names);
  if (!gates) return target.reachability().complete ? 'The other latches do not determine it.' : UNDECIDED;
  const [gate] = gates;
  if (gates.length > 1) {
    const inner = new Set(gates.map(({ output }) => output));
    const read = new Set(gates.flatMap(({ inputs }) => inputs).filter((net) => !inner.has(net)));
    return `In every reachable state it follows from ${listed([...read].map(code), 12)}.`;
  }
  if (gate.inputs.length === 0) return `Constant: it is ${gateText(gate)} in every reachable state.`;
  if (gate.inputs.length === 1)
    return `${(gate.cubes[0] === '1') === gate.inverted ? 'Opposite' : 'Equal'} to ${code(gate.inputs[0])} in every reachable state.`;
  return `In every reachable state it is ${code(shortened(gateText(gate), 300))}.`;
}
