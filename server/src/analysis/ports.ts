/** Decides which ports of two designs correspond, before the designs are compared. */
import { range } from '../logic/collections';
import { Refusal } from '../model/refusal';
import { counted } from '../model/wording';

export interface Ports {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly namedPorts: boolean;
}

/** For each port of the first design, the index of its partner in the second. */
export interface PortPairing {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** Pairs ports by name where both designs use the same names, and otherwise by position. */
export function pairPorts(first: Ports, second: Ports): PortPairing {
  const pair = (side: 'input' | 'output', ours: readonly string[], theirs: readonly string[]): number[] => {
    if (ours.length !== theirs.length) {
      throw new Refusal(`The first design has ${counted(ours.length, side)} and the second has ${theirs.length}.`);
    }
    const indexOf = new Map(theirs.map((name, index) => [name, index]));
    const byName = ours.map((name) => indexOf.get(name) ?? -1);
    const usable = first.namedPorts && second.namedPorts && new Set([-1, ...byName]).size === ours.length + 1;
    return usable ? byName : range(ours.length);
  };
  return { inputs: pair('input', first.inputs, second.inputs), outputs: pair('output', first.outputs, second.outputs) };
}
