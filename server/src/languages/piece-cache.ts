/** Characters of text held by each of a cache's two generations. */
const GENERATION_SIZE = 1_500_000;
const ENTRY_OVERHEAD = 16;

/**
 * Remembers the parse of each piece of text, since an edit changes few pieces and Ohm is slow. When the young
 * generation is full it replaces the old one, so pieces that are no longer used drop out and memory stays level.
 *
 * A reader may keep such a cache at the level of its module, to serve every version of every file. So `parse` must
 * depend on the piece alone, and nobody may change its result: then the cache shows only in the time taken.
 */
export function cachedByText<T extends object, Rest extends unknown[] = []>(
  parse: (piece: string, ...rest: Rest) => T,
): (piece: string, ...rest: Rest) => T {
  let young = new Map<string, T>();
  let old = new Map<string, T>();
  let size = 0;
  return (piece, ...rest) => {
    const known = young.get(piece);
    if (known) return known;
    // A substring would keep the whole document alive; joining and cutting again makes a copy.
    const copy = ` ${piece}`.slice(1);
    const parsed = old.get(copy) ?? parse(copy, ...rest);
    size += copy.length + ENTRY_OVERHEAD;
    if (size > GENERATION_SIZE) [old, young, size] = [young, new Map<string, T>(), 0];
    young.set(copy, parsed);
    return parsed;
  };
}
