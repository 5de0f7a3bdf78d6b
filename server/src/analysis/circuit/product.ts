/** The product machine of two circuits, on which one is verified against the other. */
import { Aig, type Literal } from '../../logic/aig';
import { getOrAdd } from '../../logic/collections';
import { type Circuit, dataInputs } from '../../model/circuit';
import { pairPorts } from '../ports';
import { type AigLatch, type System, systemOf } from './system';

/** Two circuits on the same inputs. An output of the system is 1 where the second breaks what the first specifies. */
export interface Product extends System {
  /** The first circuit's inputs, which are the first of the system's. The others choose unknown initial values. */
  readonly inputNames: readonly string[];
  /** For each output: the first's value, the second's, and whether the second leaves it open. */
  readonly values: readonly (readonly [Literal, Literal, Literal])[];
}

/** The inputs of each that are not just a clock. A circuit that has lost its last latch may still list the clock. */
function comparedInputs(first: Circuit, second: Circuit): string[][] {
  const [ours, theirs] = [first, second].map(dataInputs);
  const hasSameInputs = first.inputs.toSorted().join(' ') === second.inputs.toSorted().join(' ');
  return ours.length !== theirs.length && hasSameInputs ? [[...first.inputs], [...second.inputs]] : [ours, theirs];
}

/**
 * A latch without an initial value takes a free input in the first cycle. Two such latches take the same one if they
 * have one name, or, where no names match and the counts do, one position.
 */
export function productOf(first: Circuit, second: Circuit): Product {
  const [firstInputs, secondInputs] = comparedInputs(first, second);
  const ports = pairPorts({ ...first, inputs: firstInputs }, { ...second, inputs: secondInputs });
  const aig = new Aig();
  const inputs = firstInputs.map(() => aig.leaf());
  const unknown = [first, second].map(({ latches }) =>
    latches.filter(({ initial }) => initial === undefined).map(({ output }) => output),
  );
  const byPosition = unknown[0].length === unknown[1].length && !unknown[0].some((name) => unknown[1].includes(name));
  const choices = new Map<string | number, Literal>();
  const started = aig.leaf();
  const registers: AigLatch[] = [{ value: started, next: 1, initial: false, name: '' }];

  const [a, b] = [first, second].map((circuit, side) => {
    const given = new Map<string, Literal>(circuit.inputs.map((net) => [net, 0]));
    inputs
      .slice(0, firstInputs.length)
      .forEach((input, index) => given.set(side === 0 ? firstInputs[index] : secondInputs[ports.inputs[index]], input));
    const leaves = circuit.latches.map(({ output, initial }) => {
      const leaf = aig.leaf();
      const choice =
        initial === undefined
          ? getOrAdd(choices, byPosition ? unknown[side].indexOf(output) : output, () => aig.leaf())
          : undefined;
      given.set(output, choice === undefined ? leaf : aig.or(aig.and(started, leaf), aig.and(started ^ 1, choice)));
      return leaf;
    });
    const system = systemOf(circuit, aig, given);
    registers.push(
      ...system.registers.map((register, index) => ({
        ...register,
        value: leaves[index],
        initial: register.initial ?? false,
      })),
    );
    return system;
  });
  const values = ports.outputs.map(
    (theirs, ours) => [a.outputs[ours], b.outputs[theirs], second.isSpecification ? b.dontCares[theirs] : 0] as const,
  );
  const outputs = values.map(([expected, actual, open], output) =>
    aig.and(a.dontCares[output] ^ 1, aig.or(open, aig.xor(expected, actual))),
  );
  return { aig, inputs: [...inputs, ...choices.values()], registers, outputs, inputNames: firstInputs, values };
}
