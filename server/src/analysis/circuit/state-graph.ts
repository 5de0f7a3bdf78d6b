/** Turns a small circuit into a machine with explicit states. */
import { type Bdd, BddManager, FALSE, not, TRUE } from '../../logic/bdd/manager';
import type { Budget } from '../../logic/budget';
import { getOrAdd } from '../../logic/collections';
import { type Circuit, dataInputs } from '../../model/circuit';
import { netFunctions } from '../../model/gates';
import type { Machine, State } from '../../model/machine';
import { Refusal } from '../../model/refusal';
import { figure } from '../../model/wording';

export const MAX_ENUMERATED_STATES = 10_000;

/** The reachable states of a circuit one by one, each named by its latches' values. */
export function stateGraph(circuit: Circuit, maxStates: number, budget: Budget): Machine {
  const { name, span, latches, outputs, namedPorts } = circuit;
  const bdd = new BddManager(budget);
  const inputs = dataInputs(circuit);
  const variables = inputs.map((net, index) => [net, bdd.variable(index)] as const);
  const indexes = new Map<string, number>();
  /** Splits the inputs by the values of some functions. */
  const split = (functions: readonly (Bdd | undefined)[]): { code: string; guard: Bdd }[] =>
    functions.reduce(
      (parts, f) => {
        const finer = parts.flatMap(({ code, guard }) =>
          [0, 1].map((value) => ({
            code: `${code}${value}`,
            guard: f === undefined ? guard : bdd.and(guard, value ? f : not(f)),
          })),
        );
        const possible = finer.filter(({ guard }) => guard !== FALSE);
        if (Math.max(possible.length, indexes.size) > maxStates)
          throw new Refusal(`The circuit has more than ${figure(maxStates)} reachable states.`);
        return possible;
      },
      [{ code: '', guard: TRUE }],
    );
  const indexOf = (code: string): number => getOrAdd(indexes, code, () => indexes.size);
  const starts = split(latches.map(({ initial }) => (initial === undefined ? undefined : initial ? TRUE : FALSE))).map(
    ({ code }) => indexOf(code),
  );
  const states: State[] = [];
  for (const code of indexes.keys()) {
    budget.check();
    const sources = new Map([
      ...variables,
      ...latches.map(({ output }, index) => [output, code[index] === '1' ? TRUE : FALSE] as const),
    ]);
    const [valueOf, isOpen] = [circuit.gates, circuit.isSpecification ? (circuit.dontCares ?? []) : []].map((gates) =>
      netFunctions(bdd, gates, sources),
    );
    const specified = (net: string, f: Bdd): Bdd => (sources.has(net) ? f : bdd.and(f, not(isOpen(net))));
    const arcs = split(latches.map(({ input }) => valueOf(input))).map(({ code: next, guard }) => ({
      to: indexOf(next),
      guard,
      span,
    }));
    const [on, off] = [
      outputs.map((net) => specified(net, valueOf(net))),
      outputs.map((net) => specified(net, not(valueOf(net)))),
    ];
    states.push({ name: code || 'only', span, mentions: [], code: code || undefined, arcs, on, off, uncertain: false });
  }
  return { name, span, bdd, inputs, outputs, namedPorts, states, starts };
}
