/** A netlist as all formats mean it, and the walks over its structure. */
import type { Cube } from '../logic/bdd/cubes';
import { closure, getOrAdd } from '../logic/collections';
import type { Span } from './text';

/** A sum of products over its inputs, or the complement of one. With no cubes the sum is 0. */
export interface Gate {
  readonly output: string;
  readonly inputs: readonly string[];
  readonly cubes: readonly Cube[];
  readonly inverted: boolean;
  /** The statement that it comes from. A gate that was made by a rewrite has none. */
  readonly span?: Span;
}

export interface Latch {
  readonly output: string;
  readonly input: string;
  /** `undefined` stands for both values. */
  readonly initial: boolean | undefined;
  /** As in BLIF: `re`, `fe`, `ah`, `al` or `as`, and the net that clocks it, unless that is the global clock. */
  readonly clock?: { readonly kind: string; readonly net?: string };
  readonly span?: Span;
}

/** Gates and latches on one clock, with nets given by their names. */
export interface Circuit {
  readonly name: string;
  readonly span: Span;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly namedPorts: boolean;
  readonly latches: readonly Latch[];
  /** Each gate comes after those that drive its inputs. */
  readonly gates: readonly Gate[];
  /**
   * Logic over the inputs and the latches, with nets of its own, which says when an output does not matter: the net
   * with the output's name is 1 then.
   */
  readonly dontCares?: readonly Gate[];
  /** Set where the gates only fill the don't cares in, and the design itself leaves them open, as a table does. */
  readonly isSpecification?: boolean;
}

/** How a circuit's latches are clocked. Where none says, it is on the rising edge. */
export function latchKind({ latches }: Pick<Circuit, 'latches'>): string {
  return latches.find(({ clock }) => clock)?.clock?.kind ?? 're';
}

/** Whether the latches pass their data on for as long as the clock is active, and so take no steps. */
export function isTransparent(circuit: Pick<Circuit, 'latches'>): boolean {
  return ['ah', 'al'].includes(latchKind(circuit));
}

/** The nets that the logic starts from: the inputs, and then the latches. */
export function sourcesOf({ inputs, latches }: Pick<Circuit, 'inputs' | 'latches'>): string[] {
  return [...inputs, ...latches.map(({ output }) => output)];
}

/** For each net, the gates that read it. */
export function readersOf(gates: readonly Gate[]): Map<string, Gate[]> {
  const readers = new Map<string, Gate[]>();
  for (const gate of gates) for (const net of new Set(gate.inputs)) getOrAdd(readers, net, () => []).push(gate);
  return readers;
}

/** The nets that the outputs and the latches read. */
export function sinksOf({ outputs, latches }: Pick<Circuit, 'outputs' | 'latches'>): string[] {
  return [...outputs, ...latches.map(({ input }) => input), ...latches.flatMap(({ clock }) => clock?.net ?? [])];
}

/** The nets that the given ones depend on within one cycle, themselves included. */
export function faninCone(gates: readonly Gate[], nets: Iterable<string>): Set<string> {
  const drivers = new Map(gates.map((gate) => [gate.output, gate]));
  return closure(nets, (net) => drivers.get(net)?.inputs ?? []);
}

/** The inputs that are not just a clock. */
export function dataInputs(circuit: Circuit): string[] {
  const clocks = new Set(circuit.latches.flatMap(({ clock }) => clock?.net ?? []));
  const read =
    clocks.size > 0
      ? faninCone(circuit.gates, [...circuit.outputs, ...circuit.latches.map(({ input }) => input)])
      : new Set();
  return circuit.inputs.filter((input) => !clocks.has(input) || read.has(input));
}

export function netsOf({ inputs, outputs, latches, gates }: Circuit): string[] {
  return [...inputs, ...outputs, ...[...latches, ...gates].map(({ output }) => output)];
}

/** Orders gates so that each comes after its drivers, keeping their order where it can, and finds the loops. */
export function sortGates(gates: readonly Gate[]): { sorted: Gate[]; loops: Gate[][] } {
  const drivers = new Map(gates.map((gate) => [gate.output, gate]));
  const isOpen = new Map<Gate, boolean>();
  const inLoop = new Set<Gate>();
  const [sorted, loops]: [Gate[], Gate[][]] = [[], []];
  for (const root of gates) {
    const path = isOpen.has(root) ? [] : [{ gate: root, next: 0 }];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      isOpen.set(top.gate, top.next < top.gate.inputs.length);
      if (top.next === top.gate.inputs.length) {
        sorted.push(top.gate);
        path.pop();
        continue;
      }
      const driver = drivers.get(top.gate.inputs[top.next++]);
      if (driver && !isOpen.has(driver)) path.push({ gate: driver, next: 0 });
      else if (driver && isOpen.get(driver) && !inLoop.has(driver) && !inLoop.has(top.gate)) {
        loops.push(path.slice(path.findLastIndex(({ gate }) => gate === driver)).map(({ gate }) => gate));
        for (const gate of loops[loops.length - 1]) inLoop.add(gate);
      }
    }
  }
  return { sorted, loops };
}

/** A changed circuit in order, without the gates that the change left unused. Those that were unused before stay. */
export function tidied(before: Circuit, after: Circuit): Circuit {
  const wasUsed = faninCone(before.gates, sinksOf(before));
  const dangling = before.gates.map(({ output }) => output).filter((net) => !wasUsed.has(net));
  const used = faninCone(after.gates, [...sinksOf(after), ...dangling]);
  return { ...after, gates: sortGates(after.gates.filter(({ output }) => used.has(output))).sorted };
}
