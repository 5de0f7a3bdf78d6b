/** Converts between gates, BDDs and text, and renames the nets of gates. */
import { sumOfProducts } from '../logic/bdd/cubes';
import { type Bdd, type BddManager, FALSE, not, TRUE } from '../logic/bdd/manager';
import { support } from '../logic/bdd/measure';
import { withinBudget } from '../logic/budget';
import { getOrAdd, lazy, range } from '../logic/collections';
import type { Gate } from './circuit';
import type { NameMaker } from './name-maker';

/** A function with a longer sum of products is built from multiplexers instead. */
const MAX_CUBES = 48;

/** A gate without the inputs that none of its cubes tests. */
export function gateOf(output: string, inputs: readonly string[], cubes: readonly string[], inverted = false): Gate {
  const used = range(inputs.length).filter((input) => cubes.some((cube) => cube[input] !== '-'));
  return {
    output,
    inputs: used.map((input) => inputs[input]),
    cubes: cubes.map((cube) => used.map((input) => cube[input]).join('')),
    inverted,
  };
}

export function gateLiterals({ cubes }: Gate): number {
  return cubes.join('').replaceAll('-', '').length;
}

/** One gate for a function between two bounds, in the phase that takes fewer literals, if a short one exists. */
export function singleGate(
  bdd: BddManager,
  lower: Bdd,
  upper: Bdd,
  output: string,
  netOf: (variable: number) => string,
): Gate | undefined {
  const variables = support(bdd, [lower, upper]);
  const phases = [false, true].flatMap((inverted) => {
    const [from, to] = inverted ? [not(upper), not(lower)] : [lower, upper];
    const cubes = withinBudget(() => sumOfProducts(bdd, from, to, bdd.variableCount, MAX_CUBES));
    const narrow = cubes?.map((cube) => variables.map((variable) => cube[variable]).join(''));
    return narrow ? gateOf(output, variables.map(netOf), narrow, inverted) : [];
  });
  bdd.budget.check();

  return phases.sort((a, b) => gateLiterals(a) - gateLiterals(b)).at(0);
}

/** Gates for a function that is 1 on `lower` and 0 outside `upper`. The last of them drives `output`. */
export function gatesFor(
  bdd: BddManager,
  lower: Bdd,
  upper: Bdd,
  output: string,
  netOf: (variable: number) => string,
  names: NameMaker,
): Gate[] {
  const single = singleGate(bdd, lower, upper, output, netOf);
  if (single) return [single];
  const gates: Gate[] = [];
  const nets = new Map<Bdd, string>();
  const build = (node: Bdd): string =>
    getOrAdd(nets, node, () => {
      const branches = [bdd.low(node), bdd.high(node)];
      const inputs = [
        netOf(bdd.topVariable(node)),
        ...new Set(branches.filter((branch) => branch > TRUE).map((branch) => build(branch & ~1))),
      ];
      const cubes = branches.flatMap((branch, value) => {
        const literal = (net: string): string =>
          branch > TRUE && net === build(branch & ~1) ? `${1 - (branch & 1)}` : '-';
        return branch === FALSE ? [] : `${value}${inputs.slice(1).map(literal).join('')}`;
      });
      gates.push({ output: names.make(`${output}_part`), inputs, cubes, inverted: false });
      return gates[gates.length - 1].output;
    });
  const f = bdd.restrict(lower, bdd.or(lower, not(upper)));
  const root = build(f & ~1);
  return [...gates, { output, inputs: [root], cubes: [f & 1 ? '0' : '1'], inverted: false }];
}

/** A gate's function as people write it. */
export function gateText({ inputs, cubes, inverted }: Gate): string {
  const products = cubes.map(
    (cube) =>
      inputs
        .flatMap((net, input) => (cube[input] === '-' ? [] : cube[input] === '1' ? net : `not ${net}`))
        .join(' and ') || '1',
  );
  const text = products.join(' or ') || '0';
  if (!inverted) return text;
  return text === '0' ? '1' : text === '1' ? '0' : `not (${text})`;
}

/** A gate's function, given those of its inputs. */
export function gateFunction(bdd: BddManager, { cubes, inverted }: Gate, inputs: readonly Bdd[]): Bdd {
  const products = cubes.map((cube) =>
    inputs.reduceRight(
      (all, input, position) =>
        cube[position] === '-' ? all : bdd.and(all, cube[position] === '1' ? input : not(input)),
      TRUE,
    ),
  );
  return inverted ? not(bdd.any(products)) : bdd.any(products);
}

/** The function of any net of some gates in order, over those of the sources. It works them out on first use. */
export function netFunctions(
  bdd: BddManager,
  gates: readonly Gate[],
  sources: ReadonlyMap<string, Bdd>,
): (net: string) => Bdd {
  const functions = lazy(() => {
    const known = new Map(sources);
    for (const gate of gates)
      known.set(
        gate.output,
        gateFunction(
          bdd,
          gate,
          gate.inputs.map((net) => known.get(net) ?? FALSE),
        ),
      );
    return known;
  });
  return (net) => functions().get(net) ?? FALSE;
}

/** The same object where no name changes. */
export function renamed(gate: Gate, inputOf: (net: string) => string, outputOf = inputOf): Gate {
  const [output, inputs] = [outputOf(gate.output), gate.inputs.map(inputOf)];
  return output === gate.output && inputs.every((net, index) => net === gate.inputs[index])
    ? gate
    : { ...gate, output, inputs };
}

/** The gates with a new name from `nameFor` for each net that they drive and that is not among the `old` ones. */
export function withFreshNames(
  gates: readonly Gate[],
  old: ReadonlySet<string>,
  nameFor: (net: string) => string,
): Gate[] {
  const fresh = new Map(gates.filter(({ output }) => !old.has(output)).map(({ output }) => [output, nameFor(output)]));
  return gates.map((gate) => renamed(gate, (net) => fresh.get(net) ?? net));
}
