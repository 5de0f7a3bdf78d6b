/** The graph that the optimizer edits in place. */
import { Aig, type Literal } from '../../logic/aig';

/** A literal of a network, or a new AND node. */
export type Expression =
  Literal | { readonly left: Expression; readonly right: Expression; readonly inverted: boolean };

/** An and-inverter graph with the nets that must be driven, and the names of those that have one. */
export interface NamedGraph {
  readonly aig: Aig;
  readonly sinks: readonly Literal[];
  readonly names: ReadonlyMap<string, Literal>;
}

/** An and-inverter graph in which a node can be replaced. Nodes 1 to `leafCount` are its leaves. */
export class Network {
  readonly left: Literal[];
  readonly right: Literal[];
  sinks: Literal[];
  /** The AND nodes in use, each after those that it reads. */
  order: number[] = [];
  /** How often each node is read. */
  readers = new Int32Array(0);
  private readonly names: Map<string, Literal>;
  private unused: number[] = [];

  constructor(
    { aig, sinks, names }: NamedGraph,
    readonly leafCount: number,
  ) {
    [this.left, this.right, this.sinks, this.names] = [[...aig.left], [...aig.right], [...sinks], new Map(names)];
    this.sweep();
  }

  /** The nodes that depend on one, in order. */
  fanout(node: number): number[] {
    const depends = new Uint8Array(this.left.length);
    depends[node] = 1;
    return this.order.filter(
      (other) => other !== node && (depends[other] = depends[this.left[other] >> 1] | depends[this.right[other] >> 1]),
    );
  }

  /** The node and those that only it needs. */
  ownCone(node: number): Set<number> {
    const readers = this.readers.slice();
    const cone = new Set([node]);
    for (const member of cone) {
      for (const read of [this.left[member] >> 1, this.right[member] >> 1])
        if (read > this.leafCount && --readers[read] === 0) cone.add(read);
    }
    return cone;
  }

  /** Makes the nodes of an expression, and tells `made` of each. They are dropped unless they come to be used. */
  add(expression: Expression, made: (node: number) => void): Literal {
    if (typeof expression === 'number') return expression;
    const [left, right] = [this.add(expression.left, made), this.add(expression.right, made)];
    const node = this.unused.pop() ?? this.left.length;
    [this.left[node], this.right[node]] = [left, right];
    made(node);
    return 2 * node + Number(expression.inverted);
  }

  replace(node: number, replacement: Literal): void {
    const redirected = (literal: Literal): Literal => (literal >> 1 === node ? replacement ^ (literal & 1) : literal);
    for (const other of this.order) {
      this.left[other] = redirected(this.left[other]);
      this.right[other] = redirected(this.right[other]);
    }
    this.sinks = this.sinks.map(redirected);
    const isNew = !(this.readers[replacement >> 1] > 0);
    if (isNew)
      for (const [name, literal] of this.names) if (literal >> 1 === node) this.names.set(name, redirected(literal));
    this.sweep();
  }

  /** A copy without constant or repeated nodes. */
  snapshot(): NamedGraph {
    const aig = new Aig();
    const copies = new Int32Array(this.left.length);
    const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
    for (let leaf = 1; leaf <= this.leafCount; leaf++) copies[leaf] = aig.leaf();
    for (const node of this.order) copies[node] = aig.and(copyOf(this.left[node]), copyOf(this.right[node]));
    return {
      aig,
      sinks: this.sinks.map(copyOf),
      names: new Map([...this.names].map(([name, literal]) => [name, copyOf(literal)])),
    };
  }

  /** Works out the order and the readers afresh, and frees what is not in use. */
  sweep(): void {
    const readers = (this.readers = new Int32Array(this.left.length));
    const waiting = this.sinks.map((sink) => sink >> 1);
    this.order = [];
    // A negative entry stands for a node whose operands are done.
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (node < 0) this.order.push(-node);
      else if (readers[node]++ === 0 && node > this.leafCount)
        waiting.push(-node, this.left[node] >> 1, this.right[node] >> 1);
    }
    this.unused = [];
    for (let node = this.leafCount + 1; node < readers.length; node++) if (readers[node] === 0) this.unused.push(node);
    for (const [name, literal] of this.names) if (readers[literal >> 1] === 0) this.names.delete(name);
  }
}
