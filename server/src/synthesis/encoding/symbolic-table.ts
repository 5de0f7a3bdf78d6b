/** The input of all encoding methods: a table whose states, or other symbols, have no codes yet. */
import { transitionFlows } from '../../analysis/steady-state';
import type { Cube } from '../../logic/bdd/cubes';
import { lazy, range } from '../../logic/collections';
import { hasChoices, type Machine } from '../../model/machine';
import { tableOf } from '../../model/table';
import type { Weights } from './weights';

export interface SymbolicRow {
  readonly inputs: Cube;
  /** The symbol that is read, or `undefined` if the function reads none. */
  readonly from: number | undefined;
  /** The symbol that is produced, or `undefined` if any will do. */
  readonly to: number | undefined;
  /** Where there are several, all the symbols that may be produced. No other row says anything about them here. */
  readonly choices?: readonly number[];
  readonly outputs: string;
}

/** A function that reads a symbol, produces one, or both, beside its binary inputs and outputs. */
export interface SymbolicTable {
  readonly symbolCount: number;
  readonly rows: readonly SymbolicRow[];
  /** For each pair of symbols, how often one follows the other. */
  readonly flows: () => Weights;
}

/** The table of a machine, with a row for all states spelled out for each, so that unused codes stay free. */
export function symbolicTable(machine: Machine): SymbolicTable {
  const symbolCount = machine.states.length;
  const rows = tableOf(hasChoices(machine) ? { ...machine, rows: undefined } : machine).flatMap(
    ({ inputs, from, to, outputs }) =>
      (from === undefined ? range(symbolCount) : [from]).map((state) => ({
        inputs,
        from: state,
        to: to.at(0),
        choices: to.length > 1 ? to : undefined,
        outputs,
      })),
  );
  return { symbolCount, rows, flows: lazy(() => transitionFlows(machine)) };
}
