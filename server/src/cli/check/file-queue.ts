/** The files that are still to be checked. It lies in shared memory, so that a busy thread holds up no other. */
export interface FileQueue {
  /** The files' numbers, in the order in which they are handed out. */
  readonly order: readonly number[];
  /** Its one word counts those that were handed out. */
  readonly taken: Int32Array;
}

/** The largest files come first, so that no thread is left alone with one at the end. */
export function largestFirst(sizes: readonly number[]): FileQueue {
  const order = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);
  return { order, taken: new Int32Array(new SharedArrayBuffer(4)) };
}

/** Yields the files that this thread gets, until none is left. */
export function* takeFiles({ order, taken }: FileQueue): Generator<number> {
  for (let next = Atomics.add(taken, 0, 1); next < order.length; next = Atomics.add(taken, 0, 1)) yield order[next];
}
