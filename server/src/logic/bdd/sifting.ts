import { range } from '../collections';
import { support } from './measure';
import { type Bdd, FREE_LEVEL, NODE_WORDS, type NodeStore, TERMINAL_LEVEL } from './store';

/** A block stops moving in one direction once the diagrams have grown by this factor. */
const MAX_GROWTH = 1.15;

/**
 * Dynamic reordering by sifting (Rudell, "Dynamic Variable Ordering for Ordered Binary Decision Diagrams"): each
 * block of variables in turn is moved through the order by swaps of neighbours, and left where the diagrams were
 * smallest. A swap rewrites nodes in place, so every live function keeps its number. The variables of a block must be
 * neighbours, and stay so. `work` bounds the nodes visited, which keeps the result the same on every computer.
 */
export function sift(
  store: NodeStore,
  live: readonly Bdd[],
  blocks: readonly (readonly number[])[],
  work: number,
): void {
  store.collect(live);
  const sifter = new Sifter(store, [...store.keptFunctions, ...live]);
  const order = blocks.toSorted((a, b) => store.levelOf[a[0]] - store.levelOf[b[0]]);
  const weight = (block: readonly number[]): number =>
    block.reduce((nodes, variable) => nodes + sifter.counts[variable], 0);
  const moveDown = (position: number): void => {
    const [upper, lower] = [order[position], order[position + 1]];
    const top = store.levelOf[upper[0]];
    for (let moved = 0; moved < lower.length; moved++) {
      for (let level = top + upper.length + moved - 1; level >= top + moved; level--) sifter.swap(level);
    }
    [order[position], order[position + 1]] = [lower, upper];
  };
  for (const block of blocks.filter((candidate) => weight(candidate) > 0).sort((a, b) => weight(b) - weight(a))) {
    if (sifter.work > work || store.budget.isSpent) break;
    let position = order.indexOf(block);
    let best = { position, size: sifter.size };
    const moveTo = (target: number, explores: boolean): void => {
      let least = sifter.size;
      while (position !== target && (!explores || sifter.size <= least * MAX_GROWTH)) {
        moveDown(position < target ? position++ : --position);
        least = Math.min(least, sifter.size);
        if (sifter.size < best.size) best = { position, size: sifter.size };
      }
    };
    const start = position;
    for (const end of position < order.length / 2 ? [0, order.length - 1] : [order.length - 1, 0]) {
      moveTo(start, false);
      moveTo(end, true);
    }
    moveTo(best.position, false);
  }
  sifter.finish();
}

/** The nodes of a store with reference counts and one hash table for each variable, as swapping needs them. */
class Sifter {
  size: number;
  work = 0;
  readonly counts: Int32Array;
  /** As in the store, but with the variable in place of the level. */
  private nodes: Int32Array<ArrayBuffer>;
  private references: Int32Array<ArrayBuffer>;
  private readonly tables: Int32Array[];
  /** Which variables occur together in some function. Others swap for nothing. */
  private readonly interacts: Uint8Array[];
  private firstUnused: number;
  private freeList = 0;

  constructor(
    private readonly store: NodeStore,
    roots: readonly Bdd[],
  ) {
    const variables = range(store.variableCount);
    this.interacts = variables.map(() => new Uint8Array(variables.length));
    for (const root of new Set(roots)) {
      const together = support(store, [root]);
      for (const a of together) for (const b of together) this.interacts[a][b] = 1;
    }
    const nodes = (this.nodes = store.nodes);
    this.references = new Int32Array(nodes.length / NODE_WORDS);
    this.counts = new Int32Array(variables.length);
    this.tables = variables.map(() => new Int32Array(4));
    this.firstUnused = store.firstUnused;
    this.size = store.nodeCount;
    for (const root of roots) this.references[root >> 1]++;
    for (let index = this.firstUnused - 1; index > 0; index--) {
      const at = index << 2;
      if (nodes[at] === FREE_LEVEL) this.free(index);
      else {
        this.references[nodes[at + 1] >> 1]++;
        this.references[nodes[at + 2] >> 1]++;
        this.link(index, store.variableAt[nodes[at]]);
      }
    }
  }

  /** Exchanges the variables at a level and the next. */
  swap(level: number): void {
    const { variableAt, levelOf } = this.store;
    const x = variableAt[level];
    const y = variableAt[level + 1];
    variableAt[level] = y;
    variableAt[level + 1] = x;
    levelOf[x] = level + 1;
    levelOf[y] = level;
    this.work++;
    if (this.interacts[x][y] === 0) return;
    this.work += this.counts[x];
    this.reserve(2 * this.counts[x]);
    const { nodes } = this;
    for (let index = this.detachDependents(x, y); index !== 0;) {
      const at = index << 2;
      const following = nodes[at + 3];
      const low = nodes[at + 1];
      const high = nodes[at + 2];
      const lowAt = (low >> 1) << 2;
      const highAt = (high >> 1) << 2;
      const lowSplits = nodes[lowAt] === y;
      const highSplits = nodes[highAt] === y;
      nodes[at + 1] = this.reference(
        x,
        lowSplits ? nodes[lowAt + 1] : low,
        highSplits ? nodes[highAt + 1] ^ (high & 1) : high,
      );
      nodes[at + 2] = this.reference(
        x,
        lowSplits ? nodes[lowAt + 2] : low,
        highSplits ? nodes[highAt + 2] ^ (high & 1) : high,
      );
      this.release(low >> 1);
      this.release(high >> 1);
      this.link(index, y);
      index = following;
    }
  }

  /** Hands the nodes back to the store, with levels in place of variables. */
  finish(): void {
    const { nodes, store } = this;
    for (let index = 1; index < this.firstUnused; index++) {
      if (nodes[index << 2] !== FREE_LEVEL) nodes[index << 2] = store.levelOf[nodes[index << 2]];
    }
    nodes[0] = TERMINAL_LEVEL;
    store.adopt(nodes, this.firstUnused);
  }

  /** Takes the nodes of `x` that have a child of `y` out of their table, and returns them as a chain. */
  private detachDependents(x: number, y: number): number {
    if (this.tables[x].length > 8 * this.counts[x] + 8) this.resize(x, 1 << (32 - Math.clz32(this.counts[x] + 2)));
    const { nodes } = this;
    const table = this.tables[x];
    let detached = 0;
    for (let bucket = 0; bucket < table.length; bucket++) {
      let kept = 0;
      for (let index = table[bucket]; index !== 0;) {
        const at = index << 2;
        const following = nodes[at + 3];
        if (nodes[(nodes[at + 1] >> 1) << 2] === y || nodes[(nodes[at + 2] >> 1) << 2] === y) {
          nodes[at + 3] = detached;
          detached = index;
          this.counts[x]--;
        } else {
          nodes[at + 3] = kept;
          kept = index;
        }
        index = following;
      }
      table[bucket] = kept;
    }
    return detached;
  }

  /** Finds or makes a node, and counts one more reference to it. */
  private reference(variable: number, low: Bdd, high: Bdd): Bdd {
    const { nodes, references } = this;
    if (low === high) {
      references[low >> 1]++;
      return low;
    }
    const complement = low & 1;
    low ^= complement;
    high ^= complement;
    const table = this.tables[variable];
    let index = table[bucketOf(low, high, table)];
    while (index !== 0 && (nodes[(index << 2) + 1] !== low || nodes[(index << 2) + 2] !== high))
      index = nodes[(index << 2) + 3];
    if (index === 0) {
      index = this.freeList === 0 ? this.firstUnused++ : this.freeList;
      if (index === this.freeList) this.freeList = nodes[(index << 2) + 3];
      nodes[(index << 2) + 1] = low;
      nodes[(index << 2) + 2] = high;
      references[low >> 1]++;
      references[high >> 1]++;
      this.link(index, variable);
      this.size++;
    }
    references[index]++;
    return (index << 1) | complement;
  }

  /** The children of a node that dies in a swap live on under its replacements. */
  private release(index: number): void {
    if (--this.references[index] > 0 || index === 0) return;
    const { nodes } = this;
    const at = index << 2;
    const table = this.tables[nodes[at]];
    const bucket = bucketOf(nodes[at + 1], nodes[at + 2], table);
    if (table[bucket] === index) table[bucket] = nodes[at + 3];
    else {
      let before = table[bucket];
      while (nodes[(before << 2) + 3] !== index) before = nodes[(before << 2) + 3];
      nodes[(before << 2) + 3] = nodes[at + 3];
    }
    this.references[nodes[at + 1] >> 1]--;
    this.references[nodes[at + 2] >> 1]--;
    this.counts[nodes[at]]--;
    this.size--;
    this.free(index);
  }

  private free(index: number): void {
    this.nodes[index << 2] = FREE_LEVEL;
    this.nodes[(index << 2) + 3] = this.freeList;
    this.freeList = index;
  }

  private link(index: number, variable: number): void {
    if (++this.counts[variable] > this.tables[variable].length) this.resize(variable, 2 * this.tables[variable].length);
    this.nodes[index << 2] = variable;
    this.chain(index, this.tables[variable]);
  }

  private chain(index: number, table: Int32Array): void {
    const bucket = bucketOf(this.nodes[(index << 2) + 1], this.nodes[(index << 2) + 2], table);
    this.nodes[(index << 2) + 3] = table[bucket];
    table[bucket] = index;
  }

  private resize(variable: number, buckets: number): void {
    const old = this.tables[variable];
    const table = (this.tables[variable] = new Int32Array(buckets));
    for (let bucket = 0; bucket < old.length; bucket++) {
      for (let index = old[bucket]; index !== 0;) {
        const following = this.nodes[(index << 2) + 3];
        this.chain(index, table);
        index = following;
      }
    }
  }

  private reserve(more: number): void {
    while (this.size + more >= this.references.length) {
      const [nodes, references] = [new Int32Array(2 * this.nodes.length), new Int32Array(2 * this.references.length)];
      nodes.set(this.nodes);
      references.set(this.references);
      [this.nodes, this.references] = [nodes, references];
    }
  }
}

function bucketOf(low: Bdd, high: Bdd, table: Int32Array): number {
  const mixed = Math.imul(low, 0x85ebca6b) + Math.imul(high, 0x9e3779b1);
  return (mixed ^ (mixed >>> 15)) & (table.length - 1);
}
