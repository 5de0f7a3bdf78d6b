import type { Cube } from '../../logic/bdd/cubes';
import { range } from '../../logic/collections';
import type { Machine } from '../../model/machine';
import { tableOf } from '../../model/table';

export interface SymbolicRow {
  readonly inputs: Cube;
  /** The symbol that is read, or `undefined` if the function reads none. */
  readonly from: number | undefined;
  /** The symbol that is produced, or `undefined` if any will do. */
  readonly to: number | undefined;
  readonly outputs: string;
}

/** A function that reads a symbol, produces one, or both, beside its binary inputs and outputs. */
export interface SymbolicTable {
  readonly symbolCount: number;
  readonly rows: readonly SymbolicRow[];
}

/** The table of a machine, with a row for all states spelled out for each, so that unused codes stay free. */
export function symbolicTable(machine: Machine): SymbolicTable {
  const symbolCount = machine.states.length;
  const rows = tableOf(machine).flatMap(({ inputs, from, to, outputs }) =>
    (from === undefined ? range(symbolCount) : [from]).map((state) => ({ inputs, from: state, to: to[0], outputs })),
  );
  return { symbolCount, rows };
}
