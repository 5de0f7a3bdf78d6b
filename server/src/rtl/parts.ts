/** Reading and replacing the fields, elements and slices of values. */
import { range } from '../logic/collections';
import type { Range } from '../languages/vhdl/semantics/subtypes';
import type { Term } from './term';
import type { Terms } from './terms';
import { indexAt, indexBoundsOf, isSplit, partCount, partType, positionOf, UNKNOWN, withBounds } from './types';

/** Up to this length, an element at an index that is not constant is a choice between all the elements. */
const MAX_CHOICES = 16;

export type Update = (old: Term) => Term;

function fieldPosition({ type }: Term, key: string): number {
  return type.kind === 'record' ? type.fields.findIndex((field) => field.key === key) : -1;
}

export function fieldOf(terms: Terms, record: Term, key: string): Term {
  const position = fieldPosition(record, key);
  return position < 0 ? terms.opaque(`.${key}`, UNKNOWN, [record]) : terms.part(record, position);
}

export function withField(terms: Terms, record: Term, key: string, update: Update): Term {
  const position = fieldPosition(record, key);
  const value = update(fieldOf(terms, record, key));
  if (position < 0) return terms.opaque(`with .${key}`, record.type, [record, value]);
  return terms.composite(record.type, terms.parts(record).with(position, value));
}

/** For each element, the condition under which the index selects it; or `undefined` if that is not worked out. */
function selections(terms: Terms, array: Term, index: Term): Term[] | undefined {
  const bounds = indexBoundsOf(array.type);
  const { type } = index;
  if (!bounds || partCount(array.type) === undefined || (type.kind !== 'integer' && type.kind !== 'enum'))
    return undefined;
  if (
    type.kind === 'enum' &&
    Math.max(bounds.left, indexAt(bounds, bounds.length - 1)) >= type.declaration.literals.length
  )
    return undefined;
  if (
    !index.isConstant &&
    bounds.length > MAX_CHOICES &&
    !isSplit(array.type) &&
    !(array.isConstant && type.kind === 'enum')
  )
    return undefined;
  return range(bounds.length).map((position) =>
    terms.equal(index, terms.constant(type, BigInt(indexAt(bounds, position)))),
  );
}

export function elementAt(terms: Terms, array: Term, index: Term): Term {
  const bounds = indexBoundsOf(array.type);
  const unknown = (): Term =>
    terms.opaque('element', partType(array.type.kind === 'array' ? array.type : UNKNOWN, 0), [array, index]);
  if (bounds && index.operator === 'constant' && index.type.kind !== 'bit') {
    const position = positionOf(bounds, index.value);
    return position >= 0 && position < bounds.length ? terms.part(array, position) : terms.outOfBounds(unknown());
  }
  const conditions = selections(terms, array, index);
  if (!bounds || !conditions) return unknown();
  const { type } = index;
  const values =
    type.kind === 'integer'
      ? type.high - type.low + 1
      : type.kind === 'enum'
        ? type.declaration.literals.length
        : Infinity;
  const [low, high] = type.kind === 'integer' ? [type.low, type.high] : [0, values - 1];
  const inBounds = [low, high].every((end) => positionOf(bounds, end) >= 0 && positionOf(bounds, end) < bounds.length);
  const otherwise = inBounds ? terms.part(array, positionOf(bounds, high)) : unknown();
  return conditions.reduceRight(
    (rest, condition, position) => terms.ite(condition, terms.part(array, position), rest),
    otherwise,
  );
}

export function withElement(terms: Terms, array: Term, index: Term, update: Update): Term {
  const value = update(elementAt(terms, array, index));
  const conditions = selections(terms, array, index);
  if (!conditions) return terms.opaque('with element', array.type, [array, index, value]);
  return terms.composite(
    array.type,
    terms.parts(array).map((old, position) => terms.ite(conditions[position], value, old)),
  );
}

/** The position of a slice's first element, if the slice is known, lies inside the array and is small. */
function sliceStart(array: Term, { bounds }: Range): number | undefined {
  const whole = indexBoundsOf(array.type);
  if (
    !whole ||
    typeof bounds === 'string' ||
    partCount(array.type) === undefined ||
    whole.descending !== bounds.descending
  )
    return undefined;
  const start = positionOf(whole, bounds.left);
  return start >= 0 && start + bounds.length <= whole.length ? start : undefined;
}

export function sliceOf(terms: Terms, array: Term, slice: Range): Term {
  const { bounds, ends = [] } = slice;
  const start = sliceStart(array, slice);
  if (array.type.kind !== 'array')
    return terms.opaque(`slice ${ends.length > 0 ? '' : JSON.stringify(bounds)}`, UNKNOWN, [array, ...ends]);
  const type = withBounds(array.type, bounds);
  if (type.key === array.type.key) return array;
  if (start === undefined) {
    const unknown = terms.opaque('slice', type, [array, ...ends]);
    const isError = typeof bounds === 'object' && bounds.length > 0 && partCount(array.type) !== undefined;
    return isError ? terms.outOfBounds(unknown) : unknown;
  }
  return terms.composite(
    type,
    range(partCount(type) ?? 0).map((position) => terms.part(array, start + position)),
  );
}

export function withSlice(terms: Terms, array: Term, slice: Range, update: Update): Term {
  const old = sliceOf(terms, array, slice);
  const value = update(old);
  if (old === array) return value;
  const start = sliceStart(array, slice);
  if (start === undefined) return terms.opaque('with slice', array.type, [array, old, value]);
  const parts = terms.parts(value);
  return terms.composite(array.type, terms.parts(array).toSpliced(start, parts.length, ...parts));
}
