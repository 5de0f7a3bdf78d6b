/** Gates for a solution of a Boolean equation. Repair, relations and the simplification of pairs all end here. */
import { type Interval, withFewVariables } from '../analysis/circuit/determination';
import { type Bdd, type BddManager, FALSE, not, TRUE } from '../logic/bdd/manager';
import { support } from '../logic/bdd/measure';
import { minBy, range, sum } from '../logic/collections';
import { solve, withParameter } from '../logic/unify';
import type { Gate } from '../model/circuit';
import { gatesFor, netFunctions } from '../model/gates';
import type { NameMaker } from '../model/name-maker';
import { gateSize } from './circuit-size';

/** A net that exists, with its function of the inputs and a spare variable to stand for it. */
export interface ExistingNet {
  readonly net: string;
  readonly value: Bdd;
  readonly variable: number;
}

export interface Unknown {
  readonly net: string;
  readonly variable: number;
  /** What it is now, which costs nothing to keep. */
  readonly current?: ExistingNet;
}

/** The equation `failure` = 0 over some inputs, which are the first variables, and some unknowns. */
export interface Equation {
  readonly bdd: BddManager;
  readonly inputs: readonly string[];
  readonly failure: Bdd;
  readonly unknowns: readonly Unknown[];
  /** Other nets that a solution may read. */
  readonly signals?: readonly ExistingNet[];
}

export interface Solution {
  /** No gate drives an unknown that keeps its current value. */
  readonly gates: readonly Gate[];
  readonly values: readonly Bdd[];
  readonly literals: number;
}

/** Up to this many unknowns and inputs, each parameter is also tried as every literal. */
const MAX_SUBSTITUTIONS = 48;

/**
 * A small particular solution of an equation that has one (Kukimoto and Fujita, section 4). Each parameter of the
 * general solution is left to the minimizer, and then, one after the other, replaced by a constant or a literal where
 * that makes the whole smaller.
 */
export function smallSolution(equation: Equation, names: NameMaker): Solution {
  const { bdd, inputs, unknowns } = equation;
  const literals =
    unknowns.length * inputs.length <= MAX_SUBSTITUTIONS ? inputs.map((_, input) => bdd.variable(input)) : [];
  const substitutes = [FALSE, TRUE, ...literals, ...literals.map(not)];
  const forward = range(unknowns.length);
  let best = minBy(
    [forward, forward.toReversed()].map((order) => ({
      order,
      parameters: new Map<number, Bdd>(),
      ...particular(equation, order, new Map(), names.copy()),
    })),
    (solution) => solution.literals,
  );
  if (unknowns.length > MAX_SUBSTITUTIONS / 4) return particular(equation, best.order, best.parameters, names);
  // The last unknown takes nothing from the others, so the minimizer's choice is the best.
  for (const unknown of best.order.slice(0, -1)) {
    for (const substitute of substitutes) {
      const parameters = new Map(best.parameters).set(unknown, substitute);
      const solution = particular(equation, best.order, parameters, names.copy());
      if (solution.literals < best.literals) best = { ...best, ...solution, parameters };
    }
  }
  return particular(equation, best.order, best.parameters, names);
}

function particular(
  equation: Equation,
  order: readonly number[],
  parameters: ReadonlyMap<number, Bdd>,
  names: NameMaker,
): Solution {
  const { bdd, inputs, failure, unknowns, signals = [] } = equation;
  const gates: Gate[] = [];
  const found = solve(
    bdd,
    failure,
    order.map((index) => unknowns[index].variable),
    (freedom, position) => {
      const { net, current } = unknowns[order[position]];
      const parameter = parameters.get(order[position]);
      const chosen = parameter === undefined ? undefined : withParameter(bdd, freedom, parameter);
      const interval = chosen === undefined ? freedom : { lower: chosen, upper: chosen };
      if (current && bdd.implies(interval.lower, current.value) && bdd.implies(current.value, interval.upper))
        return current.value;
      const ways = [[], ...(current ? [[current]] : []), ...(signals.length > 0 ? [signals] : [])].map((read) => ({
        read,
        gates: gatesOver(bdd, inputs, read, interval, net, names),
      }));
      const way = minBy(ways, (own) => literalsOf(own.gates));
      gates.push(...way.gates);
      const sources = [
        ...inputs.map((input, index) => [input, bdd.variable(index)] as const),
        ...way.read.map((own) => [own.net, own.value] as const),
      ];
      return netFunctions(bdd, way.gates, new Map(sources))(net);
    },
  );
  return { gates, values: unknowns.map((_, index) => found[order.indexOf(index)]), literals: literalsOf(gates) };
}

/** Gates for a function within an interval, which read the signals rather than the inputs where they can. */
function gatesOver(
  bdd: BddManager,
  inputs: readonly string[],
  signals: readonly ExistingNet[],
  interval: Interval,
  net: string,
  names: NameMaker,
): Gate[] {
  const occurs = bdd.all(signals.map(({ variable, value }) => bdd.xnor(bdd.variable(variable), value)));
  const wide = { lower: bdd.and(interval.lower, occurs), upper: bdd.or(interval.upper, not(occurs)) };
  const { lower, upper } = withFewVariables(
    bdd,
    wide,
    support(bdd, [wide.lower, wide.upper]).sort((a, b) => a - b),
  );
  return gatesFor(
    bdd,
    lower,
    upper,
    net,
    (variable) => signals.find((signal) => signal.variable === variable)?.net ?? inputs[variable],
    names,
  );
}

export function literalsOf(gates: readonly Gate[]): number {
  return sum(gates.map(gateSize));
}
