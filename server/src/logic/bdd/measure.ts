/** Questions about a BDD that make no new node. */
import { type Bdd, FALSE, type NodeStore, TRUE } from './store';

/** The number of nodes that the functions use together. */
export function size(bdd: NodeStore, functions: readonly Bdd[]): number {
  let count = 0;
  bdd.visit(functions, () => count++);
  return count;
}

/** The variables that any of the functions depends on, in ascending order. */
export function support(bdd: NodeStore, functions: readonly Bdd[]): number[] {
  const levels = new Set<number>();
  bdd.visit(functions, (level) => levels.add(level));
  return [...levels].map((level) => bdd.variableAt[level]).sort((a, b) => a - b);
}

/** The exact number of satisfying assignments of `variableCount` variables, which must include the support. */
export function countSolutions(bdd: NodeStore, f: Bdd, variableCount: number): bigint {
  const all = 1n << BigInt(variableCount);
  const counts = new Map<Bdd, bigint>([[FALSE, 0n]]);
  const count = (g: Bdd): bigint => {
    if (g & 1) return all - count(g ^ 1);
    let known = counts.get(g);
    if (known === undefined) {
      known = (count(bdd.low(g)) + count(bdd.high(g))) >> 1n;
      counts.set(g, known);
    }
    return known;
  };
  return count(f);
}

export function evaluate(bdd: NodeStore, f: Bdd, valueOf: (variable: number) => boolean): boolean {
  while (f > TRUE) f = valueOf(bdd.topVariable(f)) ? bdd.high(f) : bdd.low(f);
  return f === TRUE;
}
