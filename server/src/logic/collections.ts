/** 0, 1, ..., count - 1. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** The first item with the least key. `items` must not be empty. */
export function minBy<T>(items: readonly T[], key: (item: T) => number): T {
  let best = items[0];
  let least = Infinity;
  for (const item of items) {
    const value = key(item);
    if (value < least) [best, least] = [item, value];
  }
  return best;
}

/** The map's value for `key`, made and stored on first use. */
export function getOrAdd<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

/** Groups in order of first appearance. */
export function groupBy<T, K>(items: Iterable<T>, key: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) getOrAdd(groups, key(item), () => []).push(item);
  return groups;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** Everything that `successors` leads to from the roots, the roots included, in breadth-first order. */
export function closure<T>(roots: Iterable<T>, successors: (item: T) => Iterable<T>): Set<T> {
  const found = new Set(roots);
  for (const item of found) {
    for (const successor of successors(item)) found.add(successor);
  }
  return found;
}

/** Computes a value when it is first asked for. */
export function lazy<T>(compute: () => T): () => T {
  let known: { value: T } | undefined;
  return () => (known ??= { value: compute() }).value;
}
