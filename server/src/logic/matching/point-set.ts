/** The on-sets and off-sets of the functions to be matched, with the counts that prune the search. */
import { sumOfProducts } from '../bdd/cubes';
import { type Bdd, type BddManager, FALSE, not, TRUE } from '../bdd/manager';
import { withinBudget } from '../budget';
import { getOrAdd } from '../collections';

const MAX_CUBES = 1500;

/** What share of all points lies in a set, in all and with each literal true. A literal is twice its input, plus one if it is 0. */
export interface Density {
  readonly total: number;
  readonly given: Float64Array;
}

/** The on-set or the off-set of one output, in the forms that matching needs. */
export class PointSet {
  /** A cover of prime cubes, as lists of literals, shortest first. Absent where it would be too long. */
  readonly cubes?: readonly Int32Array[];
  /** For each cube, a bit for the opposite of each of its literals. */
  readonly opposites: Int32Array;
  /** For each literal, the share of the cubes that have it. */
  readonly usage: Float64Array;
  readonly density: Density;
  /** The BDD, children first. Nodes 0 and 1 are the constants. */
  private readonly nodes: { input: number; low: number; high: number }[] = [];
  private readonly root: number;

  constructor(
    bdd: BddManager,
    f: Bdd,
    private readonly width: number,
  ) {
    const places = new Map([
      [FALSE, 0],
      [TRUE, 1],
    ]);
    const place = (node: Bdd): number =>
      getOrAdd(
        places,
        node,
        () =>
          this.nodes.push({ input: bdd.topVariable(node), low: place(bdd.low(node)), high: place(bdd.high(node)) }) + 1,
      );
    this.root = place(f);
    this.density = this.densityUnder(new Map());
    const cover = withinBudget(() => sumOfProducts(bdd, f, f, width, MAX_CUBES));
    bdd.budget.check();
    const cubes = (cover ?? [])
      .map((cube) =>
        Int32Array.from([...cube].flatMap((bit, input) => (bit === '-' ? [] : 2 * input + Number(bit === '0')))),
      )
      .sort((a, b) => a.length - b.length);
    const words = Math.ceil(width / 16);
    this.cubes = cover && cubes;
    this.opposites = new Int32Array(cubes.length * words);
    this.usage = new Float64Array(2 * width);
    cubes.forEach((cube, index) => {
      for (const literal of cube) {
        this.opposites[index * words + (literal >> 5)] |= 1 << ((literal ^ 1) & 31);
        this.usage[literal] += 1 / cubes.length;
      }
    });
  }

  /** The density among the points at which some inputs have given values: one pass up the BDD, and one down. */
  densityUnder(fixed: ReadonlyMap<number, number>): Density {
    const { nodes } = this;
    const share = new Float64Array(nodes.length + 2).fill(1, 1, 2);
    const reach = new Float64Array(nodes.length + 2).fill(1, this.root, this.root + 1);
    const slope = new Float64Array(this.width);
    nodes.forEach(({ input, low, high }, at) => {
      const chance = fixed.get(input) ?? 0.5;
      share[at + 2] = chance * share[high] + (1 - chance) * share[low];
    });
    for (let at = nodes.length - 1; at >= 0; at--) {
      const { input, low, high } = nodes[at];
      const chance = fixed.get(input) ?? 0.5;
      reach[high] += chance * reach[at + 2];
      reach[low] += (1 - chance) * reach[at + 2];
      if (chance === 0.5) slope[input] += (reach[at + 2] * (share[high] - share[low])) / 2;
    }
    const total = share[this.root];
    return {
      total,
      given: Float64Array.from(
        { length: 2 * this.width },
        (_, literal) => total + (literal & 1 ? -1 : 1) * slope[literal >> 1],
      ),
    };
  }
}

/** An incompletely specified function with several outputs. Input i is variable i. */
export interface PartialFunction {
  readonly bdd: BddManager;
  readonly inputCount: number;
  readonly outputs: readonly { readonly on: Bdd; readonly off: Bdd }[];
}

/** One output: its on-set and its off-set, and the complement of each, within which the other side's sets must lie. */
export interface OutputSets {
  readonly sets: readonly [PointSet, PointSet];
  readonly upperBounds: readonly [PointSet, PointSet];
}

export function outputSets({ bdd, inputCount, outputs }: PartialFunction): OutputSets[] {
  const known = new Map<Bdd, PointSet>();
  const setOf = (f: Bdd): PointSet => getOrAdd(known, f, () => new PointSet(bdd, f, inputCount));
  return outputs.map(({ on, off }) => ({
    sets: [setOf(on), setOf(off)],
    upperBounds: [setOf(not(off)), setOf(not(on))],
  }));
}
