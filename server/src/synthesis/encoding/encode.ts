import { bitString } from '../../logic/bits';
import { type Budget, withinBudget } from '../../logic/budget';
import { shortestLength, STANDARD_STYLES, standardCodes } from '../../model/code-styles';
import { Refusal } from '../../model/refusal';
import { counted, figure } from '../../model/wording';
import { encodingCost, type EncodingCost } from './cost';
import { MAX_SEARCHED_BITS } from './embedding';
import { jediEmbeddings, type JediOptions } from './jedi';
import type { SymbolicTable } from './symbolic-table';

export const METHODS = [...STANDARD_STYLES, 'jedi', 'optimized'] as const;
export type Method = (typeof METHODS)[number];

const MAX_BITS = 2000;
const MAX_SEARCHED_SYMBOLS = 2048;

export interface EncodeOptions extends Partial<JediOptions> {
  readonly method: Method;
}

export interface Encoding {
  readonly codes: readonly string[];
  /** Absent where the budget did not allow it to be worked out. */
  readonly cost?: EncodingCost;
}

export function encode(table: SymbolicTable, options: EncodeOptions, budget: Budget): Encoding {
  const { method } = options;
  const searched = method === 'jedi' || method === 'optimized';
  const shortest = shortestLength(searched ? 'binary' : method, table.symbolCount);
  const bits = options.bits ?? shortest;
  if (bits < shortest) {
    throw new Refusal(`${counted(table.symbolCount, 'state')} need at least ${counted(shortest, 'bit')} this way.`);
  }
  if (bits > MAX_BITS) throw new Refusal(`Codes of ${figure(bits)} bits are past the limit of ${figure(MAX_BITS)}.`);
  if (!searched) {
    const codes = standardCodes(method, table.symbolCount, bits);
    return { codes, cost: withinBudget(() => encodingCost(table, codes, budget)) };
  }
  if (table.symbolCount > MAX_SEARCHED_SYMBOLS) {
    throw new Refusal(
      `The search takes up to ${figure(MAX_SEARCHED_SYMBOLS)} states, and this has ${figure(table.symbolCount)}.`,
    );
  }
  let best: Required<Encoding> | undefined;
  const jedi = { ...options, bits: Math.min(bits, MAX_SEARCHED_BITS), seed: options.seed ?? 1 };
  for (const numbers of jediEmbeddings(table, jedi, budget)) {
    const codes = numbers.map((code) => bitString(code, bits));
    const cost = encodingCost(table, codes, budget);
    if (!best || cost.literals < best.cost.literals) best = { codes, cost };
  }
  return best ?? { codes: [] };
}
