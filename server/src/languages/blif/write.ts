import { type Circuit, faninCone, type Gate, type Latch, sourcesOf } from '../../model/circuit';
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

/** Whether a gate's cover is empty or has a cube that tests nothing. */
export function isConstant({ cubes }: Gate): boolean {
  return cubes.length === 0 || cubes.some((cube) => !/[01]/.test(cube));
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
  const isOne = cubes.length > 0 !== inverted;
  if (isConstant(part)) return [`.names ${output}`, ...(isOne ? ['1'] : [])];
  return [...directive('.names', [...inputs, output]), ...cubes.map((cube) => `${cube} ${inverted ? 0 : 1}`)];
}

/** Other tools expect the don't cares to declare every source and sink of the logic, and to drive each sink. */
export function dontCareNetwork(circuit: Circuit): { sources: string[]; sinks: string[]; gates: Gate[] } {
  const { outputs, latches, dontCares = [] } = circuit;
  const sources = sourcesOf(circuit);
  const isSource = new Set(sources);
  const sinks = [...new Set([...outputs, ...latches.map(({ input }) => input)])].filter((net) => !isSource.has(net));
  const needed = faninCone(dontCares, sinks);
  const driven = new Set(dontCares.map(({ output }) => output));
  const never = sinks
    .filter((net) => !driven.has(net))
    .map((output) => ({ output, inputs: [], cubes: [], inverted: false }));
  return { sources, sinks, gates: [...dontCares.filter(({ output }) => needed.has(output)), ...never] };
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
  const { sources, sinks, gates: network } = dontCareNetwork(circuit);
  return [
    ...lines,
    '.exdc',
    ...directive('.inputs', sources),
    ...directive('.outputs', sinks),
    ...network.flatMap(blifLines),
    '.end',
    '',
  ].join('\n');
}
