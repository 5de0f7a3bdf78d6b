/** Image computation with a partitioned transition relation: one step of a symbolic search of states. */
import { type Bdd, TRUE } from '../../logic/bdd/manager';
import { size, support } from '../../logic/bdd/measure';
import type { Workspace } from '../../logic/bdd/workspace';
import { withinBudget } from '../../logic/budget';
import { minBy, range } from '../../logic/collections';

/** Small clusters keep the products on the way small, which on the benchmarks matters more than their number. */
const CLUSTER_NODES = 300;

/**
 * Conjoins a set with a relation that is kept in parts, and quantifies each variable as soon as no later part reads
 * it (Touati, Savoj, Lin, Brayton and Sangiovanni-Vincentelli, "Implicit State Enumeration of Finite State Machines
 * using BDD's"). Neighbouring parts are joined while they stay small.
 */
export class Image {
  private readonly steps: { cluster: Bdd; quantified: Bdd }[];

  /** `inSet` are the variables to quantify that the set may read, and `local` those that only the relation reads. */
  constructor(
    private readonly workspace: Workspace,
    parts: readonly Bdd[],
    inSet: readonly number[],
    local: readonly number[],
  ) {
    const { bdd } = workspace;
    const clusters = this.schedule(this.cluster(this.schedule(parts, inSet, local), local), inSet, local);
    const lastReader = new Map([...inSet, ...local].map((variable) => [variable, 0]));
    clusters.forEach((cluster, index) => {
      for (const variable of support(bdd, [cluster])) if (lastReader.has(variable)) lastReader.set(variable, index);
    });
    this.steps = clusters.map((cluster, index) => ({
      cluster: bdd.keep(cluster),
      quantified: bdd.keep(
        bdd.variableSet([...lastReader].filter(([, last]) => last === index).map(([variable]) => variable)),
      ),
    }));
  }

  of(set: Bdd): Bdd {
    const { workspace } = this;
    return this.steps.reduce(
      (product, { cluster, quantified }) =>
        workspace.step([product], () => workspace.bdd.andExists(product, cluster, quantified)),
      set,
    );
  }

  dispose(): void {
    for (const { cluster, quantified } of this.steps)
      for (const f of [cluster, quantified]) this.workspace.bdd.release(f);
  }

  /** Orders the parts greedily, each time taking the one that lets most variables go and brings in fewest. */
  private schedule(parts: readonly Bdd[], inSet: readonly number[], local: readonly number[]): Bdd[] {
    const { bdd } = this.workspace;
    const supports = parts.map((part) => support(bdd, [part]));
    const readers = new Int32Array(bdd.variableCount);
    const isQuantified = new Uint8Array(bdd.variableCount);
    const isPresent = new Uint8Array(bdd.variableCount);
    for (const variable of supports.flat()) readers[variable]++;
    for (const variable of [...inSet, ...local]) isQuantified[variable] = 1;
    for (const variable of inSet) isPresent[variable] = 1;
    const cost = (part: number): number => {
      let total = 0;
      for (const variable of supports[part])
        total += 1 - isPresent[variable] - isQuantified[variable] / readers[variable];
      return total;
    };
    const waiting = range(parts.length);
    return parts.map(() => {
      bdd.budget.check();
      const [chosen] = waiting.splice(waiting.indexOf(minBy(waiting, cost)), 1);
      for (const variable of supports[chosen]) {
        readers[variable]--;
        isPresent[variable] = 1;
      }
      return parts[chosen];
    });
  }

  /** Joins neighbours, and quantifies a local variable at once where one cluster holds all that read it. */
  private cluster(parts: readonly Bdd[], local: readonly number[]): Bdd[] {
    const { workspace } = this;
    const { bdd } = workspace;
    const readers = new Map(local.map((variable): [number, number[]] => [variable, []]));
    parts.forEach((part, index) => support(bdd, [part]).forEach((variable) => readers.get(variable)?.push(index)));
    const confined = (first: number, last: number): Bdd =>
      bdd.variableSet(
        [...readers].filter(([, own]) => own[0] >= first && own.at(-1) === last).map(([variable]) => variable),
      );
    const clusters = [TRUE];
    let first = 0;
    workspace.holding(
      () => [...parts, ...clusters],
      () => {
        parts.forEach((part, index) => {
          const open = clusters[clusters.length - 1];
          const joined = workspace.step([], () =>
            withinBudget(() =>
              bdd.withRoom(5 * CLUSTER_NODES, () => bdd.andExists(open, part, confined(first, index))),
            ),
          );
          if (joined !== undefined && size(bdd, [joined]) <= CLUSTER_NODES) clusters[clusters.length - 1] = joined;
          else {
            first = index;
            clusters.push(workspace.step([], () => bdd.exists(part, confined(index, index))));
          }
        });
      },
    );
    return clusters.length > 1 && clusters[0] === TRUE ? clusters.slice(1) : clusters;
  }
}
