/** The types of RTL values, as both HDLs have them once they are elaborated. */

import { bitsFor } from '../logic/bits';

interface Common {
  /** Equal for types whose values mean the same. */
  readonly key: string;
  /** What the front end knows about its declaration. The core never looks inside. */
  readonly origin?: unknown;
}

/** A Boolean, a two-valued bit and a bit that can hold metavalues are all one bit, as they are in hardware. */
export interface BitType extends Common {
  readonly kind: 'bit';
  /** `either` is for an expression whose kind of bit was not worked out. */
  readonly flavour: 'boolean' | 'bit' | 'logic' | 'either';
}

export interface EnumLiteral {
  readonly name: string;
  /** What the name is compared by. */
  readonly key: string;
  /** The number that stands for it in terms. It is the position, unless the language gives codes. */
  readonly code: number;
}

export interface EnumType extends Common {
  readonly kind: 'enum';
  /** In ascending order of their codes. A type and its subtypes share this array. */
  readonly literals: readonly EnumLiteral[];
  readonly width: number;
  /** The enumeration that this is a subtype of. */
  readonly base?: EnumType;
}

export interface IntegerType extends Common {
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
  /** Set where the elements are vectors or integers that the design uses as states. */
  readonly holdsCodes?: boolean;
}

export interface ArrayType extends Common, ArrayShape {
  readonly kind: 'array';
}

export interface Field {
  readonly name: string;
  readonly key: string;
  readonly type: Type;
  readonly origin?: unknown;
}

export interface RecordType extends Common {
  readonly kind: 'record';
  readonly fields: readonly Field[];
}

export interface UnknownType extends Common {
  readonly kind: 'unknown';
  /** The name of the type, if it has one that could not be resolved. */
  readonly name?: string;
}

export type Type = BitType | EnumType | IntegerType | ArrayType | RecordType | UnknownType;

export const BOOLEAN: BitType = { kind: 'bit', flavour: 'boolean', key: 'bit' };
export const BIT: BitType = { kind: 'bit', flavour: 'bit', key: 'bit' };
export const LOGIC: BitType = { kind: 'bit', flavour: 'logic', key: 'bit' };
export const UNKNOWN: UnknownType = { kind: 'unknown', key: '?' };
export const INTEGER = integerType(-Infinity, Infinity);

/** Arrays up to this length are worked on element by element. */
export const MAX_ELEMENTS = 256;
/** Arrays of states up to this length are one signal for each element. */
const MAX_SPLIT_ELEMENTS = 16;

export function integerType(low: number, high: number): IntegerType {
  const exact = (bound: number, otherwise: number): number => (Math.abs(bound) <= 2 ** 32 ? bound : otherwise);
  const [from, to] = [exact(low, -Infinity), exact(high, Infinity)];
  return { kind: 'integer', low: from, high: to, key: `${from}..${to}` };
}

export function arrayType(shape: ArrayShape): ArrayType {
  return withBounds(shape, shape.bounds, shape.hasOnlyLength);
}

/** The same kind of array with other bounds. */
export function withBounds(shape: ArrayShape, bounds: ArrayShape['bounds'], hasOnlyLength = false): ArrayType {
  const { name, element, numeric, index, firstIndex, holdsCodes } = shape;
  const start = typeof bounds === 'object' && !hasOnlyLength ? `${bounds.left}${bounds.descending ? '-' : '+'}` : '';
  const size = typeof bounds === 'object' ? `${start}${bounds.length}` : (bounds ?? '<>');
  const key = `${name} ${numeric}(${size})${element.key}`;
  return { kind: 'array', name, element, numeric, bounds, hasOnlyLength, index, firstIndex, holdsCodes, key };
}

/** The same kind of array, of which only the length is known. */
export function withOnlyLength(shape: ArrayShape, length: number): ArrayType {
  return withBounds(shape, downTo0(length), true);
}

export function recordType(fields: readonly Field[]): RecordType {
  return { kind: 'record', fields, key: `{${fields.map(({ key }) => key).join()}}` };
}

export function baseOf(type: Type): Type {
  return type.kind === 'enum' ? (type.base ?? type) : type;
}

/** Whether two types are one enumeration, or subtypes of it. */
export function isSameEnumeration(a: Type, b: Type): boolean {
  return a.kind === 'enum' && b.kind === 'enum' && a.literals === b.literals;
}

export function literalWithCode({ literals }: EnumType, code: number): EnumLiteral | undefined {
  return literals[code]?.code === code ? literals[code] : literals.find((literal) => literal.code === code);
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

/** Whether an object of the type is a group of signals, each of which may hold a state of its own. */
export function isSplit(type: Type): boolean {
  if (type.kind !== 'array') return type.kind === 'record';
  const { element, holdsCodes } = type;
  const mayHoldStates = holdsCodes === true || element.kind === 'enum' || element.kind === 'record';
  return mayHoldStates && (partCount(type) ?? Infinity) <= MAX_SPLIT_ELEMENTS;
}

export function holdsEnumeration(type: Type): boolean {
  return type.kind === 'enum' || (type.kind === 'record' && type.fields.some((field) => holdsEnumeration(field.type)));
}

/** Whether an array of states is too long to split, or of unknown length, so that one element has to stand for all. */
export function isSampled(type: Type): type is ArrayType {
  return type.kind === 'array' && !isSplit(type) && (type.holdsCodes === true || holdsEnumeration(type.element));
}

/** The bits that hold a value of the type in hardware; infinite if that is not known. */
export function widthOf(type: Type): number {
  switch (type.kind) {
    case 'bit':
      return 1;
    case 'enum':
      return type.width;
    case 'integer':
      if (!Number.isFinite(type.high - type.low)) return Infinity;
      return type.low < 0 ? 1 + bitsFor(Math.max(-type.low, type.high + 1)) : Math.max(1, bitsFor(type.high + 1));
    default:
      return (isVector(type) ? partCount(type) : undefined) ?? Infinity;
  }
}
