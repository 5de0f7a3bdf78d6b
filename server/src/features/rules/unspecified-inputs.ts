import { fromCube } from '../../logic/bdd/cubes';
import { FALSE, not } from '../../logic/bdd/manager';
import { rowsByState } from '../../model/table';
import { quoted } from '../../model/wording';
import type { Finding } from './finding';
import { guardText } from '../wording/guard-text';
import type { Inspection } from '../document/inspection';

/** A row with `*` as its next state leaves the entry open on purpose, so only inputs without any row count. */
export function unspecifiedInputs({ machines }: Inspection): Finding[] {
  return machines.flatMap(({ machine, reachable }) => {
    if (!machine.rows) return [];
    const rows = rowsByState(machine.rows, machine.states.length);
    return reachable.flatMap((state) => {
      const { name, span, uncertain } = machine.states[state];
      const missing = not(machine.bdd.any(rows[state].map((row) => fromCube(machine.bdd, row.inputs))));
      if (uncertain || missing === FALSE || rows[state].length === 0) return [];
      return [{ message: `State ${quoted(name)} has no row for these inputs: ${guardText(machine, missing)}.`, span }];
    });
  });
}
