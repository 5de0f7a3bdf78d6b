/** The measure by which one circuit counts as smaller than another. */
import { sum } from '../logic/collections';
import { factoredLiterals, sopOf } from '../logic/cover/factor';
import type { Circuit, Gate } from '../model/circuit';
import { LITERALS_PER_FLIP_FLOP } from './encoding/cost';

export interface CircuitSize {
  /** The literals of the gates' factored forms. */
  readonly literals: number;
  readonly latches: number;
  /** The literals with those that the latches count as. */
  readonly total: number;
}

/** A gate with more cubes is counted as it is written. */
const MAX_CUBES_FACTORED = 400;

export function gateSize({ cubes }: Pick<Gate, 'cubes'>): number {
  return cubes.length > MAX_CUBES_FACTORED ? sopOf(cubes).flat().length : factoredLiterals(sopOf(cubes));
}

export function circuitSize({ gates, latches }: Circuit): CircuitSize {
  const literals = sum(gates.map(gateSize));
  return { literals, latches: latches.length, total: literals + LITERALS_PER_FLIP_FLOP * latches.length };
}
