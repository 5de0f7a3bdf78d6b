import { bitsFor } from '../logic/bits';
import type { DeclarationOf, Expression, Unit, VhdlFile } from '../languages/vhdl/syntax/ast';
import type { Token } from '../languages/vhdl/syntax/tokens';

/** Where something is declared. */
export interface SourceUnit {
  readonly file: VhdlFile;
  readonly unit: Unit;
}

interface Common {
  /** Equal for types whose values mean the same. */
  readonly key: string;
  /** The range in the source that gives the type its size. */
  readonly constraint?: { readonly range: Expression; readonly source: SourceUnit };
}

/** `std_logic`, `bit` and `boolean` are all one bit, as they are in hardware. */
export interface BitType extends Common {
  readonly kind: 'bit';
  /** `either` is for an expression whose kind of bit was not worked out. */
  readonly flavour: 'boolean' | 'bit' | 'logic' | 'either';
}

interface Scalar extends Common {
  /** The range of a subtype, or a digest of one that is not known. Over an enumeration its bounds are positions. */
  readonly range?: Bounds | string;
  /** The left end of that range where it is known, which is the value of an object that is given no other. */
  readonly leftmost?: number;
}

export interface EnumType extends Scalar {
  readonly kind: 'enum';
  readonly declaration: DeclarationOf<'enumeration'>;
  readonly source: SourceUnit;
  /** The enumeration that this is a subtype of. */
  readonly base?: EnumType;
}

export interface IntegerType extends Scalar {
  readonly kind: 'integer';
  /** Infinite where the bound is not known. */
  readonly low: number;
  readonly high: number;
}

export interface Bounds {
  readonly left: number;
  readonly length: number;
  readonly descending: boolean;
}

export type Numeric = 'unsigned' | 'signed' | 'plain';

export interface ArrayShape {
  /** The name of its base type. A literal or a concatenation of bits has none until it meets a declared type. */
  readonly name?: string;
  readonly element: Type;
  readonly numeric: Numeric;
  /** Known bounds; or a digest of bounds that depend on something unknown; or nothing, if unconstrained. */
  readonly bounds: Bounds | string | undefined;
  /** Set where only the length of `bounds` is known, so that no index or bound may be taken from them. */
  readonly hasOnlyLength?: boolean;
  readonly index?: EnumType;
  /** Where the index subtype starts, which is where a literal, an aggregate or a concatenation starts. */
  readonly firstIndex?: Omit<Bounds, 'length'>;
}

export interface ArrayType extends Common, ArrayShape {
  readonly kind: 'array';
}

export interface RecordType extends Common {
  readonly kind: 'record';
  readonly fields: readonly {
    readonly token: Token;
    readonly source: SourceUnit;
    readonly name: string;
    readonly key: string;
    readonly type: Type;
  }[];
}

export interface UnknownType extends Common {
  readonly kind: 'unknown';
  /** The name of the type, if it has one that could not be resolved. */
  readonly name?: string;
  /** Set for a type of the standard packages, such as `character`, which no value of the design's own types has. */
  readonly isStandard?: boolean;
}

export type Type = BitType | EnumType | IntegerType | ArrayType | RecordType | UnknownType;

export const BOOLEAN: BitType = { kind: 'bit', flavour: 'boolean', key: 'bit' };
export const BIT: BitType = { kind: 'bit', flavour: 'bit', key: 'bit' };
export const LOGIC: BitType = { kind: 'bit', flavour: 'logic', key: 'bit' };
export const UNKNOWN: UnknownType = { kind: 'unknown', key: '?' };
export const INTEGER = integerType(-Infinity, Infinity);

/** Arrays up to this length are worked on element by element. */
export const MAX_ELEMENTS = 256;

export function integerType(low: number, high: number): IntegerType {
  const exact = (bound: number, otherwise: number): number => (Math.abs(bound) <= 2 ** 32 ? bound : otherwise);
  [low, high] = [exact(low, -Infinity), exact(high, Infinity)];
  return { kind: 'integer', low, high, key: `${low}..${high}` };
}

export function arrayType({ name, element, numeric, bounds, hasOnlyLength, index, firstIndex }: ArrayShape): ArrayType {
  const start = typeof bounds === 'object' && !hasOnlyLength ? `${bounds.left}${bounds.descending ? '-' : '+'}` : '';
  const size = typeof bounds === 'object' ? `${start}${bounds.length}` : (bounds ?? '<>');
  const key = `${name} ${numeric}(${size})${element.key}`;
  return { kind: 'array', name, element, numeric, bounds, hasOnlyLength, index, firstIndex, key };
}

/** The same kind of array with other bounds. */
export function withBounds(type: ArrayShape, bounds: ArrayShape['bounds']): ArrayType {
  return arrayType({ ...type, bounds, hasOnlyLength: false });
}

/** The same kind of array, of which only the length is known. */
export function withOnlyLength(type: ArrayShape, length: number): ArrayType {
  return arrayType({ ...type, bounds: downTo0(length), hasOnlyLength: true });
}

/** The same kind of array with the bounds that a literal of that length has. */
export function withLength(type: ArrayShape, length: number): ArrayType {
  return type.firstIndex ? withBounds(type, { ...type.firstIndex, length }) : withOnlyLength(type, length);
}

/** An unconstrained array of the standard packages. */
export function standardArray(name: string, element: Type, numeric: Numeric = 'plain'): ArrayType {
  return arrayType({ name, element, numeric, bounds: undefined, firstIndex: { left: 0, descending: false } });
}

export const LOGIC_VECTOR = standardArray('std_logic_vector', LOGIC);
export const BIT_VECTOR = standardArray('bit_vector', BIT);
export const UNSIGNED = standardArray('unsigned', LOGIC, 'unsigned');
export const SIGNED = standardArray('signed', LOGIC, 'signed');
/** What is known of a string literal or a concatenation of bits by itself. */
export const ANY_VECTOR = arrayType({ element: LOGIC, numeric: 'plain', bounds: undefined });

export function baseOf(type: Type): Type {
  return type.kind === 'enum' ? (type.base ?? type) : type;
}

/** Whether two types are one enumeration, or subtypes of it. */
export function isSameEnumeration(a: Type, b: Type): boolean {
  return a.kind === 'enum' && b.kind === 'enum' && a.declaration === b.declaration;
}

export function recordType(fields: RecordType['fields']): RecordType {
  return { kind: 'record', fields, key: `{${fields.map(({ key }) => key).join()}}` };
}

export function downTo0(length: number): Bounds {
  return { left: length - 1, length, descending: true };
}

export function boundsOf(type: Type): Bounds | undefined {
  return type.kind === 'array' && typeof type.bounds === 'object' ? type.bounds : undefined;
}

/** The bounds of an array whose indexes are known, and not only its length. */
export function indexBoundsOf(type: Type): Bounds | undefined {
  return type.kind === 'array' && !type.hasOnlyLength ? boundsOf(type) : undefined;
}

/** The index of the element at a position, counted from the left. */
export function indexAt({ left, descending }: Bounds, position: number): number {
  return descending ? left - position : left + position;
}

export function positionOf({ left, descending }: Bounds, index: number): number {
  return descending ? left - index : index - left;
}

/** The number of fields or elements, if it is known and small enough to work on each. */
export function partCount(type: Type): number | undefined {
  if (type.kind === 'record') return type.fields.length;
  const length = boundsOf(type)?.length;
  return length !== undefined && length <= MAX_ELEMENTS ? length : undefined;
}

export function partType(type: Type, position: number): Type {
  return type.kind === 'record' ? type.fields[position].type : type.kind === 'array' ? type.element : UNKNOWN;
}

export function isVector(type: Type): type is ArrayType {
  return type.kind === 'array' && type.element.kind === 'bit';
}

/** Whether an object of the type is a group of registers, each of which may hold a state of its own. */
export function isSplit(type: Type): boolean {
  if (type.kind !== 'array') return type.kind === 'record';
  return (partCount(type) ?? Infinity) <= 16 && (type.element.kind === 'enum' || type.element.kind === 'record');
}

/** The bits that hold a value of the type in hardware; infinite if that is not known. */
export function widthOf(type: Type): number {
  switch (type.kind) {
    case 'bit':
      return 1;
    case 'enum':
      return Math.max(1, bitsFor(type.declaration.literals.length));
    case 'integer':
      if (!Number.isFinite(type.high - type.low)) return Infinity;
      return type.low < 0 ? 1 + bitsFor(Math.max(-type.low, type.high + 1)) : Math.max(1, bitsFor(type.high + 1));
    default:
      return (isVector(type) ? partCount(type) : undefined) ?? Infinity;
  }
}

/** Whether a value of one type may stand where the other is expected, as far as can be told. */
export function mayMatch(a: Type, b: Type): boolean {
  if (a.kind === 'unknown' || b.kind === 'unknown') return true;
  if (a.kind === 'array' && b.kind === 'array')
    return (a.name === undefined || b.name === undefined || a.name === b.name) && mayMatch(a.element, b.element);
  if (a.kind === 'bit' && b.kind === 'bit')
    return a.flavour === 'either' || b.flavour === 'either' || (a.flavour === 'boolean') === (b.flavour === 'boolean');
  if (a.kind === 'enum' && b.kind === 'enum') return a.declaration === b.declaration;
  return a.kind === b.kind && (a.kind !== 'record' || a.key === b.key);
}
