import type { CareSets } from '../../analysis/circuit/care-sets';
import type { Literal } from '../../logic/aig';
import { type Bdd, FALSE, TRUE } from '../../logic/bdd/manager';
import { evaluate } from '../../logic/bdd/measure';
import { range } from '../../logic/collections';
import type { Random } from '../../logic/random';
import type { Network } from './network';

const WORDS = 32;

/**
 * The values of a network's nodes at some reachable points, 32 in a word. They suggest replacements, and each
 * suggestion that proves false adds the point that refutes it.
 */
export class Patterns {
  readonly values: Int32Array[] = [];
  private readonly flipped: Int32Array[] = [];
  private readonly cared: Map<Bdd, Int32Array>;
  private readonly variables: readonly number[];
  private next = 0;

  constructor(
    private readonly network: Network,
    private readonly care: CareSets,
    private readonly sinkCare: readonly Bdd[],
    private readonly random: Random,
  ) {
    this.variables = [...care.space.inputs, ...care.space.present];
    this.values = range(network.leafCount + 1).map(() => new Int32Array(WORDS));
    this.cared = new Map(sinkCare.map((f) => [f, new Int32Array(WORDS)]));
    for (let point = 0; point < 32 * WORDS; point++) this.store(care.reachable);
    this.simulate(network.order);
  }

  simulate(nodes: readonly number[], first = 0, end = WORDS): void {
    const { values, network } = this;
    for (const node of nodes) {
      const [left, right] = [network.left[node], network.right[node]];
      conjoin((values[node] ??= new Int32Array(WORDS)), values[left >> 1], left, values[right >> 1], right, first, end);
    }
  }

  /** Replaces the oldest point by one of a set. */
  learn(set: Bdd): void {
    const word = this.store(set);
    this.simulate(this.network.order, word, word + 1);
  }

  /** The points at which the opposite value of a node would show. */
  careOf(node: number, fanout: readonly number[], usesRelation: boolean): Int32Array {
    const { network, values, flipped, care } = this;
    const current = values.slice();
    conjoin((current[node] = flipped[node] ??= new Int32Array(WORDS)), values[node], 1, values[node], 1, 0, WORDS);
    for (const other of fanout) {
      const [left, right] = [network.left[other], network.right[other]];
      conjoin(
        (current[other] = flipped[other] ??= new Int32Array(WORDS)),
        current[left >> 1],
        left,
        current[right >> 1],
        right,
        0,
        WORDS,
      );
    }
    const [shown, moved] = [new Int32Array(WORDS), new Int32Array(WORDS)];
    const relation = usesRelation ? care.relation : undefined;
    network.sinks.forEach((sink, index) => {
      const [before, after, cared] = [values[sink >> 1], current[sink >> 1], this.cared.get(this.sinkCare[index])];
      const into = relation && index < care.space.present.length ? moved : shown;
      if (before !== after && cared)
        for (let word = 0; word < WORDS; word++) into[word] |= (before[word] ^ after[word]) & cared[word];
    });
    for (let word = 0; relation && word < WORDS; word++) {
      for (let rest = moved[word] & ~shown[word]; rest !== 0; rest &= rest - 1) {
        const bit = rest & -rest;
        const isEquivalent = evaluate(relation.bdd, relation.equivalent, (variable) => {
          const { latch, isSecond } = relation.latchOf(variable);
          const sink = network.sinks[latch];
          return (((isSecond ? current : values)[sink >> 1][word] ^ -(sink & 1)) & bit) !== 0;
        });
        if (!isEquivalent) shown[word] |= bit;
      }
    }
    return shown;
  }

  private store(set: Bdd): number {
    const { random } = this;
    const { bdd } = this.care.space;
    const [word, bit] = [(this.next >> 5) % WORDS, 1 << (this.next++ & 31)];
    const point = new Map<number, boolean>();
    for (let f = set; f > TRUE;) {
      const value = bdd.low(f) === FALSE || (bdd.high(f) !== FALSE && random.below(2) === 1);
      point.set(bdd.topVariable(f), value);
      f = value ? bdd.high(f) : bdd.low(f);
    }
    const put = (words: Int32Array, value: boolean): void =>
      void (words[word] = value ? words[word] | bit : words[word] & ~bit);
    this.variables.forEach((variable, leaf) => {
      if (!point.has(variable)) point.set(variable, random.below(2) === 1);
      put(this.values[leaf + 1], point.get(variable) === true);
    });
    for (const [f, words] of this.cared)
      put(
        words,
        evaluate(bdd, f, (variable) => point.get(variable) === true),
      );
    return word;
  }
}

/** The words of the AND of two literals, given those of their nodes. */
function conjoin(
  into: Int32Array,
  a: Int32Array,
  left: Literal,
  b: Int32Array,
  right: Literal,
  first: number,
  end: number,
): void {
  const leftMask = -(left & 1);
  const rightMask = -(right & 1);
  for (let word = first; word < end; word++) into[word] = (a[word] ^ leftMask) & (b[word] ^ rightMask);
}
