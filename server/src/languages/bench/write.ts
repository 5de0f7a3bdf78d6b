import { getOrAdd } from '../../logic/collections';
import { type Circuit, dataInputs, type Gate, type Latch, netsOf } from '../../model/circuit';
import { NameMaker } from '../../model/name-maker';
import { Refusal } from '../../model/refusal';
import { quoted } from '../../model/wording';

/**
 * A gate or a latch in the format's plain gates, with new nets where it takes several. Few tools know ABC's `DFF1`, so
 * it is written only into a file that has one.
 */
export function benchLines(part: Gate | Latch, names: NameMaker, hasDff1 = false): string[] {
  const { output } = part;
  const lines: string[] = [];
  const add = (net: string, type: string, operands: readonly string[]): string => {
    lines.push(`${net} = ${type}(${operands.join(', ')})`);
    return net;
  };
  if ('input' in part) {
    if (part.initial === undefined)
      throw new Refusal(`The latch ${quoted(output)} has no initial value, and in a bench file all start at 0.`);
    // A flip-flop that starts at 1 is one that starts at 0 between two inverters.
    if (part.initial && !hasDff1)
      add(output, 'NOT', [
        add(names.make(`${output}_inverse`), 'DFF', [add(names.make(`${output}_next`), 'NOT', [part.input])]),
      ]);
    else add(output, part.initial ? 'DFF1' : 'DFF', [part.input]);
    return lines;
  }
  const { inputs, cubes, inverted } = part;
  const isOne = cubes.some((cube) => !/[01]/.test(cube));
  if (cubes.length === 0 || isOne) return [`${output} = ${isOne === inverted ? 'gnd' : 'vdd'}`];
  const inverses = new Map<string, string>();
  const product = (cube: string, net: () => string, negated: boolean): string => {
    const tested = inputs
      .map((input, position) => ({ input, value: cube[position] }))
      .filter(({ value }) => value !== '-');
    const operands = tested.map(({ input }) => input);
    if (tested.length === 1) return add(net(), (tested[0].value === '1') === negated ? 'NOT' : 'BUFF', operands);
    if (tested.every(({ value }) => value === '0')) return add(net(), negated ? 'OR' : 'NOR', operands);
    const literals = tested.map(({ input, value }) =>
      value === '1' ? input : getOrAdd(inverses, input, () => add(names.make(`${output}_not`), 'NOT', [input])),
    );
    return add(net(), negated ? 'NAND' : 'AND', literals);
  };
  if (cubes.length === 1) product(cubes[0], () => output, inverted);
  else {
    const terms = cubes.map((cube) =>
      /^-*1-*$/.test(cube) ? inputs[cube.indexOf('1')] : product(cube, () => names.make(`${output}_term`), false),
    );
    add(output, inverted ? 'NOR' : 'OR', terms);
  }
  return lines;
}

export function writeBench(circuit: Circuit): string {
  const unwritable = netsOf(circuit).find((net) => /[(),=]/.test(net));
  if (unwritable) throw new Refusal(`The name ${quoted(unwritable)} cannot stand in a bench file.`);
  const names = new NameMaker(netsOf(circuit));
  const ports = [
    ...dataInputs(circuit).map((net) => `INPUT(${net})`),
    ...circuit.outputs.map((net) => `OUTPUT(${net})`),
  ];
  return [...ports, '', ...[...circuit.latches, ...circuit.gates].flatMap((part) => benchLines(part, names)), ''].join(
    '\n',
  );
}
