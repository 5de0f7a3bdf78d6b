import { netOfVariable, reachableCare } from '../../analysis/circuit/care-sets';
import type { CellMatch } from '../../analysis/circuit/cells';
import { Observability } from '../../analysis/circuit/observability';
import { type Bdd, FALSE, not } from '../../logic/bdd/manager';
import { support } from '../../logic/bdd/measure';
import { withinBudget } from '../../logic/budget';
import type { Cell } from '../../model/cell';
import type { Gate } from '../../model/circuit';
import { gateText, singleGate } from '../../model/gates';
import type { Refused } from '../../model/refusal';
import { encloses, touches } from '../../model/text';
import { listed, shortened } from '../../model/wording';
import { cellText, matchingCells, NO_CELL } from '../wording/cell-text';
import { attempt } from '../rewrite/checked-rewrite';
import type { Hover } from './state-hover';
import type { InspectedCircuit, Inspection } from '../document/inspection';
import { bullets, code } from './markdown';

/** What the gate whose net is named at an offset computes, and when its value does not matter. */
export function gateHover(inspection: Inspection, offset: number, library?: () => readonly Cell[]): Hover | undefined {
  const place = { start: offset, end: offset };
  const scope = inspection.design.scopes?.find(({ span }) => encloses(span, place));
  const net = scope?.nets.find(({ mentions }) => mentions.some((mention) => touches(mention, place)));
  const span = net?.mentions.find((mention) => touches(mention, place));
  const target = inspection.circuits.find(({ circuit }) => scope && encloses(scope.span, circuit.span));
  const gate = target?.circuit.gates.find(({ output }) => output === net?.name);
  if (!span || !target || !gate) return undefined;
  const known = withinBudget(() => describe(target, gate, library)) ?? [
    'When its value matters was not decided within the budget.',
  ];
  return {
    span,
    markdown: [`**Net** ${code(gate.output)} = ${code(shortened(gateText(gate), 300))}`, ...known].join('\n\n'),
  };
}

function describe(target: InspectedCircuit, gate: Gate, library?: () => readonly Cell[]): string[] {
  const care = reachableCare(target);
  const observability = new Observability(target.circuit, care);
  const whenItMatters = describeCare(target, gate, observability, care.reachable);
  if (!library) return [whenItMatters];
  const matches = attempt(() => matchingCells(target, gate, library(), observability));
  return [whenItMatters, ...describeCells(matches)];
}

function describeCare(target: InspectedCircuit, gate: Gate, observability: Observability, reachable: Bdd): string {
  const { bdd } = observability;
  const matters = observability.careOf(gate.output);
  const open = bdd.and(reachable, not(matters));
  const everywhere = target.circuit.latches.length > 0 ? 'in every reachable state' : 'under every input';
  const netOf = (variable: number): string => netOfVariable(target.circuit, variable);
  if (matters === FALSE) return 'Its value never matters.';
  if (open === FALSE) return `Its value matters ${everywhere}.`;
  const condition = singleGate(bdd, open, not(matters), '', netOf);
  const nets = support(bdd, [bdd.restrict(open, reachable)]).map((variable) => code(netOf(variable)));
  return `Its value does not matter ${condition ? `when ${code(shortened(gateText(condition), 300))}` : `for some values of ${listed(nets, 12)}`}.`;
}

function describeCells(matches: readonly CellMatch[] | Refused): string[] {
  if ('refused' in matches) return [code(matches.refused)];
  return matches.length > 0 ? ['**Cells**', bullets(matches.map((match) => code(cellText(match))))] : [NO_CELL];
}
