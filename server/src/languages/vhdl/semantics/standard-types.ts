/** The types of the standard and IEEE packages, and VHDL's rules for matching types. */

import {
  type ArrayShape,
  type ArrayType,
  arrayType,
  BIT,
  BOOLEAN,
  INTEGER,
  integerType,
  LOGIC,
  type Numeric,
  type Type,
  UNKNOWN,
  withBounds,
  withOnlyLength,
} from '../../../rtl/types';
import { withOrigin } from './origins';

function standardArray(name: string, element: Type, numeric: Numeric = 'plain'): ArrayType {
  return arrayType({ name, element, numeric, bounds: undefined, firstIndex: { left: 0, descending: false } });
}

export const LOGIC_VECTOR = standardArray('std_logic_vector', LOGIC);
export const BIT_VECTOR = standardArray('bit_vector', BIT);
export const UNSIGNED = standardArray('unsigned', LOGIC, 'unsigned');
export const SIGNED = standardArray('signed', LOGIC, 'signed');
/** What is known of a string literal or a concatenation of bits by itself. */
export const ANY_VECTOR = arrayType({ element: LOGIC, numeric: 'plain', bounds: undefined });
/** Any of the standard types whose values are not worked out. */
export const OTHER_STANDARD_TYPE: Type = withOrigin(UNKNOWN, { isStandard: true });
/** The value that an `integer` starts with. */
export const INTEGER_LEFT = -(2 ** 31);

export const STANDARD_TYPES: ReadonlyMap<string, Type> = new Map<string, Type>([
  ['boolean', BOOLEAN],
  ['bit', BIT],
  ['std_logic', LOGIC],
  ['std_ulogic', LOGIC],
  ['integer', INTEGER],
  ['natural', withOrigin(integerType(0, Infinity), { leftmost: 0 })],
  ['positive', withOrigin(integerType(1, Infinity), { leftmost: 1 })],
  ['bit_vector', BIT_VECTOR],
  ['boolean_vector', standardArray('boolean_vector', BOOLEAN)],
  ['integer_vector', standardArray('integer_vector', INTEGER)],
  ['std_logic_vector', LOGIC_VECTOR],
  ['std_ulogic_vector', LOGIC_VECTOR],
  ...['unsigned', 'u_unsigned', 'unresolved_unsigned'].map((name) => [name, UNSIGNED] as const),
  ...['signed', 'u_signed', 'unresolved_signed'].map((name) => [name, SIGNED] as const),
  ...['string', 'character', 'real', 'time', 'severity_level'].map((name) => [name, OTHER_STANDARD_TYPE] as const),
]);

/** The same kind of array with the bounds that a literal of that length has. */
export function withLength(type: ArrayShape, length: number): ArrayType {
  const { firstIndex } = type;
  return firstIndex
    ? withBounds(type, { left: firstIndex.left, length, descending: firstIndex.descending })
    : withOnlyLength(type, length);
}

/** Whether a value of one type may stand where the other is expected, as far as can be told. */
export function mayMatch(a: Type, b: Type): boolean {
  if (a.kind === 'unknown' || b.kind === 'unknown') return true;
  if (a.kind === 'array' && b.kind === 'array')
    return (a.name === undefined || b.name === undefined || a.name === b.name) && mayMatch(a.element, b.element);
  if (a.kind === 'bit' && b.kind === 'bit')
    return a.flavour === 'either' || b.flavour === 'either' || (a.flavour === 'boolean') === (b.flavour === 'boolean');
  if (a.kind === 'enum' && b.kind === 'enum') return a.literals === b.literals;
  return a.kind === b.kind && (a.kind !== 'record' || a.key === b.key);
}
