import { codesOf, type Machine } from '../../model/machine';
import { asField, NameMaker } from '../../model/name-maker';
import { tableOf } from '../../model/table';

/** A machine as a table with aligned columns. With codes it takes the form that JEDI writes. */
export function writeKiss(machine: Machine): string {
  const fields = (names: readonly string[], maker: NameMaker): string[] =>
    names.map((name) => maker.make(asField(name)));
  const ports = new NameMaker();
  const [inputs, outputs] = [fields(machine.inputs, ports), fields(machine.outputs, ports)];
  const states = fields(
    machine.states.map(({ name }) => name),
    new NameMaker(['*', '-']),
  );
  const rows = tableOf(machine).map((row) => ({
    ...row,
    present: row.from === undefined ? '*' : states[row.from],
    next: row.to.map((to) => states[to]).join(',') || '*',
  }));
  const widest = (names: readonly string[]): number => names.reduce((width, name) => Math.max(width, name.length), 0);
  const [presentWidth, nextWidth] = [widest(rows.map(({ present }) => present)), widest(rows.map(({ next }) => next))];
  const used = new Set(rows.flatMap(({ from, to }) => [from ?? [], to].flat()));
  const codes = codesOf(machine);
  const isWrapped = codes !== undefined && codes.some((code, state) => code !== states[state]);
  const names = (directive: string, list: readonly string[]): string[] =>
    list.length > 0 ? [`${directive} ${list.join(' ')}`] : [];
  const table = [
    `.i ${inputs.length}`,
    `.o ${outputs.length}`,
    ...(machine.namedPorts && !isWrapped ? [...names('.ilb', inputs), ...names('.ob', outputs)] : []),
    `.p ${rows.length}`,
    `.s ${used.size}`,
    `.r ${states[machine.starts[0]]}`,
    ...rows.map((row) =>
      `${row.inputs} ${row.present.padEnd(presentWidth)} ${row.next.padEnd(nextWidth)} ${row.outputs}`.trim(),
    ),
  ];
  if (!isWrapped) return [...table, '.e', ''].join('\n');
  const codeLines = states.flatMap((name, state) =>
    used.has(state) ? `.code ${name.padEnd(widest(states))} ${codes[state]}` : [],
  );
  const head = [`.model ${asField(machine.name)}`, ...names('.inputs', inputs), ...names('.outputs', outputs)];
  return [...head, '.start_kiss', ...table, '.end_kiss', ...codeLines, '.end', ''].join('\n');
}
