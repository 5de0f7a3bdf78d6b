/**
 * Bits are 0 or 1, except where the design itself assigns a metavalue such as 'Z' or 'X' and then tests the result. In
 * a simulation `x = '0'` and `x = '1'` are then both false, and in hardware one of them is true. So while an operand
 * holds a metavalue, the outcome of a test is unknown.
 */
import { getOrAdd } from '../logic/collections';
import type { Signal } from './signal';
import { carriedArguments, isLiteral, isMetavalue, subterms, type Term } from './term';
import type { Terms } from './terms';

export class Metavalues {
  /** The signals that a metavalue literal can flow into. */
  private readonly taintedSignals = new Set<Signal>();
  private readonly known = new Map<Term, boolean>();
  private readonly conditions = new Map<Term, Term>();

  /** `sources` has every value that each signal is given. Drivers that conflict make an X. */
  constructor(
    private readonly terms: Terms,
    signals: readonly Signal[],
    sources: ReadonlyMap<Signal, readonly Term[]>,
    conflicts: readonly Signal[],
  ) {
    const seeds = [...conflicts, ...signals.filter(({ startsWithMetavalue }) => startsWithMetavalue)];
    if (seeds.length === 0 && !terms.hasMadeMetavalue) return;
    const carriers = new Map<Term | Signal, (Term | Signal)[]>();
    const seen = new Set<Term>();
    const flowsInto = (from: Term | Signal, to: Term | Signal): void => {
      getOrAdd(carriers, from, () => []).push(to);
      if ('operator' in from) seen.add(from);
    };
    for (const [signal, values] of sources) {
      for (const value of values.filter(({ isLogic }) => isLogic)) flowsInto(value, signal);
    }
    for (const term of seen) {
      if (term.signal) flowsInto(term.signal, term);
      for (const arg of carriedArguments(term).filter(({ isLogic }) => isLogic)) flowsInto(arg, term);
    }
    const reached = new Set<Term | Signal>([...seeds, ...[...seen].filter(isMetavalue)]);
    for (const item of reached) {
      for (const next of carriers.get(item) ?? []) reached.add(next);
      if (!('operator' in item)) this.taintedSignals.add(item);
    }
  }

  /** What a test amounts to, given the way to resolve its arguments. */
  outcome({ name, type, args: [result, ...operands] }: Term, resolve: (term: Term) => Term): Term {
    const { terms } = this;
    const atRisk = operands.filter((operand) => !isLiteral(operand) && this.isTainted(operand));
    if (atRisk.length === 0) return resolve(result);
    const isUnknown = atRisk.reduce((any, operand) => terms.or(any, this.condition(resolve(operand))), terms.false);
    return terms.ite(isUnknown, terms.opaque(name, type, operands.map(resolve)), resolve(result));
  }

  /** Whether a condition may come out otherwise than it does for bits of 0 and 1. */
  affects(condition: Term): boolean {
    if (this.taintedSignals.size === 0) return false;
    return [...subterms([condition])].some(
      ({ operator, args }) =>
        operator === 'test' && args.slice(1).some((operand) => !isLiteral(operand) && this.isTainted(operand)),
    );
  }

  private isTainted(term: Term): boolean {
    if (!term.isLogic) return false;
    if (term.signal) return this.taintedSignals.has(term.signal);
    return getOrAdd(
      this.known,
      term,
      () => isMetavalue(term) || carriedArguments(term).some((arg) => this.isTainted(arg)),
    );
  }

  /** When a value holds a metavalue. */
  private condition(term: Term): Term {
    const { terms } = this;
    if (!this.isTainted(term)) return terms.false;
    if (isMetavalue(term)) return terms.true;
    if (term.signal) return terms.hasMetavalue(term);
    return getOrAdd(this.conditions, term, () => {
      const parts = carriedArguments(term).map((arg) => this.condition(arg));
      if (term.operator === 'ite') return terms.ite(term.args[0], parts[0], parts[1]);
      return parts.reduce((any, part) => terms.or(any, part), terms.false);
    });
  }
}
