export function popcount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The position of the lowest set bit of a non-zero word. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** The fewest bits that give `count` things distinct codes. */
export function bitsFor(count: number | bigint): number {
  return count <= 1 ? 0 : (BigInt(count) - 1n).toString(2).length;
}

/** `value` in binary, most significant bit first. */
export function bitString(value: number | bigint, width: number): string {
  return width === 0 ? '' : value.toString(2).padStart(width, '0');
}
