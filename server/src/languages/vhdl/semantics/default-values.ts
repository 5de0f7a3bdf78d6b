import { range } from '../../../logic/collections';
import type { Execution } from '../../../rtl/execution';
import type { Term } from '../../../rtl/term';
import { partCount, partType, type Type } from '../../../rtl/types';

/** The position or number that a scalar object has until it is given another, if that is known. */
export function leftmostOf(type: Type): number | undefined {
  if (type.kind === 'enum') return type.range === undefined ? 0 : type.leftmost;
  if (type.kind === 'bit') return type.flavour === 'logic' ? undefined : 0;
  return type.kind === 'integer' ? type.leftmost : undefined;
}

/** The value of an object that is declared without one. */
export function leftmostValue(run: Execution, type: Type): Term {
  const { terms } = run;
  const leftmost = leftmostOf(type);
  if (leftmost !== undefined) return terms.constant(type, BigInt(leftmost));
  const count = partCount(type);
  if (count === undefined) return terms.opaque(type.kind === 'bit' ? "'U'" : `leftmost of ${type.key}`, type);
  return terms.composite(
    type,
    range(count).map((position) => leftmostValue(run, partType(type, position))),
  );
}
