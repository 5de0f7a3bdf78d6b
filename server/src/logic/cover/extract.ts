import type { Budget } from '../budget';
import { getOrAdd } from '../collections';
import type { Sop } from './factor';

/** A sum with more cubes offers no two-cube divisors, as it has too many pairs. */
const MAX_CUBES_PAIRED = 200;
const MAX_DIVISOR_LITERALS = 6;

interface Divisor {
  readonly cubes: Sop;
  /** The literals saved by using it everywhere, less its own. */
  gain: number;
}

/** What two cubes share, and what is left of each. */
function splitPair(a: readonly number[], b: readonly number[]): { base: number[]; rests: number[][] } {
  const [base, onlyA, onlyB]: number[][] = [[], [], []];
  for (let [i, j] = [0, 0]; i < a.length || j < b.length;) {
    if (a[i] === b[j]) {
      base.push(a[i++]);
      j++;
    } else if (j === b.length || a[i] < b[j]) onlyA.push(a[i++]);
    else onlyB.push(b[j++]);
  }
  return { base, rests: onlyA[0] < onlyB[0] ? [onlyA, onlyB] : [onlyB, onlyA] };
}

/**
 * Greedy extraction of shared divisors of two cubes or of two literals (Rajski and Vasudevamurthy, "The
 * Testability-Preserving Concurrent Decomposition and Factorization of Boolean Expressions"). Returns the sums
 * rewritten, followed by the divisors, which are the variables from `firstFree` on. A divisor "a or b" and the cube
 * "not a and not b" count as one.
 */
export function extractDivisors(sums: readonly Sop[], firstFree: number, budget: Budget): Sop[] {
  const nodes = sums.map((sop) => [...sop]);
  const divisors = new Map<string | number, Divisor>();
  const promising = new Set<Divisor>();
  const credit = (key: string | number, cubes: () => Sop, saved: number): void => {
    const divisor = getOrAdd(divisors, key, () => ({ cubes: cubes(), gain: -cubes().flat().length }));
    divisor.gain += saved;
    if (divisor.gain > 0) promising.add(divisor);
  };
  const creditPair = (a: number, b: number, saved: number): void => credit(a * 2 ** 24 + b, () => [[a, b]], saved);
  const count = (cube: readonly number[], others: Sop, sign: number): void => {
    for (let i = 0; i < cube.length; i++) for (let j = i + 1; j < cube.length; j++) creditPair(cube[i], cube[j], sign);
    for (const other of others) {
      const { base, rests } = splitPair(cube, other);
      const size = rests[0].length + rests[1].length;
      if (rests[0].length === 0 || rests[1].length === 0 || size > MAX_DIVISOR_LITERALS) continue;
      if (size === 2 && rests[0][0] !== (rests[1][0] ^ 1))
        creditPair(rests[0][0] ^ 1, rests[1][0] ^ 1, sign * (base.length + 1));
      else if (size > 2) credit(`${rests[0].join()}+${rests[1].join()}`, () => rests, sign * (base.length + size - 1));
    }
  };
  const isPaired = sums.map((sop) => sop.length <= MAX_CUBES_PAIRED);
  const replace = (node: number, old: Sop, cube: readonly number[]): void => {
    for (const gone of old) {
      nodes[node].splice(nodes[node].indexOf(gone), 1);
      count(gone, isPaired[node] === false ? [] : nodes[node], -1);
    }
    count(cube, isPaired[node] === false ? [] : nodes[node], 1);
    nodes[node].push(cube);
  };
  nodes.forEach((sop, node) => {
    budget.check();
    sop.forEach((cube, index) => count(cube, isPaired[node] ? sop.slice(0, index) : [], 1));
  });

  for (;;) {
    budget.check();
    let best: Divisor | undefined;
    for (const divisor of promising) {
      if (divisor.gain <= 0) promising.delete(divisor);
      else if (divisor.gain > (best?.gain ?? 0)) best = divisor;
    }
    if (!best) return nodes;
    const literal = 2 * (firstFree + nodes.length - sums.length);
    const forms: [Sop, number][] =
      best.cubes.length === 1
        ? [
            [best.cubes, literal],
            [best.cubes[0].map((own) => [own ^ 1]), literal + 1],
          ]
        : [[best.cubes, literal]];
    nodes.forEach((sop, node) => {
      for (const [[first, second], replacement] of forms) {
        for (const cube of sop.filter((candidate) => first.every((own) => candidate.includes(own)))) {
          const base = cube.filter((own) => !first.includes(own));
          const partner =
            second &&
            sop.find(
              (other) =>
                other !== cube &&
                other.length === base.length + second.length &&
                second.every((own) => other.includes(own) && !base.includes(own)) &&
                base.every((own) => other.includes(own)),
            );
          if (sop.includes(cube) && (!second || partner))
            replace(node, partner ? [cube, partner] : [cube], [...base, replacement]);
        }
      }
    });
    nodes.push([]);
    for (const cube of best.cubes) replace(nodes.length - 1, [], cube);
    best.gain = -Infinity;
  }
}
