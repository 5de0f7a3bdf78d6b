/** The value that a state register has before anything is assigned to it. */
import { range } from '../../logic/collections';
import { leftmostOf } from '../../languages/vhdl/semantics/default-values';
import { numberOf, type Term, valueLeaves } from '../term';
import { isVector, type Type, widthOf } from '../types';
import type { Blaster } from '../blaster';
import type { StateVariable } from './state-variable';

export interface PowerUp {
  readonly isDeclared: boolean;
  /** The states that it may be in. There is none where it powers up with a value that is no state. */
  readonly states: readonly number[];
  /** The states that follow such a value. */
  afterIllegalValue(): number[];
}

/** The index of the state that a constant is, or -1. */
export function stateOf(stateVariable: StateVariable, value: Term): number {
  return value.isConstant ? stateVariable.values.findIndex((state) => numberOf(state) === numberOf(value)) : -1;
}

/** A vector of std_logic is all 'U' in a simulation, which is no state, and all zeros in most hardware. */
export function startsUndefined(type: Type): boolean {
  return isVector(type) && leftmostOf(type.element) === undefined;
}

export function powerUpOf(stateVariable: StateVariable, blaster: Blaster): PowerUp {
  const { signal, type, values } = stateVariable;
  const { terms } = stateVariable.module.run;
  const declared = signal.initial && valueLeaves(signal.initial()).map((value) => stateOf(stateVariable, value));
  const leftmost = isVector(type) ? 0 : leftmostOf(type);
  const leftmostState = leftmost === undefined ? -1 : stateOf(stateVariable, terms.constant(type, BigInt(leftmost)));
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
    if (isLegal || !stateVariable.next || unused >= 2 ** widthOf(type)) return [];
    const illegal = terms.constant(type, BigInt(unused));
    const next = terms.rewriter((term) => (term.signal === signal ? illegal : undefined))(stateVariable.next);
    return [...blaster.cases(next).keys()].map((value) => stateOf(stateVariable, value)).filter((state) => state >= 0);
  };
  return { isDeclared: declared !== undefined, states, afterIllegalValue };
}
