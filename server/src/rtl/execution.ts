import type { Budget } from '../logic/budget';
import { encloses, type Span } from '../model/text';
import type { Expression, ExpressionOf, ObjectDeclaration, Statement } from '../languages/vhdl/syntax/ast';
import type { Token } from '../languages/vhdl/syntax/tokens';
import type { Packages } from '../languages/vhdl/semantics/packages';
import type { Scope } from '../languages/vhdl/semantics/scope';
import type { Signal, Term } from './term';
import type { Terms } from './terms';
import type { ArrayType, BitType, SourceUnit, Type } from './types';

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
  run(): void;
}

/** What the execution noticed besides values, for finding places in the source again. */
class Trace {
  /** Each assignment of a constant that could be a state, with the conditions on the way to it. */
  readonly assignments: {
    readonly value: Term;
    readonly path: readonly Step[]; /** Set where the constant is not written in this statement, or the statement is in a subprogram. */
    readonly isIndirect: boolean;
  }[] = [];
  /** Each value that was given a declared type with a range, such as that of the signal it was assigned to. */
  readonly typed: { readonly value: Term; readonly type: Type }[] = [];
  /** For each use of a name in the file, by its offset: the enumeration or the declaration that it was resolved to. */
  readonly resolved = new Map<number, object>();
  /** The type of each array aggregate that lists its values by position. */
  readonly tables = new Map<ExpressionOf<'aggregate'>, ArrayType>();
  /** How many values were given to an object that cannot hold them. */
  misfits = 0;
  /** What is worked out before the simulation starts, such as constants and generic maps. */
  readonly statics: { readonly name: string; readonly span: Span; readonly value: () => Term }[] = [];
  /** The signals and variables outside subprograms. */
  readonly signals: Signal[] = [];
  /** The conditions of the arms of each `case`, since that of the last arm leaves no mark in any value. */
  readonly comparisons: Term[] = [];
  /** Whether each condition of an `if` is a Boolean or a bit. */
  readonly conditions = new Map<Expression, () => BitType['flavour']>();
  /** The constants that the file declares outside subprograms. */
  readonly constants: {
    readonly token: Token;
    readonly declaration: ObjectDeclaration;
    readonly type: () => Type;
    readonly value: () => Term;
  }[] = [];
  /** The statements that were executed at least once. */
  readonly executed = new Set<Statement>();
  /** Values that are seen from outside without being assigned, such as assertions and port maps. */
  readonly observed: { readonly name: string; readonly value: Term }[] = [];
  /** Values whose every change shows, though their codes do not: a signal with a `keep` attribute, for one. */
  readonly watched: Term[] = [];
  /** Signals that an attribute keeps for a debugger. */
  readonly probed: Term[] = [];
}

const MAX_STEPS = 100_000;
const MAX_STEPS_IN_CALL = 3000;

/** The state of the symbolic execution of one architecture: what each signal holds, under which conditions. */
export class Execution {
  readonly trace = new Trace();
  /** The signals that the running process may have written through code that was not understood. */
  suspects = new Map<Signal, string>();
  /** The flags of the enclosing loops and subprogram which, once set, skip the statements that follow. */
  skipFlags: Signal[] = [];
  callDepth = 0;
  /** The expression whose calls may have side effects just now. */
  ordered?: { readonly expression: Expression; readonly scope: Scope };
  /** The latest value of the left operand of each logical operator, which may cut the right one short. */
  readonly leftOperands = new Map<Expression, Term>();
  /** Whether the architecture can name `std_logic_vector`. */
  seesStdLogic = false;
  /** Whether the running process has called a subprogram that may read signals on its own. */
  mayReadUnnamedSignals = false;
  /** The signals that a simulation may update later than their logic says. */
  readonly late = new Set<Signal>();
  /** For each signal that is assigned with a delay, a signal that holds that delay. */
  readonly delays = new Map<Signal, Signal>();
  private layers = [new Map<Signal, Term>()];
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
    readonly source: SourceUnit,
    private readonly budget: Budget,
  ) {}

  /** Whether a scope is the outermost of the architecture or of its entity, whose context clauses apply to all of it. */
  isOwnContext({ source: { unit } }: Scope): boolean {
    return unit === this.source.unit || (unit.kind === 'entity' && unit.name.key === this.source.unit.entity?.key);
  }

  /** Works out the constants, initial values and generic maps that nothing has needed so far. */
  evaluateDeclarations(): void {
    const { constants, statics, signals } = this.trace;
    this.steps = 0;
    for (const { value } of [...constants, ...statics]) value();
    for (const signal of [...signals]) signal.initial?.();
  }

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
  temporary(initial: Term, type = initial.type): Signal {
    const signal = { name: 'temporary', key: 'temporary', type, isVariable: true, depth: 0 };
    this.write(signal, initial);
    return signal;
  }

  /** Counts one unit of work, so that no loop or recursion in the source can run away. */
  step(): void {
    if (++this.steps % 256 === 0) this.budget.check();
    this.stepsInCall = this.callDepth === 0 ? 0 : this.stepsInCall + 1;
    if (this.steps > MAX_STEPS || this.stepsInCall > MAX_STEPS_IN_CALL) throw new TooLong('it takes too many steps');
  }

  /** What the process has assigned to a signal so far. */
  assigned(signal: Signal): Term {
    for (let depth = this.layers.length - 1; depth >= 0; depth--) {
      const value = this.layers[depth].get(signal);
      if (value) return value;
    }
    return this.terms.signal(signal, signal.isVariable ? 'signal' : 'held');
  }

  write(signal: Signal, value: Term): void {
    this.layers[this.layers.length - 1].set(signal, value);
  }

  /** Applies what something wrote in isolation, under a condition. */
  writeIf(condition: Term, written: ReadonlyMap<Signal, Term>): void {
    for (const [signal, value] of written) this.write(signal, this.terms.ite(condition, value, this.assigned(signal)));
  }

  forget(signal: Signal): void {
    this.layers[this.layers.length - 1].delete(signal);
  }

  /** Notes what a name in the file was found to mean. */
  noteResolved(scope: Scope, name: Token, meaning: object): void {
    if (scope.source.file === this.source.file) this.trace.resolved.set(name.start, meaning);
  }

  /** Notes that the value of an expression is assigned here. */
  noteAssignment(value: Term, written: Span): void {
    if (!value.site) return;
    const isIndirect = this.callDepth > 0 || !encloses(written, value.site.expression);
    this.trace.assignments.push({ value, path: this.path, isIndirect });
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
  isolated(run: () => void, step?: Step): Map<Signal, Term> {
    const written = new Map<Signal, Term>();
    const { path, skipFlags, callDepth, ordered } = this;
    this.layers.push(written);
    if (step) this.path = [...path, step];
    try {
      run();
    } finally {
      this.layers.pop();
      Object.assign(this, { path, skipFlags, callDepth, ordered });
    }
    return written;
  }

  /** Runs a process from nothing. */
  process(run: () => void): Map<Signal, Term> {
    this.steps = 0;
    this.suspects = new Map();
    this.mayReadUnnamedSignals = false;
    return this.isolated(run);
  }

  /** Runs each case that can be taken, and merges what they write so that the first whose condition holds counts. */
  choose(cases: readonly Case[]): void {
    const { terms } = this;
    const taken: { condition: Term; written: Map<Signal, Term> }[] = [];
    let untaken = terms.true;
    for (const option of cases) {
      const condition = option.isLast ? terms.true : option.condition;
      const step = { condition: terms.and(untaken, option.condition), fallback: option.fallback };
      if (terms.and(untaken, condition) !== terms.false)
        taken.push({ condition, written: this.isolated(() => option.run(), step) });
      untaken = terms.and(untaken, terms.not(option.condition));
    }
    for (const signal of new Set(taken.flatMap(({ written }) => [...written.keys()]))) {
      const before = this.assigned(signal);
      this.write(
        signal,
        taken.reduceRight(
          (rest, { condition, written }) => terms.ite(condition, written.get(signal) ?? before, rest),
          before,
        ),
      );
    }
  }
}
