/** The `repair` command: tries patches at the allowed places, and checks and writes the smallest. */
import { requireCombinational } from '../../analysis/circuit/partial-function';
import { verifyCircuit } from '../../analysis/circuit/verify';
import { withinBudget } from '../../logic/budget';
import { minBy, unique } from '../../logic/collections';
import { type Circuit, netsOf } from '../../model/circuit';
import { Refusal } from '../../model/refusal';
import { counted, listed, quoted } from '../../model/wording';
import { patch, type PatchPoints, type Unrepairable } from '../../synthesis/repair/patch';
import { type PortPartners, partnersOf, withPartnersNames } from '../../synthesis/repair/ports';
import { checkedBlif, checkedCircuitRewrite } from '../rewrite/circuit-rewrite';
import type { InspectedCircuit, Inspection } from '../document/inspection';

export interface RepairOptions {
  /** `inputs`, `outputs` and the names of nets. */
  readonly at?: readonly string[];
  readonly map?: ReadonlyMap<string, string>;
}

export interface Repair {
  readonly text: string;
  /** Whether the text is a new BLIF file, as it is where the ports change. */
  readonly isNewFile: boolean;
  readonly literals: number;
  readonly patched: readonly string[];
  readonly summary: string;
}

/** The ways to try. Logic at the outputs alone is often less than logic in front of them too. */
function waysOf(circuit: Circuit, spec: Circuit, partners: PortPartners, at: readonly string[]): PatchPoints[] {
  const named = at.filter((place) => place !== 'inputs' && place !== 'outputs');
  const unknown = named.find((net) => !netsOf(circuit).includes(net));
  if (unknown !== undefined) throw new Refusal(`The circuit has no net ${quoted(unknown)}.`);
  const nets = unique([...(at.includes('inputs') ? circuit.inputs : []), ...named]);
  const outputs = at.includes('outputs');
  const loose = circuit.inputs.filter((net) => !partners.inputs.has(net));
  const undriven = loose.filter((net) => !nets.includes(net));
  if (undriven.length > 0)
    throw new Refusal(
      `The specification has no partner for ${listed(undriven.map(quoted))}. Map it, or allow logic at the inputs.`,
    );
  const missing = spec.outputs.filter((net) => ![...partners.outputs.values()].includes(net));
  if (missing.length > 0 && !outputs)
    throw new Refusal(
      `The circuit has no partner for ${listed(missing.map(quoted))}. Map it, or allow logic at the outputs.`,
    );
  return [...(outputs && nets.length > loose.length ? [{ nets: loose, outputs }] : []), { nets, outputs }];
}

export function repair(
  inspection: Inspection,
  target: InspectedCircuit,
  given: Circuit,
  options: RepairOptions,
): Repair | (Unrepairable & { summary: string }) {
  const { budget } = inspection;
  const { circuit } = target;
  requireCombinational(circuit);
  const paired = partnersOf(circuit, given, options.map ?? new Map());
  const [spec, partners] = circuit.namedPorts ? withPartnersNames(given, paired) : [given, paired];
  const [first, ...others] = waysOf(circuit, spec, partners, options.at ?? ['inputs', 'outputs']);
  const outcomes = [
    patch(circuit, spec, partners, first, budget.share(0.8)),
    ...others.flatMap(
      (places) => withinBudget(() => patch(circuit, spec, partners, places, budget.share(0.5, 10))) ?? [],
    ),
  ];
  const best = minBy(outcomes, (outcome) => ('literals' in outcome ? outcome.literals : Infinity));
  if ('input' in best) {
    const values = spec.inputs.map((net, index) => `${net}=${best.input[index]}`).join(' ');
    return {
      ...best,
      summary: `There is no repair at these places: with ${values}, no values there make ${listed(best.outputs.map(quoted))} right.`,
    };
  }
  const accepts = (after: Circuit): boolean => !verifyCircuit({ ...spec, namedPorts: false }, after, budget);
  const samePorts = (['inputs', 'outputs'] as const).every((side) => circuit[side].join(' ') === spec[side].join(' '));
  const isNewFile = !samePorts || Boolean(circuit.isSpecification) || Boolean(circuit.dontCares?.length);
  const { literals, patched } = best;
  return {
    text: isNewFile
      ? checkedBlif(inspection, best.circuit, accepts)
      : checkedCircuitRewrite(inspection, target, best.circuit, accepts),
    isNewFile,
    literals,
    patched,
    summary:
      patched.length > 0
        ? `Added ${counted(literals, 'literal')}, which ${literals === 1 ? 'drives' : 'drive'} ${listed(patched.map(quoted), 12)}.`
        : 'The circuit needs no new logic.',
  };
}
