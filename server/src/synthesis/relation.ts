/** Small logic for a Boolean relation, in which an input may have several allowed outputs. */
import { reachableCare } from '../analysis/circuit/care-sets';
import { circuitFacts } from '../analysis/circuit/facts';
import { fromCube } from '../logic/bdd/cubes';
import { type Bdd, BddManager, FALSE, not } from '../logic/bdd/manager';
import { type Budget, withinBudget } from '../logic/budget';
import { minBy } from '../logic/collections';
import type { TableLine } from '../logic/cover/space';
import { type Circuit, type Gate, netsOf } from '../model/circuit';
import { netFunctions } from '../model/gates';
import { NameMaker } from '../model/name-maker';
import { simplify } from './optimize/simplify';
import { literalsOf, smallSolution } from './small-solution';

const EFFORT = 0.5;

/** A combinational circuit's gates with shared logic found, if that is smaller. */
export function multiLevel(circuit: Circuit, budget: Budget): readonly Gate[] {
  const simplified = withinBudget(() =>
    simplify(circuit, reachableCare(circuitFacts(circuit, budget)), EFFORT, budget),
  );
  return minBy([circuit.gates, (simplified ?? circuit).gates], literalsOf);
}

/** A relation as a table: an input may give the outputs of any row that it is in, and any outputs if it is in none. */
export class Relation {
  private readonly bdd: BddManager;
  private readonly failure: Bdd;

  constructor(
    private readonly ports: Circuit,
    rows: readonly TableLine[],
    budget: Budget,
  ) {
    const bdd = (this.bdd = new BddManager(budget));
    const allowed = bdd.any(rows.map(({ inputs, outputs }) => fromCube(bdd, inputs + outputs.replaceAll('~', '0'))));
    this.failure = bdd.and(bdd.any(rows.map(({ inputs }) => fromCube(bdd, inputs))), not(allowed));
  }

  circuit(): Circuit {
    const { bdd, failure, ports } = this;
    const { name, span, inputs, outputs, namedPorts } = ports;
    const unknowns = outputs.map((net, index) => ({ net, variable: inputs.length + index }));
    const { gates } = smallSolution({ bdd, inputs, failure, unknowns }, new NameMaker(netsOf(ports)));
    const circuit = { name, span, inputs, outputs, namedPorts, latches: [], gates };
    return { ...circuit, gates: multiLevel(circuit, bdd.budget.share(0.7)) };
  }

  isMetBy({ inputs, outputs, gates }: Circuit): boolean {
    const { bdd } = this;
    const functionOf = netFunctions(bdd, gates, new Map(inputs.map((net, index) => [net, bdd.variable(index)])));
    const values = [...inputs, ...outputs].map(functionOf);
    return bdd.substitution(bdd, (variable) => values[variable])(this.failure) === FALSE;
  }
}
