import type { CareSets } from '../../analysis/circuit/care-sets';
import { Observability } from '../../analysis/circuit/observability';
import { imageByRange } from '../../analysis/circuit/range';
import { type Bdd, BddManager, not } from '../../logic/bdd/manager';
import { type Budget, withinBudget } from '../../logic/budget';
import { unique } from '../../logic/collections';
import { type Circuit, faninCone, type Gate, netsOf, readersOf, tidied } from '../../model/circuit';
import { gateFunction } from '../../model/gates';
import { NameMaker } from '../../model/name-maker';
import { literalsOf, smallSolution } from '../small-solution';

const MAX_INPUTS = 7;
const MAX_PAIRS = 400;
/** The BDD nodes that the step may make. */
const MAX_NEW_NODES = 150_000;

/**
 * Simplifies two gates together (Kukimoto and Fujita, section 3.2). Where changing both cannot be seen although
 * changing either can, they have a freedom that no don't care of a single net expresses.
 */
export function simplifyPairs(circuit: Circuit, care: CareSets, budget: Budget): Circuit {
  let best = circuit;
  const { bdd } = care.space;
  const search = (): void => {
    for (let smaller = withBetterPair(best, care); smaller; smaller = withBetterPair(best, care)) best = smaller;
  };
  withinBudget(() => bdd.within(budget, () => bdd.withRoom(MAX_NEW_NODES, search)));
  return best;
}

/** The gates that read one net, or that one gate reads. */
function neighbours({ gates }: Circuit): (readonly [Gate, Gate])[] {
  const drivers = new Map(gates.map((gate) => [gate.output, gate]));

  const groups = [
    ...gates.map(({ inputs }) => inputs.flatMap((net) => drivers.get(net) ?? [])),
    ...readersOf(gates).values(),
  ];
  const pairs = groups.flatMap((group) =>
    group.flatMap((a, index) => group.slice(0, index).map((b) => [a, b] as const)),
  );
  return [
    ...new Map(
      pairs.map((pair) => [
        pair
          .map(({ output }) => output)
          .sort()
          .join(' '),
        pair,
      ]),
    ).values(),
  ]
    .filter(([a, b]) => a !== b && unique([...a.inputs, ...b.inputs]).length <= MAX_INPUTS)
    .slice(0, MAX_PAIRS);
}

function withBetterPair(circuit: Circuit, care: CareSets): Circuit | undefined {
  const observability = new Observability(circuit, care);
  const { bdd, functionOf } = observability;
  for (const pair of neighbours(circuit)) {
    const nets = pair.map(({ output }) => output);
    const inputs = unique(pair.flatMap((gate) => gate.inputs));
    const cone = faninCone(circuit.gates, inputs);
    if (nets.some((net) => cone.has(net))) continue;
    const [first, second] = nets.map((net) => observability.careOf(net));
    const both = observability.effectOf(new Map(nets.map((net) => [net, not(functionOf(net))])));
    if (bdd.implies(bdd.or(first, second), both)) continue;

    const local = new BddManager(bdd.budget);
    const atInputs = (set: Bdd): Bdd => imageByRange(bdd, inputs.map(functionOf), set, local);
    const unknowns = nets.map((net, index) => ({ net, variable: inputs.length + index }));
    const [x, y] = pair.map((gate, index) =>
      local.xor(
        local.variable(unknowns[index].variable),
        gateFunction(
          local,
          gate,
          gate.inputs.map((net) => local.variable(inputs.indexOf(net))),
        ),
      ),
    );
    const failure = local.ite(x, local.ite(y, atInputs(both), atInputs(first)), local.and(y, atInputs(second)));
    const { gates } = smallSolution({ bdd: local, inputs, failure, unknowns }, new NameMaker(netsOf(circuit)));
    const changed = tidied(circuit, {
      ...circuit,
      gates: [...circuit.gates.filter((gate) => !pair.includes(gate)), ...gates],
    });
    if (literalsOf(changed.gates) < literalsOf(circuit.gates)) return changed;
  }
  return undefined;
}
