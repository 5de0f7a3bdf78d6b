/** The value that a state register has before anything is assigned to it. */

import { range } from '../../logic/collections';
import type { Blaster } from '../blaster';
import type { Signal } from '../signal';
import { isDontCare, numberOf, type Term, valueLeaves } from '../term';
import { widthOf } from '../types';
import type { StateVariable } from './state-variable';

export interface PowerUp {
  readonly isDeclared: boolean;
  /** The states that it may be in. There is none where it powers up with a value that is no state. */
  readonly states: readonly number[];
  /** The states that follow such a value. */
  afterIllegalValue(): number[];
}

/** The index of the state that a constant is, or -1. */
export function stateOf({ values }: StateVariable, value: Term): number {
  const number = numberOf(value);
  return number === undefined ? -1 : values.findIndex((state) => numberOf(state) === number);
}

/** The number that a signal without an initial value powers up with in hardware, if that is known. */
export function defaultNumber({ defaultValue }: Signal): bigint | undefined {
  return defaultValue === 'any' ? undefined : defaultValue === 'undefined' ? 0n : defaultValue;
}

/** The states that a signal may have at power-up. A start that depends on a generic may be any. */
export function statesAtPowerUp(stateVariable: StateVariable, signal: Signal): number[] {
  const { values } = stateVariable;
  const declared = signal.initial && valueLeaves(signal.initial()).map((value) => stateOf(stateVariable, value));
  const number = defaultNumber(signal);
  if (declared ? declared.includes(-1) : number === undefined) return range(values.length);
  return declared ?? range(values.length).filter((state) => numberOf(values[state]) === number);
}

export function powerUpOf(stateVariable: StateVariable, blaster: Blaster): PowerUp {
  const { signal, type, values, next, module } = stateVariable;
  const states = statesAtPowerUp(stateVariable, signal);
  const isState = signal.initial
    ? valueLeaves(signal.initial()).every((value) => stateOf(stateVariable, value) >= 0)
    : typeof signal.defaultValue === 'bigint' && states.length > 0;

  const afterIllegalValue = (): number[] => {
    const numbers = new Set(values.map(numberOf));
    const unused =
      [defaultNumber(signal) ?? 0n, ...range(values.length + 1).map(BigInt)].find((number) => !numbers.has(number)) ??
      0n;
    if (isState || type.kind === 'enum' || !next || unused >= 2 ** widthOf(type)) return [];
    const illegal = module.terms.constant(type, unused);
    const outcomes = [
      ...blaster.cases(module.terms.rewriter((term) => (term.signal === signal ? illegal : undefined))(next)).keys(),
    ];
    // A value that is computed may be, or lead to, any state.
    const leavesTheList = (value: Term): boolean =>
      !isDontCare(value) && numberOf(value) !== unused && stateOf(stateVariable, value) < 0;
    if (outcomes.some((value) => leavesTheList(value) && !value.signal)) return range(values.length);
    return outcomes.map((value) => stateOf(stateVariable, value)).filter((state) => state >= 0);
  };
  return { isDeclared: signal.initial !== undefined, states, afterIllegalValue };
}
