/** Observability don't cares: when a gate's value can be seen, and which of its wires are therefore redundant. */
import { type Bdd, type BddManager, FALSE, not, TRUE } from '../../logic/bdd/manager';
import { getOrAdd, groupBy } from '../../logic/collections';
import { type Circuit, type Gate, readersOf, sourcesOf } from '../../model/circuit';
import { gateFunction, netFunctions } from '../../model/gates';
import { caredSinks, type CareSets } from './care-sets';

/** An input of a gate that can be tied to a constant. */
export interface RedundantWire {
  readonly gate: Gate;
  readonly net: string;
  readonly value: boolean;
}

/** When the value of each gate of a circuit matters, over its inputs and latches. */
export class Observability {
  readonly bdd: BddManager;
  readonly functionOf: (net: string) => Bdd;
  private readonly sinks: Map<string, { care: Bdd }[]>;
  private readonly readers: Map<string, Gate[]>;
  private readonly known = new Map<string, Bdd>();

  constructor(
    private readonly circuit: Circuit,
    care: CareSets,
  ) {
    const { bdd, inputs, present } = care.space;
    const sources = sourcesOf(circuit);
    const variables = new Map(
      [...inputs, ...present].map((variable, index) => [sources[index], bdd.variable(variable)]),
    );
    this.bdd = bdd;
    this.functionOf = netFunctions(bdd, circuit.gates, variables);
    this.sinks = groupBy(caredSinks(circuit, care), ({ net }) => net);
    this.readers = readersOf(circuit.gates);
  }

  /** Where the opposite value of a gate's net would show at a sink that matters. */
  careOf(net: string): Bdd {
    return getOrAdd(this.known, net, () => {
      const readers = this.readers.get(net) ?? [];
      const flipped = new Map([[net, not(this.functionOf(net))]]);
      const known = readers.length === 1 && !this.sinks.has(net) ? this.known.get(readers[0].output) : undefined;
      return known === undefined ? this.effectOf(flipped) : this.bdd.and(known, this.change(readers[0], flipped));
    });
  }

  /** Where it would show if some nets had other functions. */
  effectOf(forced: ReadonlyMap<string, Bdd>): Bdd {
    const { bdd } = this;
    const changed = new Map(forced);
    for (const gate of this.circuit.gates) {
      if (changed.has(gate.output) || !gate.inputs.some((net) => changed.has(net))) continue;
      const f = this.evaluate(gate, changed);
      if (f !== this.functionOf(gate.output)) changed.set(gate.output, f);
    }
    return bdd.any(
      [...changed].flatMap(([net, f]) =>
        (this.sinks.get(net) ?? []).map(({ care }) => bdd.and(care, bdd.xor(f, this.functionOf(net)))),
      ),
    );
  }

  /** At most one wire of each gate. Each is redundant by itself, but removing one may make another necessary. */
  *redundantWires(): Generator<RedundantWire> {
    for (const gate of this.circuit.gates.toReversed()) {
      this.bdd.budget.check();
      const care = this.careOf(gate.output);
      // A gate that never matters is passed over: the wire that hides it is the one to report.
      if (care === FALSE || gate.inputs.length < 2) continue;
      const wire = gate.inputs
        .filter((_, input) => gate.cubes.some((cube) => cube[input] !== '-'))
        .flatMap((net) => [false, true].map((value) => ({ gate, net, value })))
        .find(
          ({ net, value }) => !this.bdd.intersects(care, this.change(gate, new Map([[net, value ? TRUE : FALSE]]))),
        );
      if (wire) yield wire;
    }
  }

  private evaluate(gate: Gate, changed: ReadonlyMap<string, Bdd>): Bdd {
    return gateFunction(
      this.bdd,
      gate,
      gate.inputs.map((net) => changed.get(net) ?? this.functionOf(net)),
    );
  }

  private change(gate: Gate, changed: ReadonlyMap<string, Bdd>): Bdd {
    return this.bdd.xor(this.functionOf(gate.output), this.evaluate(gate, changed));
  }
}
