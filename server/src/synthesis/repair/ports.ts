/** Pairs the ports of a circuit with those of the specification that it is to meet, which may have other ones. */
import type { Circuit } from '../../model/circuit';
import { renamed } from '../../model/gates';
import { Refusal } from '../../model/refusal';
import { quoted } from '../../model/wording';

/** For each port of the circuit that has one, its partner in the specification. */
export interface PortPartners {
  readonly inputs: ReadonlyMap<string, string>;
  readonly outputs: ReadonlyMap<string, string>;
}

/** Pairs ports as the user's map says, and the others by name; or by position, on a side where no names match. */
export function partnersOf(circuit: Circuit, spec: Circuit, map: ReadonlyMap<string, string>): PortPartners {
  for (const [ours, theirs] of map) {
    if (!(['inputs', 'outputs'] as const).some((side) => circuit[side].includes(ours) && spec[side].includes(theirs)))
      throw new Refusal(
        `${quoted(ours)} of the circuit and ${quoted(theirs)} of the specification are not two inputs or two outputs.`,
      );
  }
  const [inputs, outputs] = (['inputs', 'outputs'] as const).map((side) => {
    const given = [...map].filter(([ours, theirs]) => circuit[side].includes(ours) && spec[side].includes(theirs));
    if (side === 'outputs' && new Set(given.map(([, theirs]) => theirs)).size < given.length)
      throw new Refusal('The map pairs two outputs with the same one.');
    const ours = circuit[side].filter((net) => !given.some(([own]) => own === net));
    const theirs = spec[side].filter((net) => !given.some(([, own]) => own === net));
    const byName = circuit.namedPorts && spec.namedPorts && circuit[side].some((net) => spec[side].includes(net));
    const others = byName
      ? ours.filter((net) => theirs.includes(net)).map((net) => [net, net] as const)
      : ours.slice(0, theirs.length).map((net, index) => [net, theirs[index]] as const);
    return new Map([...given, ...others]);
  });
  return { inputs, outputs };
}

/** A table without port names takes those of the circuit, if every port has one partner. */
export function withPartnersNames(spec: Circuit, partners: PortPartners): [Circuit, PortPartners] {
  const names = new Map([...partners.inputs, ...partners.outputs].map(([ours, theirs]) => [theirs, ours]));
  const count = spec.inputs.length + spec.outputs.length;
  if (spec.namedPorts || new Set(names.values()).size < count) return [spec, partners];
  const nameOf = (net: string): string => names.get(net) ?? net;
  const [inputs, outputs] = [partners.inputs, partners.outputs].map(
    (side) => new Map([...side].map(([ours, theirs]) => [ours, nameOf(theirs)])),
  );
  const [gates, dontCares] = [spec.gates, spec.dontCares ?? []].map((own) => own.map((gate) => renamed(gate, nameOf)));
  return [
    { ...spec, inputs: spec.inputs.map(nameOf), outputs: spec.outputs.map(nameOf), gates, dontCares },
    { inputs, outputs },
  ];
}
