/** Repair by Boolean unification: the old gates stay, and logic is added around them. */
import { partialFunction } from '../../analysis/circuit/partial-function';
import { pickMinterm } from '../../logic/bdd/cubes';
import { type Bdd, FALSE } from '../../logic/bdd/manager';
import type { Budget } from '../../logic/budget';
import { range, unique } from '../../logic/collections';
import { unsolvable } from '../../logic/unify';
import { type Circuit, faninCone, netsOf } from '../../model/circuit';
import { netFunctions, renamed, withFreshNames } from '../../model/gates';
import { NameMaker } from '../../model/name-maker';
import { multiLevel } from '../relation';
import { type ExistingNet, smallSolution, type Unknown } from '../small-solution';
import { assembled, type Repaired } from './assemble';
import type { PortPartners } from './ports';

/** With more outputs than this, the logic behind one reads only that one and the inputs. */
const MAX_SIGNALS = 12;

/** Where logic may be added: in front of the readers of some nets, which may be inputs, and behind the outputs. */
export interface PatchPoints {
  readonly nets: readonly string[];
  readonly outputs: boolean;
}

/** An input of the specification under which some outputs are wrong whatever the added logic does. */
export interface Unrepairable {
  readonly input: string;
  readonly outputs: readonly string[];
}

/**
 * Adds logic so that a circuit meets a specification (Kukimoto and Fujita, section 3.1). The values at the nets are the
 * unknowns of an equation which says that no output is wrong. Outputs that they cannot put right get logic of their own.
 */
export function patch(
  circuit: Circuit,
  spec: Circuit,
  partners: PortPartners,
  places: PatchPoints,
  budget: Budget,
): Repaired | Unrepairable {
  const { bdd, outputs: wanted } = partialFunction(spec, budget);
  // Until the end every net has a name that is sure to be free.
  const names = new NameMaker([...netsOf(circuit), ...netsOf(spec)]);
  const [inputs, outputs] = [spec.inputs, spec.outputs].map((ports) => ports.map((net) => names.make(`${net}_port`)));
  const portOf = (net: string): number => spec.inputs.indexOf(partners.inputs.get(net) ?? ' ');
  let variables = inputs.length;
  const signalOf = (net: string, value: Bdd): ExistingNet => ({ net, value, variable: variables++ });
  const evaluate = (forced: readonly Bdd[]): ((net: string) => Bdd) => {
    const values = new Map(
      circuit.inputs.filter((net) => portOf(net) >= 0).map((net) => [net, bdd.variable(portOf(net))]),
    );
    forced.forEach((value, index) => values.set(places.nets[index], value));
    const unforced = circuit.gates.filter(({ output }) => !values.has(output));
    return netFunctions(bdd, unforced, values);
  };

  const before = evaluate([]);
  const unknowns = places.nets.map((net): Unknown => {
    const cone = faninCone(circuit.gates, [net]);
    // A net behind another place changes with it, so its old function cannot be had.
    const isIntact = circuit.inputs.includes(net)
      ? portOf(net) >= 0
      : !places.nets.some((other) => other !== net && cone.has(other));
    return {
      net: names.make(`${net}_new`),
      variable: variables++,
      current: isIntact ? signalOf(net, before(net)) : undefined,
    };
  });
  const sources = spec.outputs.map((net) => [...partners.outputs].find(([, theirs]) => theirs === net)?.[0]);
  const wrong = (value: Bdd, output: number): Bdd => bdd.ite(value, wanted[output].off, wanted[output].on);
  const unknownVariables = unknowns.map(({ variable }) => variable);
  const open = evaluate(unknownVariables.map((variable) => bdd.variable(variable)));
  let failure = FALSE;
  for (const [output, source] of sources.entries()) {
    if (source === undefined) continue;
    const widened = bdd.or(failure, wrong(open(source), output));
    const hopeless = unsolvable(bdd, widened, unknownVariables);
    if (hopeless === FALSE) failure = widened;
    else if (!places.outputs) {
      const alone = unsolvable(bdd, wrong(open(source), output), unknownVariables);
      const involved = alone === FALSE ? spec.outputs.slice(0, output + 1) : [spec.outputs[output]];
      return { input: pickMinterm(bdd, alone === FALSE ? hopeless : alone, inputs.length), outputs: involved };
    }
  }
  const intact = unknowns.flatMap(({ current }) => (current && !circuit.inputs.includes(current.net) ? current : []));
  const inner = smallSolution({ bdd, inputs, failure, unknowns, signals: intact }, names);
  const driven = new Set(inner.gates.map(({ output }) => output));
  const cuts = new Map(
    places.nets.map((net, index) => [net, unknowns[index].net] as const).filter(([, own]) => driven.has(own)),
  );
  const seen = (net: string): string => cuts.get(net) ?? net;

  const after = evaluate(inner.values);
  const signals = unique(circuit.outputs).map((net) => signalOf(seen(net), after(net)));
  const outer = range(outputs.length).flatMap((output) => {
    const current = signals.find(({ net }) => net === seen(sources[output] ?? ' '));
    const unknown = { net: outputs[output], variable: variables, current };
    if (current && wrong(current.value, output) === FALSE) return [];
    return smallSolution(
      {
        bdd,
        inputs,
        failure: wrong(bdd.variable(variables), output),
        unknowns: [unknown],
        signals: signals.length <= MAX_SIGNALS ? signals : [],
      },
      names,
    ).gates;
  });

  // The two parts are simplified apart, since the second reads what the first drives.
  const added = [inner.gates, outer].flatMap((gates) => {
    const own = new Set(gates.map(({ output }) => output));
    const read = unique(gates.flatMap((gate) => gate.inputs)).filter((net) => !own.has(net));
    const part = {
      ...circuit,
      inputs: read,
      outputs: [...cuts.values(), ...outputs].filter((net) => own.has(net)),
      gates,
      dontCares: undefined,
    };
    return withFreshNames(multiLevel(part, budget.share(0.3)), own, () => names.make('patch'));
  });
  const rewired = circuit.gates.map((gate) => renamed(gate, seen, (net) => net));
  const drivers = outputs.map((net, output) =>
    added.some((gate) => gate.output === net) ? net : seen(sources[output] ?? ''),
  );
  const aliases = new Map([...inputs.map((net, index) => [net, spec.inputs[index]] as const), ...partners.inputs]);
  return assembled(circuit, spec, { rewired, added, drivers, aliases, patched: [...cuts.values(), ...outputs] });
}
