import { range } from '../../../logic/collections';
import type { DefaultValue } from '../../../rtl/signal';
import type { Term } from '../../../rtl/term';
import { isVector, partCount, partType, type Type } from '../../../rtl/types';
import type { Lowering } from './lowering';
import { originOf } from './origins';
import { INTEGER_LEFT } from './standard-types';

/** The position or number that a scalar object has until it is given another, if that is known. */
export function leftmostOf(type: Type): number | undefined {
  if (type.kind === 'enum') return originOf(type).range === undefined ? 0 : originOf(type).leftmost;
  if (type.kind === 'bit') return type.flavour === 'logic' ? undefined : 0;
  return type.kind === 'integer' ? originOf(type).leftmost : undefined;
}

/** What a register of a type powers up with. A vector of std_logic is all 'U' in a simulation. */
export function defaultValueOf(type: Type): DefaultValue {
  if (isVector(type) || type.kind === 'bit')
    return leftmostOf(type.kind === 'array' ? type.element : type) === undefined ? 'undefined' : 0n;
  const isWholeInteger = type.kind === 'integer' && originOf(type).range === undefined;
  const leftmost = leftmostOf(type) ?? (isWholeInteger ? INTEGER_LEFT : undefined);
  return leftmost === undefined ? 'any' : BigInt(leftmost);
}

/** The value of an object that is declared without one. */
export function leftmostValue(run: Lowering, type: Type): Term {
  const { terms } = run;
  const leftmost = leftmostOf(type);
  if (leftmost !== undefined) return terms.constant(type, BigInt(leftmost));
  const count = partCount(type);
  if (count === undefined)
    return type.kind === 'bit' ? terms.metavalue('U') : terms.opaque(`leftmost of ${type.key}`, type);
  return terms.composite(
    type,
    range(count).map((position) => leftmostValue(run, partType(type, position))),
  );
}
