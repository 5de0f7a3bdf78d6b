import type { Budget } from '../../../logic/budget';
import type { Span } from '../../../model/text';
import type { ExpressionOf } from '../syntax/ast';
import type { Token } from '../syntax/tokens';
import type { Packages } from './packages';
import type { Cell, Term } from './term';
import type { Terms } from './terms';
import type { EnumType, Home, Type } from './types';

/** Thrown where the executor meets what it cannot follow. Whoever catches it takes the result as unknown. */
export class NotUnderstood extends Error {}

export class TooLong extends NotUnderstood {}

/** One condition on the way to a statement. */
export interface Step {
  readonly condition: Term;
  readonly fallback?: Case['fallback'];
}

export interface Case {
  readonly condition: Term;
  /** Set for an `else` or an `others`, whose condition is true. */
  readonly fallback?: 'else' | 'others';
  /** Set when the case is taken if no earlier one is, whatever its condition. */
  readonly isLast?: boolean;
  readonly span?: Span;
  run(): void;
}

/** What the execution noticed besides values, for finding places in the source again. */
class Trace {
  /** Each assignment of a constant that could be a state, with the conditions on the way to it. */
  readonly assignments: { readonly value: Term; readonly path: readonly Step[]; readonly inSubprogram: boolean }[] = [];
  /** Each value that was given a declared type with a range, such as that of the signal it was assigned to. */
  readonly typed: { readonly value: Term; readonly type: Type }[] = [];
  /** For each use of a name in the file, by its offset: the enumeration or the declaration that it was resolved to. */
  readonly resolved = new Map<number, object>();
  /** Aggregates that list one value for each literal of an enumeration, by position. */
  readonly tables = new Map<ExpressionOf<'aggregate'>, EnumType>();
  /** The conditions of the arms of each `case`, since that of the last arm leaves no mark in any value. */
  readonly comparisons: Term[] = [];
  /** The constants that the file declares outside subprograms. */
  readonly constants: { readonly token: Token; readonly type: () => Type; readonly value: () => Term }[] = [];
  /** Statements of the file that were not executed. */
  readonly skipped: Span[] = [];
  /** Values that are seen from outside without being assigned, such as assertions and port maps. */
  readonly observed: { readonly name: string; readonly value: Term }[] = [];
}

const MAX_STEPS = 100_000;
const MAX_STEPS_IN_CALL = 3000;

/** The state of the symbolic execution of one architecture: what each cell holds, under which conditions. */
export class Execution {
  readonly trace = new Trace();
  /** The cells that the running process may have written through code that was not understood. */
  suspects = new Map<Cell, string>();
  /** The flags of the enclosing loops and subprogram which, once set, skip the statements that follow. */
  skipFlags: Cell[] = [];
  callDepth = 0;
  private layers = [new Map<Cell, Term>()];
  private path: readonly Step[] = [];
  /** Functions that could not be followed once, and are not tried again. */
  readonly abandoned = new Set<object>();
  private steps = 0;
  private stepsInCall = 0;
  private readonly names = new Map<string, number>();

  constructor(
    readonly terms: Terms,
    readonly packages: Packages,
    /** The design unit that is being analysed. */
    readonly home: Home,
    private readonly budget: Budget,
  ) {}

  /** The name itself the first time, and then with a number. */
  uniqueName(name: string): string {
    const count = (this.names.get(name) ?? 0) + 1;
    this.names.set(name, count);
    return count === 1 ? name : `${name}#${count}`;
  }

  /** A value that is equal to no other, and depends on the given ones. */
  fresh(name: string, type: Type, args: readonly Term[] = []): Term {
    return this.terms.opaque(this.uniqueName(name), type, args);
  }

  /** A variable of the executor's own. */
  temporary(initial: Term, type = initial.type): Cell {
    const cell = { name: 'temporary', key: 'temporary', type, isVariable: true, depth: 0 };
    this.write(cell, initial);
    return cell;
  }

  /** Counts one unit of work, so that no loop or recursion in the source can run away. */
  step(): void {
    if (++this.steps % 256 === 0) this.budget.check();
    this.stepsInCall = this.callDepth === 0 ? 0 : this.stepsInCall + 1;
    if (this.steps > MAX_STEPS || this.stepsInCall > MAX_STEPS_IN_CALL) throw new TooLong('it takes too many steps');
  }

  /** What the process has assigned to a cell so far. */
  assigned(cell: Cell): Term {
    for (let depth = this.layers.length - 1; depth >= 0; depth--) {
      const value = this.layers[depth].get(cell);
      if (value) return value;
    }
    return this.terms.cell(cell, cell.isVariable ? 'cell' : 'held');
  }

  write(cell: Cell, value: Term): void {
    this.layers[this.layers.length - 1].set(cell, value);
  }

  forget(cell: Cell): void {
    this.layers[this.layers.length - 1].delete(cell);
  }

  noteAssignment(value: Term): void {
    if (value.site) this.trace.assignments.push({ value, path: this.path, inSubprogram: this.callDepth > 0 });
  }

  /** Notes a value that the outside sees whenever this place is reached. */
  observe(name: string, value: Term): void {
    const reached = this.path.reduce((all, { condition }) => this.terms.and(all, condition), this.terms.true);
    const shown =
      value.type.kind === 'bit'
        ? this.terms.and(reached, value)
        : this.terms.ite(reached, value, this.terms.opaque('nothing', value.type));
    this.trace.observed.push({ name: this.uniqueName(name), value: shown });
  }

  /** Runs something by itself, and returns what it wrote instead of applying that. If it throws, nothing is written. */
  isolated(run: () => void, step?: Step): Map<Cell, Term> {
    const written = new Map<Cell, Term>();
    const { path, skipFlags, callDepth } = this;
    this.layers.push(written);
    if (step) this.path = [...path, step];
    try {
      run();
    } finally {
      this.layers.pop();
      Object.assign(this, { path, skipFlags, callDepth });
    }
    return written;
  }

  /** Runs a process from nothing. */
  process(run: () => void): Map<Cell, Term> {
    this.steps = 0;
    this.suspects = new Map();
    return this.isolated(run);
  }

  /** Runs each case that can be taken, and merges what they write so that the first whose condition holds counts. */
  choose(cases: readonly Case[]): void {
    const { terms } = this;
    const taken: { condition: Term; written: Map<Cell, Term> }[] = [];
    let untaken = terms.true;
    for (const option of cases) {
      const condition = option.isLast ? terms.true : option.condition;
      const step = { condition: terms.and(untaken, option.condition), fallback: option.fallback };
      if (terms.and(untaken, condition) !== terms.false)
        taken.push({ condition, written: this.isolated(() => option.run(), step) });
      else if (option.span) this.trace.skipped.push(option.span);
      untaken = terms.and(untaken, terms.not(option.condition));
    }
    for (const cell of new Set(taken.flatMap(({ written }) => [...written.keys()]))) {
      const before = this.assigned(cell);
      this.write(
        cell,
        taken.reduceRight(
          (rest, { condition, written }) => terms.ite(condition, written.get(cell) ?? before, rest),
          before,
        ),
      );
    }
  }
}
