/** The value that a state register has before anything is assigned to it. */
import { range } from '../../../logic/collections';
import { leftmostOf } from '../semantics/default-values';
import { numberOf, type Term, valueLeaves } from '../semantics/term';
import { isVector, type Type, widthOf } from '../semantics/types';
import type { Blaster } from './blaster';
import type { Subject } from './subject';

export interface PowerUp {
  readonly isDeclared: boolean;
  /** The states that it may be in. There is none where it powers up with a value that is no state. */
  readonly states: readonly number[];
  /** The states that follow such a value. */
  afterIllegalValue(): number[];
}

/** The index of the state that a constant is, or -1. */
export function stateOf(subject: Subject, value: Term): number {
  return value.isConstant ? subject.values.findIndex((state) => numberOf(state) === numberOf(value)) : -1;
}

/** A vector of std_logic is all 'U' in a simulation, which is no state, and all zeros in most hardware. */
export function startsUndefined(type: Type): boolean {
  return isVector(type) && leftmostOf(type.element) === undefined;
}

export function powerUpOf(subject: Subject, blaster: Blaster): PowerUp {
  const { cell, type, values } = subject;
  const { terms } = subject.netlist.run;
  const declared = cell.initial && valueLeaves(cell.initial()).map((value) => stateOf(subject, value));
  const leftmost = isVector(type) ? 0 : leftmostOf(type);
  const leftmostState = leftmost === undefined ? -1 : stateOf(subject, terms.constant(type, BigInt(leftmost)));
  // `integer` starts far below zero. A start that depends on a generic may be any state.
  const isKnown = declared
    ? !declared.includes(-1)
    : leftmost !== undefined || (type.kind === 'integer' && !type.range);
  const states = isKnown ? (declared ?? (leftmostState < 0 ? [] : [leftmostState])) : range(values.length);
  const isLegal =
    type.kind === 'enum' || (isKnown && (declared !== undefined || (leftmostState >= 0 && !startsUndefined(type))));

  const afterIllegalValue = (): number[] => {
    const numbers = new Set(values.map(numberOf));
    const unused = [leftmost ?? -1, ...range(values.length + 1)].find((number) => !numbers.has(BigInt(number))) ?? 0;
    if (isLegal || !subject.next || unused >= 2 ** widthOf(type)) return [];
    const illegal = terms.constant(type, BigInt(unused));
    const next = terms.rewriter((term) => (term.cell === cell ? illegal : undefined))(subject.next);
    return [...blaster.cases(next).keys()].map((value) => stateOf(subject, value)).filter((state) => state >= 0);
  };
  return { isDeclared: declared !== undefined, states, afterIllegalValue };
}
