/** What the drivers of one signal amount to: one value or a conflict, and storage or plain logic. */

import { range } from '../logic/collections';
import type { Driver } from './module-builder';
import type { Signal } from './signal';
import { isMetavalue, subterms, type Term, twoValued } from './term';
import type { Terms } from './terms';
import { partCount } from './types';

/** Decides whether a condition can hold, for the few questions that the structure of a term does not settle. */
export type CanHold = (condition: Term) => boolean;

export const CLOCK_NAME = /^(i_)?(c|ck|cp|clk|clock|g|gate|phi)(\d|_i|_in)?$/;

/** The one value of a signal, if its drivers exclude each other or drive different elements. */
export function joinDrivers(
  terms: Terms,
  signal: Signal,
  drivers: readonly Driver[],
  canHold: CanHold,
): Term | undefined {
  if (drivers.some(({ isRepeated }) => isRepeated)) return undefined;
  if (drivers.length === 1) return drivers[0].value;
  const held = terms.signal(signal, 'held');
  const clash = (a: Driver, b: Driver): boolean =>
    (a.guard === terms.true && b.guard === terms.true) ||
    (!signal.hasOneDriver && canHold(terms.and(a.guard, b.guard)));
  const alternatives = (values: readonly Driver[], rest: Term): Term | undefined =>
    values.some((a, index) => values.slice(index + 1).some((b) => clash(a, b)))
      ? undefined
      : values.reduceRight((others, { guard, value }) => terms.ite(guard, value, others), rest);
  const whole = alternatives(drivers, held);
  const count = partCount(signal.type);
  if (whole || count === undefined) return whole;
  const parts = range(count).map((position) => {
    const untouched = terms.part(held, position);
    const own = drivers.filter(({ value }) => terms.part(value, position) !== untouched);
    return alternatives(
      own.map((driver) => ({ ...driver, value: terms.part(driver.value, position) })),
      untouched,
    );
  });
  return parts.every((part) => part !== undefined) ? terms.composite(signal.type, parts) : undefined;
}

/** Whether a driver leaves room for another: it lets go with a metavalue, or leaves some elements alone. */
export function leavesRoom(terms: Terms, signal: Signal, value: Term): boolean {
  const held = terms.signal(signal, 'held');
  if (value.hasHeld && terms.parts(value).some((part, position) => part === terms.part(held, position))) return true;
  return [...subterms([value])].some((term) => term.operator === 'updated' || isMetavalue(term));
}

/** When a driver leaves a signal, or any part of it, as it was. */
export function holdCondition(terms: Terms, value: Term): Term {
  const known = new Map<Term, Term>();
  const whenHeld = (term: Term): Term => {
    if (!term.hasHeld) return terms.false;
    let condition = known.get(term);
    if (condition) return condition;
    const { operator, args } = term;
    if (operator === 'ite') condition = terms.ite(args[0], whenHeld(args[1]), whenHeld(args[2]));
    else if (operator === 'composite')
      condition = args.reduce((any, part) => terms.or(any, whenHeld(part)), terms.false);
    known.set(term, (condition ??= terms.true));
    return condition;
  };
  return whenHeld(value);
}

/** A value less the branches that would leave it as it was, where none can be taken: `if x = '1' ... elsif x = '0'`. */
export function withoutHolding(terms: Terms, value: Term): Term {
  return terms.rewriter((term, rewrite) => {
    if (term.operator !== 'ite' || !term.hasHeld) return term;
    const [then, otherwise] = term.args.slice(1).map(rewrite);
    if (then.operator === 'held' || otherwise.operator === 'held') return then.operator === 'held' ? otherwise : then;
    return terms.ite(term.args[0], then, otherwise);
  })(value);
}

/** A latch that a clock opens is taken as a register, with each moment at which it is open as an edge. */
export function withLatchClock(terms: Terms, driven: Term): Term {
  if (driven.operator !== 'ite' || driven.args[2].operator !== 'held') return driven;
  const [, value, held] = driven.args;
  const open = twoValued(driven.args[0]);
  const gate = open.operator === 'not' ? open.args[0] : open;
  return CLOCK_NAME.test(gate.signal?.name.toLowerCase() ?? '')
    ? terms.ite(terms.edge('open', open), value, held)
    : driven;
}
