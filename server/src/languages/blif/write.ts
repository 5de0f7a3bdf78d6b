import { type Circuit, type Gate, type Latch, sourcesOf } from '../../model/circuit';
import { asField } from '../../model/name-maker';

const LINE_WIDTH = 110;

/** A directive with its fields, continued over several lines where it is long. */
export function directive(name: string, fields: readonly string[]): string[] {
  const lines = [name];
  for (const field of fields) {
    if (lines[lines.length - 1].length + field.length > LINE_WIDTH)
      lines.splice(-1, 1, `${lines[lines.length - 1]} \\`, '');
    lines[lines.length - 1] += ` ${field}`;
  }
  return lines;
}

export function blifLines(part: Gate | Latch): string[] {
  if ('input' in part) {
    const { input, output, clock, initial } = part;
    return directive('.latch', [
      input,
      output,
      ...(clock ? [clock.kind, clock.net ?? 'NIL'] : []),
      initial === undefined ? '3' : `${Number(initial)}`,
    ]);
  }
  const { inputs, output, cubes, inverted } = part;
  // BLIF cannot say that nothing is 0, and ABC rejects a constant with inputs.
  const isOne = cubes.some((cube) => !/[01]/.test(cube));
  if (cubes.length === 0 || isOne) return [`.names ${output}`, ...(isOne === inverted ? [] : ['1'])];
  return [...directive('.names', [...inputs, output]), ...cubes.map((cube) => `${cube} ${inverted ? 0 : 1}`)];
}

export function writeBlif(circuit: Circuit): string {
  const { name, inputs, outputs, latches, gates, dontCares } = circuit;
  // An empty list is written too, since without one the ports would be inferred.
  const lines = [
    `.model ${asField(name)}`,
    ...directive('.inputs', inputs),
    ...directive('.outputs', outputs),
    ...[...latches, ...gates].flatMap(blifLines),
  ];
  if (!dontCares?.length) return [...lines, '.end', ''].join('\n');
  // Other tools expect the don't cares to declare every source and sink of the logic, and to drive each sink.
  const sources = sourcesOf(circuit);
  const isSource = new Set(sources);
  const sinks = [...new Set([...outputs, ...latches.map(({ input }) => input)])].filter((net) => !isSource.has(net));
  const driven = new Set(dontCares.map(({ output }) => output));
  const never = sinks
    .filter((net) => !driven.has(net))
    .map((output) => ({ output, inputs: [], cubes: [], inverted: false }));
  return [
    ...lines,
    '.exdc',
    ...directive('.inputs', sources),
    ...directive('.outputs', sinks),
    ...[...dontCares, ...never].flatMap(blifLines),
    '.end',
    '',
  ].join('\n');
}
