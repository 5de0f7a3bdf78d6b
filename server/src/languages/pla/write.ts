import { sumOfProducts } from '../../logic/bdd/cubes';
import { BddManager } from '../../logic/bdd/manager';
import type { Budget } from '../../logic/budget';
import { getOrAdd } from '../../logic/collections';
import { type Circuit, dataInputs, type Gate } from '../../model/circuit';
import { netFunctions } from '../../model/gates';
import { NameMaker } from '../../model/name-maker';

const MAX_CUBES = 200_000;

/** The cubes of a net over the sources: a gate's own if it is a plain sum over them, and else those of its function. */
function flattener(
  gates: readonly Gate[],
  sources: readonly string[],
  budget: Budget,
): (net: string) => readonly string[] {
  const bdd = new BddManager(budget);
  const functionOf = netFunctions(bdd, gates, new Map(sources.map((net, index) => [net, bdd.variable(index)])));
  const drivers = new Map(gates.map((gate) => [gate.output, gate]));
  const flatten = (net: string): readonly string[] => {
    const gate = drivers.get(net);
    if (gate?.inverted === false && gate.inputs.length === 1 && gate.cubes.join() === '1')
      return flatten(gate.inputs[0]);
    const columns = sources.map((source) => gate?.inputs.indexOf(source) ?? -1);
    if (gate?.inverted === false && columns.filter((column) => column >= 0).length === gate.inputs.length) {
      return gate.cubes.map((cube) => columns.map((column) => cube[column] ?? '-').join(''));
    }
    const f = functionOf(net);
    return sumOfProducts(bdd, f, f, sources.length, MAX_CUBES);
  };
  return flatten;
}

/** The logic of a circuit in two levels. The latches become further inputs, and their next values the first outputs. */
export function writePla(circuit: Circuit, budget: Budget): string {
  const { latches, gates, dontCares = [] } = circuit;
  const sources = [...dataInputs(circuit), ...latches.map(({ output }) => output)];
  const sinks = [...latches.map(({ input }) => input), ...circuit.outputs];
  const rows = new Map<string, string[]>();
  const open = new Set(dontCares.map(({ output }) => output));
  for (const [value, cubesOf] of [
    ['1', flattener(gates, sources, budget)],
    ['-', flattener(dontCares, sources, budget)],
  ] as const) {
    sinks.forEach((net, column) => {
      if (value === '-' && !open.has(net)) return;
      for (const cube of cubesOf(net)) getOrAdd(rows, cube, () => sinks.map(() => '0'))[column] = value;
    });
  }
  const names = new NameMaker(sources);
  const labels = circuit.namedPorts
    ? [`.ilb ${sources.join(' ')}`, `.ob ${sinks.map((net) => names.make(net)).join(' ')}`]
    : [];
  const body = [...rows].map(([cube, outputs]) => `${cube} ${outputs.join('')}`);
  return [`.i ${sources.length}`, `.o ${sinks.length}`, ...labels, `.p ${rows.size}`, ...body, '.e', ''].join('\n');
}
