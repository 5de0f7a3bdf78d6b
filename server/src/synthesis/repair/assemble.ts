/** The last step of a repair: joins the old gates and the added ones into one circuit. */
import { type Circuit, type Gate, sortGates } from '../../model/circuit';
import { renamed } from '../../model/gates';
import { NameMaker } from '../../model/name-maker';
import { literalsOf } from '../small-solution';

export interface Repaired {
  /** With the specification's ports. */
  readonly circuit: Circuit;
  readonly literals: number;
  /** The nets that the added logic drives. */
  readonly patched: readonly string[];
}

interface Parts {
  readonly rewired: readonly Gate[];
  readonly added: readonly Gate[];
  /** The net that gives each output of the specification. */
  readonly drivers: readonly string[];
  /** The nets that are inputs of the specification. */
  readonly aliases: ReadonlyMap<string, string>;
  readonly patched: readonly string[];
}

/** Gives the ports the specification's names. An old net whose name a port takes becomes `NAME_old`. */
export function assembled(
  circuit: Circuit,
  spec: Circuit,
  { rewired, added, drivers, aliases, patched }: Parts,
): Repaired {
  const final = new Map(aliases);
  const buffers = spec.outputs.flatMap((output, index): Gate[] => {
    const driver = drivers[index];
    if (!final.has(driver)) final.set(driver, output);
    const source = final.get(driver) ?? driver;
    return source === output ? [] : [{ output, inputs: [source], cubes: ['1'], inverted: false }];
  });
  const ports = new Set([...spec.inputs, ...spec.outputs]);
  const names = new NameMaker([...ports, ...[...rewired, ...added].map(({ output }) => output)]);
  for (const { output } of [...rewired, ...added])
    if (ports.has(output) && !final.has(output)) final.set(output, names.make(`${output}_old`));
  const nameOf = (net: string): string => final.get(net) ?? net;
  const gates = sortGates([...[...rewired, ...added].map((gate) => renamed(gate, nameOf)), ...buffers]).sorted;
  return {
    circuit: {
      name: circuit.name,
      span: circuit.span,
      inputs: spec.inputs,
      outputs: spec.outputs,
      namedPorts: true,
      latches: [],
      gates,
    },
    literals: literalsOf([...added, ...buffers]),
    patched: patched.filter((net) => added.some(({ output }) => output === net)).map(nameOf),
  };
}
