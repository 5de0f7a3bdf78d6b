import { getOrAdd, range } from '../../../logic/collections';
import type { Alternative, Concurrent, Generate, Instance, Region } from '../syntax/ast';
import { allDeclarations } from '../syntax/walk';
import { declareAll, noteStatic, type Setting, TOP } from './declare';
import { evaluateCondition } from './evaluate';
import { type Execution, NotUnderstood } from '../../../rtl/execution';
import { connect, guessRegister, noteGenerics, storageArchitecture } from './instances';
import { signalsOf, giveUp, withSuspects } from './not-understood';
import { executeProcess } from './processes';
import { Scope } from './scope';
import { rangeOf } from './subtypes';
import type { Signal, Term } from '../../../rtl/term';
import { watchDelays } from '../../../rtl/timing';
import { indexAt, INTEGER, UNKNOWN } from '../../../rtl/types';

/** What one process gives a signal. */
export interface Driver {
  readonly value: Term;
  /** The conditions of the generates between the signal's declaration and the process. */
  readonly guard: Term;
  /** Set inside a `for` generate, whose other rounds drive the signal too. */
  readonly repeated: boolean;
}

export interface Elaborated {
  readonly scope: Scope;
  /** The signals of the entity's ports, in their order. */
  readonly ports: readonly Signal[];
  readonly drivers: ReadonlyMap<Signal, readonly Driver[]>;
  /** Cells that an instance or an unknown procedure may drive besides. */
  readonly shared: ReadonlySet<Signal>;
  /** The outputs of components that look like registers, each with the component's name. */
  readonly guessed: ReadonlyMap<Signal, string>;
  /** Why the value of a signal is not fully known. */
  readonly whyUnknown: ReadonlyMap<Signal, string>;
}

const MAX_ROUNDS = 16;

/** A generate around a statement: its condition, or `undefined` for a `for` generate. */
type Enclosure = Term | undefined;

/** Executes every process of the architecture once, and collects what drives each signal. */
export function elaborate(run: Execution): Elaborated {
  const { unit } = run.source;
  const entity = run.packages.find('entity', unit.entity?.key ?? '');
  const outer = new Scope(entity ?? run.source, undefined, unit.entity?.key);
  declareAll(run, outer, entity ? [...entity.unit.context, ...entity.unit.declarations] : [], TOP);
  const names =
    entity?.unit.declarations.flatMap((declaration) =>
      declaration.kind === 'object' && declaration.objectClass === 'port' ? declaration.names : [],
    ) ?? [];
  const ports = names.flatMap(({ key }) =>
    outer.own(key).flatMap((meaning) => (meaning.kind === 'object' ? signalsOf(meaning.signals) : [])),
  );
  const scope = new Scope(run.source, outer, unit.name.key);
  declareAll(run, scope, unit.context, TOP);
  const elaboration = new Elaboration(run);
  elaboration.region(scope, unit, TOP, []);
  const { drivers, shared, guessed, whyUnknown } = elaboration;
  return { scope, ports, drivers, shared, guessed, whyUnknown };
}

class Elaboration {
  readonly drivers = new Map<Signal, Driver[]>();
  readonly shared = new Set<Signal>();
  readonly guessed = new Map<Signal, string>();
  readonly whyUnknown = new Map<Signal, string>();

  constructor(private readonly run: Execution) {}

  region(scope: Scope, { declarations, statements }: Region, setting: Setting, around: readonly Enclosure[]): void {
    declareAll(this.run, scope, declarations, setting);
    for (const statement of statements) {
      try {
        this.statement(scope, statement, setting, around);
      } catch (error) {
        if (!(error instanceof NotUnderstood)) throw error;
        const { start, end } = statement;
        this.drive(
          this.run.process(() => giveUp(this.run, scope, statement, [{ kind: 'opaque', start, end }], error.message)),
          around,
        );
      }
    }
  }

  private statement(scope: Scope, statement: Concurrent, setting: Setting, around: readonly Enclosure[]): void {
    if (statement.kind === 'process') this.drive(executeProcess(this.run, scope, statement, setting), around);
    else if (statement.kind === 'generate') this.generate(scope, statement, setting, around);
    else this.instance(scope, statement, setting, around);
  }

  private instance(scope: Scope, instance: Instance, setting: Setting, around: readonly Enclosure[]): void {
    const { run } = this;
    const inner = { ...setting, prefix: `${setting.prefix}${instance.label}.` };
    run.process(() => undefined);
    noteGenerics(run, scope, instance);
    const storage = storageArchitecture(run, scope, instance, inner);
    if (storage) return this.region(storage.scope, storage.source.unit, inner, around);
    const written = guessRegister(run, scope, instance);
    for (const signal of written?.keys() ?? []) this.guessed.set(signal, instance.unit);
    if (written) return this.drive(written, around);
    for (const signal of connect(run, scope, instance)) this.shared.add(signal);
  }

  /** Every alternative is elaborated, since generics are free. */
  private generate(
    scope: Scope,
    { label, variable, alternatives }: Generate,
    setting: Setting,
    around: readonly Enclosure[],
  ): void {
    const { run } = this;
    const { terms } = run;
    let untaken = terms.true;
    for (const alternative of alternatives) {
      const own = alternative.condition ? evaluateCondition(run, scope, alternative.condition) : terms.true;
      const guard = terms.and(untaken, own);
      untaken = terms.and(untaken, terms.not(own));
      const inner = { prefix: `${setting.prefix}${label}.`, depth: setting.depth + 1 };
      if (alternative.guard) run.observe(`${label}.guard`, evaluateCondition(run, scope, alternative.guard));
      const { condition, range } = alternative;
      if (condition) noteStatic(run, `the condition of ${label}`, condition, () => own);
      if (range) {
        const bounds = (): string => JSON.stringify(rangeOf(run, scope, range)?.bounds);
        noteStatic(run, `the range of ${label}`, range, () => terms.opaque(bounds(), UNKNOWN));
      }
      if (!variable) this.region(scope.inner(label.toLowerCase()), alternative, inner, [...around, guard]);
      for (const index of variable ? this.rounds(scope, alternative, variable.text) : []) {
        const inside = scope.inner(label.toLowerCase());
        inside.declare(variable?.key ?? '', { kind: 'value', value: () => index });
        this.region(inside, alternative, inner, [...around, index.isConstant ? terms.true : undefined]);
      }
    }
  }

  /** A `for` generate is unrolled if it is short and declares nothing. Otherwise one round with an unknown index stands for all. */
  private rounds(scope: Scope, body: Alternative, name: string): Term[] {
    const { run } = this;
    const { bounds, over } = (body.range && rangeOf(run, scope, body.range)) ?? {};
    const isFlat = allDeclarations(body).length === 0 && body.statements.every(({ kind }) => kind === 'process');
    if (typeof bounds !== 'object' || bounds.length > MAX_ROUNDS || !isFlat) return [run.fresh(name, over ?? INTEGER)];
    return range(bounds.length).map((round) => run.terms.constant(over ?? INTEGER, BigInt(indexAt(bounds, round))));
  }

  private drive(written: ReadonlyMap<Signal, Term>, around: readonly Enclosure[]): void {
    const { terms, suspects } = this.run;
    watchDelays(this.run, written);
    for (const [signal, value] of withSuspects(this.run, written)) {
      if (!signal.origin) continue;
      const between = around.slice(signal.depth);
      const guard = between.reduce((all: Term, condition) => terms.and(all, condition ?? terms.true), terms.true);
      if (guard !== terms.false)
        getOrAdd(this.drivers, signal, () => []).push({ value, guard, repeated: between.includes(undefined) });
    }
    for (const [signal, reason] of suspects) {
      if (written.has(signal)) this.whyUnknown.set(signal, reason);
      else this.shared.add(signal);
    }
  }
}
