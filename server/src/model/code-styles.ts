/** The state codes that need no search, such as binary, Gray and one-hot. */
import { bitsFor, bitString } from '../logic/bits';
import { range } from '../logic/collections';

export const STANDARD_STYLES = ['binary', 'gray', 'johnson', 'one-hot'] as const;
export type StandardStyle = (typeof STANDARD_STYLES)[number];

/** The shortest code that a style has for so many states. A register has at least one bit. */
export function shortestLength(style: StandardStyle, stateCount: number): number {
  if (style === 'one-hot') return stateCount;
  return Math.max(1, style === 'johnson' ? Math.ceil(stateCount / 2) : bitsFor(stateCount));
}

/** The first `count` codes of a style. */
export function standardCodes(style: StandardStyle, count: number, bits = shortestLength(style, count)): string[] {
  return range(count).map((index) => {
    switch (style) {
      case 'binary':
        return bitString(index, bits);
      case 'gray':
        return bitString(index ^ (index >> 1), bits);
      case 'one-hot':
        return bitString(1n << BigInt(index), bits);
      case 'johnson':
        return index <= bits ? '1'.repeat(index).padStart(bits, '0') : '1'.repeat(2 * bits - index).padEnd(bits, '0');
    }
  });
}
