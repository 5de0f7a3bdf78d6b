/** Finds rows of a state table that overlap and disagree. */
import type { Cube } from '../logic/bdd/cubes';
import type { Machine, Row } from '../model/machine';
import { rowsByState } from '../model/table';

export interface Conflict {
  readonly state: number;
  readonly earlier: Row;
  readonly later: Row;
  /** An input vector that both rows take. */
  readonly input: Cube;
  /** The output that they disagree on, or `undefined` if it is the next state. */
  readonly output: number | undefined;
}

function firstClash(a: string, b: string): number {
  for (let position = 0; position < a.length; position++) {
    if (a[position] !== b[position] && a[position] !== '-' && b[position] !== '-') return position;
  }
  return -1;
}

/** For each row that contradicts an earlier one, the first such contradiction. */
export function findConflicts(machine: Machine): Conflict[] {
  const conflicts = new Map<Row, Conflict>();
  rowsByState(machine.rows ?? [], machine.states.length).forEach((rows, state) => {
    if (!machine.states[state].uncertain) return;
    rows.forEach((later, index) => {
      machine.bdd.budget.check();
      for (const earlier of rows.slice(0, index)) {
        if (conflicts.has(later) || firstClash(earlier.inputs, later.inputs) >= 0) continue;
        const bothGo = earlier.to.length > 0 && later.to.length > 0;
        const nextDiffers = bothGo && !earlier.to.some((next) => later.to.includes(next));
        const output = firstClash(earlier.outputs, later.outputs);
        if (!nextDiffers && output < 0) continue;
        const input = [...later.inputs].map((bit, at) => (bit === '1' || earlier.inputs[at] === '1' ? 1 : 0)).join('');
        conflicts.set(later, { state, earlier, later, input, output: nextDiffers ? undefined : output });
      }
    });
  });
  return [...conflicts.values()];
}
