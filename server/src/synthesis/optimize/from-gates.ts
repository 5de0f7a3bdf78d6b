import { Aig, type Literal } from '../../logic/aig';
import type { Budget } from '../../logic/budget';
import { extractDivisors } from '../../logic/cover/extract';
import { factor, type Factored, sopOf } from '../../logic/cover/factor';
import { type Circuit, sourcesOf } from '../../model/circuit';
import type { NamedGraph } from './network';

/** A circuit's gates as a graph, with their shared divisors extracted and each gate factored. */
export function graphFromGates(
  { inputs, latches, gates }: Circuit,
  sinks: readonly string[],
  budget: Budget,
): NamedGraph {
  const aig = new Aig();
  const sources = sourcesOf({ inputs, latches });
  const variableOf = new Map(
    [...sources, ...gates.map(({ output }) => output)].map((net, variable) => [net, variable]),
  );
  const sums = gates.map((gate) => {
    const cubes = sopOf(
      gate.cubes,
      gate.inputs.map((net) => variableOf.get(net) ?? 0),
    );
    // A gate may read one net twice.
    const products = cubes
      .map((cube) => [...new Set(cube)])
      .filter((cube) => !cube.some((literal) => cube.includes(literal ^ 1)));
    return [...new Map(products.map((cube) => [cube.join(), cube])).values()];
  });
  const extracted = extractDivisors(sums, sources.length + gates.length, budget);
  const literals: (Literal | undefined)[] = sources.map(() => aig.leaf());
  const literalOf = (variable: number): Literal => {
    const index = variable - sources.length;
    return (literals[variable] ??= build(factor(extracted[index])) ^ Number(gates.at(index)?.inverted ?? false));
  };
  const build = (form: Factored): Literal => {
    if (typeof form === 'number') return literalOf(form >> 1) ^ (form & 1);
    return form.isProduct ? aig.all(form.parts.map(build)) : aig.any(form.parts.map(build));
  };
  const names = new Map([...variableOf].map(([net, variable]) => [net, literalOf(variable)]));
  return { aig, sinks: sinks.map((net) => names.get(net) ?? 0), names: new Map([...names].slice(sources.length)) };
}
