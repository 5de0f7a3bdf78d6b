import type { Budget } from '../../logic/budget';
import { range } from '../../logic/collections';
import { minimizeTable } from '../../logic/cover/minimize';
import type { SymbolicTable } from './symbolic-table';
import type { Weights } from './weights';

/**
 * Weights that pull together the symbols of each face constraint (De Micheli, Brayton and Sangiovanni-Vincentelli,
 * "Optimal State Assignment for Finite State Machines"). The table is minimized with the present symbol as one
 * multiple-valued variable, and each term that is left wants its symbols on a face of their own.
 */
export function faceWeights({ symbolCount, rows }: SymbolicTable, budget: Budget): Weights {
  const symbols = range(symbolCount);
  const oneHot = (symbol: number | undefined, own: string, others: string): string =>
    symbols.map((other) => (symbol === undefined ? '-' : other === symbol ? own : others)).join('');
  // A term has a 0 for each symbol that it leaves out, so it meets a row's zeros just where it includes the row's symbol.
  const lines = rows.flatMap(({ inputs, from, to, outputs }) => {
    const all = oneHot(to, '1', '0') + outputs;
    return [
      { inputs: inputs + oneHot(from, '-', '0'), outputs: all.replaceAll('0', '-') },
      { inputs: inputs + oneHot(from, '1', '-'), outputs: all.replaceAll('1', '-') },
    ];
  });
  const weights = symbols.map(() => new Float64Array(symbolCount));
  for (const { inputs } of minimizeTable(lines, budget)) {
    const face = symbols.filter((symbol) => inputs[inputs.length - symbolCount + symbol] === '-');
    for (const a of face) for (const b of face) if (a !== b) weights[a][b] += 1 / face.length;
  }
  return weights;
}
