import { Budget, BudgetExceeded } from '../budget';

/** A Boolean function: twice the index of a node, plus one if the edge complements it. Equal functions are `===`. */
export type Bdd = number;
export const FALSE: Bdd = 0;
export const TRUE: Bdd = 1;

export function not(f: Bdd): Bdd {
  return f ^ 1;
}

/** A node is four words: its level, its low edge (never complemented), its high edge, and the next in its chain. */
export const NODE_WORDS = 4;
export const TERMINAL_LEVEL = 0x3fffffff;
export const FREE_LEVEL = -1;
export const MISS = -1;

const INITIAL_NODES = 1 << 10;
const DEFAULT_NODE_LIMIT = 1 << 23;
const MAX_CACHE_ENTRIES = 1 << 20;
const STEPS_BETWEEN_CHECKS = 1 << 13;
const FIRST_COLLECTION = 1 << 16;

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

/**
 * The memory of a BDD package: the nodes, the unique table that makes them canonical, the computed cache and the
 * garbage collector. After Brace, Rudell and Bryant, "Efficient Implementation of a BDD Package".
 *
 * Garbage is collected only in `collect`, never inside an operation, so code that does not call it needs no care.
 * Code that does must name its live functions there, or `keep` them.
 */
export class NodeStore {
  nodes = new Int32Array(INITIAL_NODES * NODE_WORDS);
  /** The variable at each level, from the top, and the level of each variable. */
  readonly variableAt: number[] = [];
  readonly levelOf: number[] = [];
  /** Nodes in use, garbage included. */
  nodeCount = 1;
  /** Nodes from this index on have never been used. */
  firstUnused = 1;

  private buckets = new Int32Array(INITIAL_NODES);
  private cache = new Int32Array(INITIAL_NODES * 4);
  private cacheMask = INITIAL_NODES - 1;
  private stamps = new Int32Array(0);
  private stamp = 0;
  private freeList = 0;
  private stepsUntilCheck = STEPS_BETWEEN_CHECKS;
  private nextCollection = FIRST_COLLECTION;
  private readonly kept = new Map<Bdd, number>();

  constructor(
    public budget: Budget = new Budget(),
    public nodeLimit: number = DEFAULT_NODE_LIMIT,
  ) {
    this.nodes[0] = TERMINAL_LEVEL;
  }

  get variableCount(): number {
    return this.levelOf.length;
  }

  /** The function that is true where a variable is. Variables are numbered from 0; new ones go to the bottom. */
  variable(index: number): Bdd {
    while (this.levelOf.length <= index) {
      this.variableAt.push(this.levelOf.length);
      this.levelOf.push(this.levelOf.length);
    }
    return this.node(this.levelOf[index], FALSE, TRUE);
  }

  /** Declares the variables 0 to n - 1 in the given order from the top. There must be none yet. */
  declareOrder(order: readonly number[]): void {
    if (order.some((variable) => variable >= order.length)) throw new Error('the order leaves a variable out');
    order.forEach((variable, level) => {
      this.variableAt[level] = variable;
      this.levelOf[variable] = level;
    });
  }

  level(f: Bdd): number {
    return this.nodes[(f >> 1) << 2];
  }

  topVariable(f: Bdd): number {
    return this.variableAt[this.level(f)];
  }

  low(f: Bdd): Bdd {
    return this.nodes[((f >> 1) << 2) + 1] ^ (f & 1);
  }

  high(f: Bdd): Bdd {
    return this.nodes[((f >> 1) << 2) + 2] ^ (f & 1);
  }

  /** The cofactors for the variable at `level`, which must not lie below the top of `f`. */
  lowAt(f: Bdd, level: number): Bdd {
    return this.level(f) === level ? this.low(f) : f;
  }

  highAt(f: Bdd, level: number): Bdd {
    return this.level(f) === level ? this.high(f) : f;
  }

  /** The one node for "if the variable at `level` then `high` else `low`". Both must lie below that level. */
  node(level: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    const complement = low & 1;
    low ^= complement;
    high ^= complement;
    const nodes = this.nodes;
    const bucket = hash(level, low, high) & (this.buckets.length - 1);
    for (let index = this.buckets[bucket]; index !== 0; index = nodes[(index << 2) + 3]) {
      const at = index << 2;
      if (nodes[at + 1] === low && nodes[at + 2] === high && nodes[at] === level) return (index << 1) | complement;
    }
    return (this.insert(level, low, high) << 1) | complement;
  }

  /** The cached result for three operands, or `MISS`. The first has the operation's tag in its high bits. */
  lookUp(a: number, b: number, c: number): Bdd {
    const cache = this.cache;
    const at = (hash(a, b, c) & this.cacheMask) << 2;
    return cache[at] === a && cache[at + 1] === b && cache[at + 2] === c ? cache[at + 3] : MISS;
  }

  remember(a: number, b: number, c: number, result: Bdd): Bdd {
    if (--this.stepsUntilCheck === 0) {
      this.stepsUntilCheck = STEPS_BETWEEN_CHECKS;
      this.budget.check();
    }
    const cache = this.cache;
    const at = (hash(a, b, c) & this.cacheMask) << 2;
    cache[at] = a;
    cache[at + 1] = b;
    cache[at + 2] = c;
    cache[at + 3] = result;
    return result;
  }

  /** Runs `work` under another budget. */
  within<T>(budget: Budget, work: () => T): T {
    const outer = this.budget;
    this.budget = budget;
    try {
      return work();
    } finally {
      this.budget = outer;
    }
  }

  /** Runs `work` with room for so many more nodes, and no more than the store's own limit allows. */
  withRoom<T>(nodes: number, work: () => T): T {
    const outer = this.nodeLimit;
    this.nodeLimit = Math.min(outer, this.nodeCount + nodes);
    try {
      return work();
    } finally {
      this.nodeLimit = outer;
    }
  }

  /** Protects a function from collection until it is released as often as it was kept. */
  keep(f: Bdd): Bdd {
    this.kept.set(f, (this.kept.get(f) ?? 0) + 1);
    return f;
  }

  release(f: Bdd): void {
    const count = this.kept.get(f) ?? 0;
    if (count > 1) this.kept.set(f, count - 1);
    else this.kept.delete(f);
  }

  get keptFunctions(): Iterable<Bdd> {
    return this.kept.keys();
  }

  /** A sample of the results in the cache, which after an operation was broken off shows what it was building. */
  recentResults(most: number): Bdd[] {
    const results: Bdd[] = [];
    const stride = 4 * Math.ceil((this.cacheMask + 1) / most);
    for (let at = 0; at < this.cache.length; at += stride) results.push(this.cache[at + 3]);
    return results;
  }

  /** Calls `each` with the level of every node that the functions use. */
  visit(functions: readonly Bdd[], each: (level: number) => unknown): void {
    if (this.stamps.length < this.firstUnused) this.stamps = new Int32Array(this.buckets.length);
    const { nodes, stamps } = this;
    const stamp = ++this.stamp;
    const pending = [...functions];
    stamps[0] = stamp;
    for (let f = pending.pop(); f !== undefined; f = pending.pop()) {
      for (let index = f >> 1; stamps[index] !== stamp; index = nodes[(index << 2) + 1] >> 1) {
        stamps[index] = stamp;
        each(nodes[index << 2]);
        pending.push(nodes[(index << 2) + 2]);
      }
    }
  }

  /** Takes over nodes that were reordered. */
  adopt(nodes: Int32Array<ArrayBuffer>, firstUnused: number): void {
    if (nodes.length !== this.nodes.length) this.buckets = new Int32Array(nodes.length / NODE_WORDS);
    this.nodes = nodes;
    this.firstUnused = firstUnused;
    this.afterCollection();
  }

  /** Whether enough nodes were made since the last collection for another to pay. */
  get wantsCollection(): boolean {
    return this.nodeCount >= this.nextCollection;
  }

  /** Frees every node that neither a kept function nor one of `live` uses. */
  collect(live: Iterable<Bdd>): void {
    this.visit([...this.kept.keys(), ...live], () => undefined);
    const { nodes, stamps, stamp } = this;
    for (let index = 1; index < this.firstUnused; index++) {
      if (stamps[index] !== stamp) nodes[index << 2] = FREE_LEVEL;
    }
    this.afterCollection();
  }

  private afterCollection(): void {
    this.rebuildTables();
    this.cache.fill(0);
    const preferred = Math.max(FIRST_COLLECTION, this.nodeCount * 3, this.firstUnused / 2);
    this.nextCollection = Math.min(preferred, (this.nodeCount + this.nodeLimit) / 2);
  }

  private insert(level: number, low: Bdd, high: Bdd): number {
    if (this.nodeCount >= this.nodeLimit) throw new BudgetExceeded('memory');
    if (this.freeList === 0 && this.firstUnused === this.buckets.length) this.grow();
    const nodes = this.nodes;
    const index = this.freeList === 0 ? this.firstUnused++ : this.freeList;
    const at = index << 2;
    if (index === this.freeList) this.freeList = nodes[at + 3];
    const bucket = hash(level, low, high) & (this.buckets.length - 1);
    nodes[at] = level;
    nodes[at + 1] = low;
    nodes[at + 2] = high;
    nodes[at + 3] = this.buckets[bucket];
    this.buckets[bucket] = index;
    this.nodeCount++;
    return index;
  }

  private grow(): void {
    const capacity = this.buckets.length * 2;
    const nodes = new Int32Array(capacity * NODE_WORDS);
    nodes.set(this.nodes);
    this.nodes = nodes;
    this.buckets = new Int32Array(capacity);
    this.rebuildTables();
    if (capacity <= MAX_CACHE_ENTRIES) {
      // A doubled mask sends an entry to its old slot or to the same slot of the new half, so both get a copy.
      const cache = new Int32Array(capacity * 4);
      cache.set(this.cache);
      cache.set(this.cache, this.cache.length);
      this.cache = cache;
      this.cacheMask = capacity - 1;
    }
  }

  /** Chains every node in use into the unique table and every other into the free list. */
  private rebuildTables(): void {
    const { nodes, buckets } = this;
    buckets.fill(0);
    this.freeList = 0;
    this.nodeCount = 1;
    for (let index = this.firstUnused - 1; index > 0; index--) {
      const at = index << 2;
      if (nodes[at] === FREE_LEVEL) {
        nodes[at + 3] = this.freeList;
        this.freeList = index;
      } else {
        const bucket = hash(nodes[at], nodes[at + 1], nodes[at + 2]) & (buckets.length - 1);
        nodes[at + 3] = buckets[bucket];
        buckets[bucket] = index;
        this.nodeCount++;
      }
    }
  }
}
