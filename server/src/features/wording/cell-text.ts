/** The cells that match a gate, as the hover and the `cells` command both put them. */
import { reachableCare } from '../../analysis/circuit/care-sets';
import { type CellMatch, cellsFor, MAX_CELL_INPUTS } from '../../analysis/circuit/cells';
import type { CircuitFacts } from '../../analysis/circuit/facts';
import { Observability } from '../../analysis/circuit/observability';
import type { Cell } from '../../model/cell';
import type { Gate } from '../../model/circuit';
import { Refusal } from '../../model/refusal';

/** A caller that has the observability of the circuit already passes it as `known`. */
export function matchingCells(
  facts: CircuitFacts,
  gate: Gate,
  cells: readonly Cell[],
  known?: Observability,
): CellMatch[] {
  if (gate.inputs.length > MAX_CELL_INPUTS)
    throw new Refusal(`Cells are matched to gates of up to ${MAX_CELL_INPUTS} inputs.`);
  return cellsFor(facts.circuit, known ?? new Observability(facts.circuit, reachableCare(facts)), gate, cells);
}

export function cellText({ cell, pins, outputInverted }: CellMatch): string {
  const connections = pins.map(({ pin, net, inverted }) => `${pin} = ${inverted ? 'not ' : ''}${net}`);
  return `${outputInverted ? 'not ' : ''}${cell.name}(${connections.join(', ')}), area ${cell.area}`;
}

export const NO_CELL = 'No single cell of the library can implement it.';
