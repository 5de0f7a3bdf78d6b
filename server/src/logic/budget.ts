/** Thrown when work runs out of time or memory. Whoever catches it reports what is known so far. */
export class BudgetExceeded extends Error {
  constructor(readonly resource: 'time' | 'memory') {
    super(`the ${resource} budget ran out`);
  }
}

/** Thrown when nobody wants the result any more. It unwinds to the boundary where the work was started. */
export class Cancelled extends Error {
  constructor() {
    super('cancelled');
  }
}

/** A deadline and a cancellation flag, which every long loop polls. */
export class Budget {
  private readonly deadline: number;

  constructor(
    seconds: number = Infinity,
    readonly isCancelled: () => boolean = () => false,
  ) {
    this.deadline = performance.now() + seconds * 1000;
  }

  get secondsLeft(): number {
    return Math.max(0, (this.deadline - performance.now()) / 1000);
  }

  /** For searches that stop early and keep their best result, whether time ran out or they were cancelled. */
  get isSpent(): boolean {
    return this.isCancelled() || performance.now() >= this.deadline;
  }

  check(): void {
    if (this.isCancelled()) throw new Cancelled();
    if (performance.now() >= this.deadline) throw new BudgetExceeded('time');
  }

  /** A budget for one step: a fraction of what is left, and at most `seconds`. */
  share(fraction: number, seconds: number = Infinity): Budget {
    return new Budget(Math.min(this.secondsLeft * fraction, seconds), this.isCancelled);
  }

  /** A fresh deadline under the same cancellation, for finishing up after a search has used all of its time. */
  renewed(seconds: number): Budget {
    return new Budget(seconds, this.isCancelled);
  }
}

/** The result of `work`, or `undefined` if it ran out of budget. Cancellation passes through. */
export function withinBudget<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}
