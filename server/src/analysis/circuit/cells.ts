/** Finds the cells of a library that can replace one gate, by Boolean matching under the gate's don't cares. */
import { fromCube } from '../../logic/bdd/cubes';
import { BddManager, FALSE, not } from '../../logic/bdd/manager';
import { bitString } from '../../logic/bits';
import { minBy, range, unique } from '../../logic/collections';
import { Matcher, weightOf } from '../../logic/matching/match';
import type { Cell } from '../../model/cell';
import type { Circuit, Gate } from '../../model/circuit';
import type { Observability } from './observability';
import { imageByRange } from './range';

export const MAX_CELL_INPUTS = 8;

export interface CellMatch {
  readonly cell: Cell;
  /** The net on each pin. */
  readonly pins: readonly { readonly pin: string; readonly net: string; readonly inverted: boolean }[];
  readonly outputInverted: boolean;
  readonly inverters: number;
  /** When the output arrives, if each gate before it takes one unit of time. */
  readonly arrival: number;
}

/**
 * The cells that can stand for a gate wherever its value matters, each with the pin order that is fastest. A cell may
 * leave some of the gate's inputs unread. Those that need no inverter come first, and then the smallest.
 */
export function cellsFor(
  circuit: Circuit,
  observability: Observability,
  gate: Gate,
  cells: readonly Cell[],
): CellMatch[] {
  const nets = unique(gate.inputs);
  const { budget } = observability.bdd;
  const bdd = new BddManager(budget);
  const functions = nets.map(observability.functionOf);
  const [value, care] = [observability.functionOf(gate.output), observability.careOf(gate.output)];
  const [on, off] = [value, not(value)].map((part) =>
    imageByRange(observability.bdd, functions, observability.bdd.and(part, care), bdd),
  );
  const levels = new Map<string, number>();
  for (const { output, inputs } of circuit.gates)
    levels.set(output, 1 + Math.max(0, ...inputs.map((net) => levels.get(net) ?? 0)));

  const matches = cells
    .filter(({ pins }) => pins.length <= nets.length)
    .flatMap((cell): CellMatch | [] => {
      const f = range(2 ** cell.pins.length).reduce((all, point) => {
        const cube = cell.pins.length > 0 ? bitString(point, cell.pins.length) : '';
        return cell.valueAt([...cube].map((bit) => bit === '1')) ? bdd.or(all, fromCube(bdd, cube)) : all;
      }, FALSE);
      const weights = nets.map((net) =>
        nets.map((_, pin) => (pin < cell.pins.length ? (levels.get(net) ?? 0) + cell.pins[pin].delay : 0)),
      );
      const objective = { weights, isBottleneck: true };
      const [ours, theirs] = [
        { on, off },
        { on: f, off: not(f) },
      ].map((output) => ({ bdd, inputCount: nets.length, outputs: [output] }));
      const found = [false, true]
        .flatMap((inversion) => [...new Matcher(ours, theirs, { inversion }, budget).mappings(objective)].slice(-1))
        .map(({ inputs, outputs }) => {
          const pins = cell.pins.map(({ name }, pin) => {
            const input = inputs.findIndex((own) => own >> 1 === pin);
            return { pin: name, net: nets[input], inverted: inputs[input] % 2 === 1 };
          });
          const inverters = pins.filter(({ inverted }) => inverted).length + outputs[0];
          return {
            cell,
            pins,
            outputInverted: outputs[0] === 1,
            inverters,
            arrival: weightOf(
              objective,
              inputs.map((own) => own >> 1),
            ),
          };
        });
      return found.length > 0 ? minBy(found, ({ inverters }) => inverters) : [];
    });
  return matches.sort((a, b) => a.inverters - b.inverters || a.cell.area - b.cell.area);
}
