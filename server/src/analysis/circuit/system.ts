/** Lowers a circuit of named nets to an and-inverter graph with latches. */
import { Aig, type Literal } from '../../logic/aig';
import { type Circuit, type Gate, sourcesOf } from '../../model/circuit';

export interface AigLatch {
  /** The leaf that holds its value. */
  readonly value: Literal;
  readonly next: Literal;
  readonly initial: boolean | undefined;
  /** Registers of one name are likely to move together, so their variables are put side by side. */
  readonly name: string;
}

/** A circuit as a graph, without names or places: the form that the symbolic analyses work on. */
export interface System {
  readonly aig: Aig;
  readonly inputs: readonly Literal[];
  readonly registers: readonly AigLatch[];
  readonly outputs: readonly Literal[];
}

function gateLiteral(aig: Aig, { cubes, inverted }: Gate, inputs: readonly Literal[]): Literal {
  const products = cubes.map((cube) =>
    aig.all(
      inputs.flatMap((input, position) => (cube[position] === '-' ? [] : input ^ (cube[position] === '0' ? 1 : 0))),
    ),
  );
  return aig.any(products) ^ (inverted ? 1 : 0);
}

/** Adds gates to a graph, and returns the literal of any net. A net that is among the `leaves` is cut there. */
function addGates(aig: Aig, gates: readonly Gate[], leaves: ReadonlyMap<string, Literal>): (net: string) => Literal {
  const literals = new Map(leaves);
  const literalOf = (net: string): Literal => literals.get(net) ?? 0;
  for (const gate of gates) {
    if (!leaves.has(gate.output)) literals.set(gate.output, gateLiteral(aig, gate, gate.inputs.map(literalOf)));
  }
  return literalOf;
}

export interface CircuitSystem extends System {
  readonly literalOf: (net: string) => Literal;
  /** For each output, when it does not matter. */
  readonly dontCares: readonly Literal[];
}

/** The circuit as a system: by itself, or added to a graph whose leaves stand for some of its nets. */
export function systemOf(
  circuit: Circuit,
  aig = new Aig(),
  given: ReadonlyMap<string, Literal> = new Map(),
): CircuitSystem {
  const sources = sourcesOf(circuit);
  const leaves = new Map([...sources.map((net) => [net, given.get(net) ?? aig.leaf()] as const), ...given]);
  const literalOf = addGates(aig, circuit.gates, leaves);
  const dontCareOf = addGates(aig, circuit.dontCares ?? [], leaves);
  return {
    aig,
    inputs: circuit.inputs.map(literalOf),
    registers: circuit.latches.map(({ input, output, initial }) => ({
      value: literalOf(output),
      next: literalOf(input),
      initial,
      name: output,
    })),
    outputs: circuit.outputs.map(literalOf),
    dontCares: circuit.outputs.map((net) => (leaves.has(net) ? 0 : dontCareOf(net))),
    literalOf,
  };
}
