/** Decides when a long BDD computation collects garbage and reorders, and tracks what must survive that. */
import { type Budget, BudgetExceeded } from '../budget';
import { type Bdd, BddManager } from './manager';
import { sift } from './sifting';

const FIRST_REORDERING = 4000;
const LEAST_ROOM = 200_000;
const SIFTING_WORK = 30_000_000;

/** A manager for long computations, which collects garbage and reorders its variables between their steps. */
export class Workspace {
  readonly bdd: BddManager;
  private nextReordering = FIRST_REORDERING;
  private readonly holders: (() => Iterable<Bdd>)[] = [];

  /** `blocks` lists every variable once, from the top. The variables of a block stay together. */
  constructor(
    private readonly blocks: readonly (readonly number[])[],
    budget: Budget,
  ) {
    this.bdd = new BddManager(budget);
    this.bdd.declareOrder(blocks.flat());
  }

  /** Runs `work`, during which the functions that `live` gives at any moment are safe. */
  holding<T>(live: () => Iterable<Bdd>, work: () => T): T {
    this.holders.push(live);
    try {
      return work();
    } finally {
      this.holders.pop();
    }
  }

  /**
   * Runs one step, whose operands must be kept, held or listed. If it needs far more nodes than are live, it is broken
   * off and tried again under a better order, and with more room each time.
   */
  step<T>(operands: readonly Bdd[], work: () => T): T {
    const { bdd } = this;
    if (bdd.wantsCollection) this.tidy(operands, false);
    for (let room = Math.max(LEAST_ROOM, 4 * this.nextReordering); ; room *= 4) {
      const isLastTry = bdd.nodeCount + room >= bdd.nodeLimit;
      try {
        return bdd.withRoom(room, work);
      } catch (error) {
        if (!(error instanceof BudgetExceeded) || error.resource === 'time' || isLastTry) throw error;
        this.tidy([...operands, ...bdd.recentResults(2000)], true);
        bdd.budget.check();
      }
    }
  }

  /** Collects garbage, and reorders if the live functions have doubled since that was last done. */
  tidy(operands: readonly Bdd[], reorders: boolean): void {
    const { bdd } = this;
    const live = [...operands, ...this.holders.flatMap((holder) => [...holder()])];
    bdd.collect(live);
    if (!reorders && bdd.nodeCount < this.nextReordering) return;
    sift(bdd, live, this.blocks, SIFTING_WORK);
    this.nextReordering = Math.max(FIRST_REORDERING, 2 * bdd.nodeCount);
  }
}
