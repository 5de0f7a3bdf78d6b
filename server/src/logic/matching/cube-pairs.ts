/** The core step of Boolean matching: an on-set cube of one function must not map into an off-set cube of the other. */
import type { MappingCube } from './mapping-cube';
import type { PointSet } from './point-set';

/** Some cubes of the first function, whose images must miss a set of the second. */
export interface Demand {
  readonly cubes: readonly Int32Array[];
  readonly avoided: PointSet;
}

/**
 * Intersects a mapping cube with MvCube(u, v) of Wang and Hwang for each pair of cubes of a demand, as far as that
 * leaves one cube: some literal of u must map to the opposite of a literal of v. Returns the demand's cubes that still
 * have open pairs, or `undefined` if a pair cannot be met. The inputs of open pairs gain `urgency`, the more the fewer
 * literals the pair has left.
 */
export function narrow(
  mapping: MappingCube,
  { cubes, avoided }: Demand,
  urgency: Float64Array,
): Int32Array[] | undefined {
  const { words, bits, size } = mapping;
  const { opposites } = avoided;
  const settled = new Int32Array(words);
  const possible = new Int32Array(words);
  const images = new Int32Array(words * size);
  const open: Int32Array[] = [];
  const loose: number[] = [];
  for (const cube of cubes) {
    settled.fill(0);
    possible.fill(0);
    loose.length = 0;
    for (const literal of cube) {
      let count = 0;
      const at = loose.length * words;
      for (let word = 0; word < words; word++) {
        const own = bits[(literal >> 1) * words + word];
        images[at + word] = literal & 1 ? ((own & 0x55555555) << 1) | ((own >>> 1) & 0x55555555) : own;
        if (own !== 0) count += (own & (own - 1)) === 0 ? 1 : 2;
      }
      for (let word = 0; word < words; word++) (count === 1 ? settled : possible)[word] |= images[at + word];
      if (count !== 1) loose.push(literal);
    }
    let openPairs = 0;
    for (let pair = 0; pair < opposites.length; pair += words) {
      let met = 0;
      for (let word = 0; word < words; word++) met |= settled[word] & opposites[pair + word];
      if (met !== 0) continue;
      let targets = 0;
      let target = 0;
      for (let word = 0; word < words; word++) {
        const hits = possible[word] & opposites[pair + word];
        if (hits === 0) continue;
        targets += (hits & (hits - 1)) === 0 ? 1 : 2;
        target = 32 * word + 31 - Math.clz32(hits);
      }
      if (targets === 0) return undefined;
      openPairs += targets === 1 ? 4 : 1;
      let sources = 0;
      let source = 0;
      for (let at = 0; at < loose.length && sources < 2; at++) {
        let hits = 0;
        for (let word = 0; word < words; word++) hits |= images[at * words + word] & opposites[pair + word];
        if (hits !== 0) sources++;
        if (hits !== 0) source = loose[at];
      }
      if (sources === 1) keepOpposed(mapping, source, opposites, pair);
      else if (targets === 1) reserve(mapping, loose, target);
    }
    if (openPairs === 0) continue;
    open.push(cube);
    for (const literal of loose) urgency[literal >> 1] += openPairs / (loose.length * loose.length);
  }
  return open;
}

/** Only one literal is left to meet a pair. */
function keepOpposed(mapping: MappingCube, literal: number, opposites: Int32Array, pair: number): void {
  mapping.keep(literal >> 1, (value) => (opposites[pair + (value >> 5)] & (1 << ((value ^ (literal & 1)) & 31))) !== 0);
}

/** Only one image is left to meet a pair, so its input must go to one of the literals. */
function reserve(mapping: MappingCube, literals: readonly number[], image: number): void {
  for (let input = 0; input < mapping.size; input++) {
    if (!literals.includes(2 * input)) mapping.remove(input, image);
    if (!literals.includes(2 * input + 1)) mapping.remove(input, image ^ 1);
  }
}
