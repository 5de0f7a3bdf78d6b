import { type Bdd, BddManager } from '../logic/bdd/manager';
import type { Budget } from '../logic/budget';
import { getOrAdd } from '../logic/collections';
import type { Signal } from './signal';
import { isMetavalue, type Term } from './term';

const NODE_LIMIT = 1 << 20;

export interface Variable {
  readonly index: number;
  /** The term that it is, or is one bit of. */
  readonly term: Term;
  readonly bit?: number;
  /** The signal that it is a bit of, if it is not an opaque value. */
  readonly signal?: Signal;
}

/**
 * The BDD variables that stand for what is free. They are found by digest, so two readings of a file can share them.
 * Each has an even index, and the next is kept for its next value.
 */
export class Variables {
  readonly bdd: BddManager;
  readonly all: Variable[] = [];
  /** The variables that stand for literals such as '-'. */
  readonly metavalues: number[] = [];
  private readonly byKey = new Map<number, Map<number | undefined, Variable>>();

  constructor(
    budget: Budget,
    private readonly describe: (term: Term) => string = ({ name }) => name,
  ) {
    this.bdd = new BddManager(budget, NODE_LIMIT);
  }

  of(term: Term, bit?: number): Bdd {
    const { index } = getOrAdd(
      getOrAdd(this.byKey, term.digest, () => new Map<number | undefined, Variable>()),
      bit,
      () => {
        const signal = (term.operator === 'part' ? term.args[0] : term).signal;
        if (isMetavalue(term)) this.metavalues.push(2 * this.all.length);
        this.all.push({ index: 2 * this.all.length, term, bit, signal });
        return this.all[this.all.length - 1];
      },
    );
    return this.bdd.variable(index);
  }

  at(index: number): Variable {
    return this.all[index >> 1];
  }

  label(index: number): string {
    const { term, bit } = this.at(index);
    return bit === undefined ? this.describe(term) : `${this.describe(term)}[${bit}]`;
  }
}
