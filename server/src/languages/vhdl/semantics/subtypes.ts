import { canHoldStates } from '../../../rtl/machines/candidate';
import type { Range } from '../../../rtl/parts';
import type { Term } from '../../../rtl/term';
import {
  type ArrayShape,
  arrayType,
  type Bounds,
  boundsOf,
  indexAt,
  INTEGER,
  integerType,
  LOGIC,
  type Type,
  UNKNOWN,
  withBounds,
} from '../../../rtl/types';
import type { DeclarationOf, Expression, ExpressionOf } from '../syntax/ast';
import { nameIndex } from '../syntax/name-index';
import { allBodies, allStatements, rootName, unparenthesized } from '../syntax/walk';
import { evaluate } from './evaluate';
import type { Lowering } from './lowering';
import { meaningsOf, signalsDenoted } from './names';
import { originOf, type SourceUnit, type TypeOrigin, withOrigin } from './origins';
import type { Scope } from './scope';

/** The type that a name denotes, if it denotes one. */
export function typeNamed(run: Lowering, scope: Scope, name: Expression): Type | undefined {
  if (name.kind === 'attribute' && name.token.key === 'subtype') return subtypeOf(run, scope, name.prefix);
  const [meaning] = meaningsOf(run, scope, name);
  return meaning?.kind === 'type' ? meaning.type() : undefined;
}

/** A scalar value does not remember the range of the object that it was read from, so that is asked of the object. */
function subtypeOf(run: Lowering, scope: Scope, name: Expression): Type {
  const declared = signalsDenoted(scope, name)?.type;
  const type = declared ?? evaluate(run, scope, name).type;
  return declared || type.kind === 'array' || type.kind === 'record' ? type : UNKNOWN;
}

function withRange(run: Lowering, base: Type, range: Range | undefined): Type {
  const bounds = range?.bounds ?? run.uniqueName('bounds');
  const left = range?.ends?.[0];
  const leftmost = typeof bounds === 'object' ? bounds.left : left?.operator === 'constant' ? left.value : undefined;
  if (base.kind === 'enum') return withOrigin({ ...base, base: base.base ?? base }, { range: bounds, leftmost });
  // The leftmost value of such a subtype may be either bit, as that of std_logic may.
  if (base.kind === 'bit') return LOGIC;
  if (base.kind !== 'integer') return base;
  const [low, high] = typeof bounds === 'object' && bounds.length > 0 ? extremes(bounds) : [base.low, base.high];
  return withOrigin(integerType(low, high), { range: bounds, leftmost });
}

/** The type of a subtype indication. */
export function resolveType(run: Lowering, scope: Scope, indication: Expression): Type {
  const constraint = (range: Expression): TypeOrigin => ({ constraint: { range, source: scope.source } });
  if (indication.kind === 'range' || indication.kind === 'constrained') {
    const base = indication.kind === 'range' ? INTEGER : resolveType(run, scope, indication.prefix);
    const written = indication.kind === 'range' ? indication : indication.operand;
    const range = rangeOf(run, scope, written, base);
    const isSized = base.kind === 'integer' && typeof range?.bounds === 'object';
    return withOrigin(withRange(run, base, range), isSized ? constraint(written) : {});
  }
  if (indication.kind === 'apply') {
    const base = resolveType(run, scope, indication.prefix);
    if (base.kind !== 'array') return base;
    // In `T(a)(b)` the second constraint is for the elements, and so is the only one if T has its bounds.
    const ranges = indication.associations.map(({ value }) => value);
    if (indication.prefix.kind === 'apply' || base.bounds !== undefined)
      return arrayType({ ...base, element: constrain(run, scope, base.element, ranges) });
    return withOrigin(constrain(run, scope, base, ranges), constraint(ranges[0]));
  }
  const name = scope.source.file.text.slice(indication.start, indication.end);
  return typeNamed(run, scope, indication) ?? { ...UNKNOWN, name };
}

/** Gives an array its bounds. One of several dimensions is taken as an array of arrays. */
function constrain(run: Lowering, scope: Scope, type: Type, [first, ...rest]: readonly Expression[]): Type {
  if (type.kind !== 'array' || !first) return type;
  const bounds =
    first.kind === 'open' ? type.bounds : (rangeOf(run, scope, first, type.index)?.bounds ?? run.uniqueName('bounds'));
  return withBounds({ ...type, element: constrain(run, scope, type.element, rest) }, bounds);
}

export function arrayTypeOf(run: Lowering, scope: Scope, declaration: DeclarationOf<'array'>): Type {
  const elements = resolveType(run, scope, declaration.element);
  const holdsCodes =
    declaration.indexes.length === 1 &&
    elements.kind !== 'bit' &&
    canHoldStates(elements) &&
    selectsByElement(run.source, declaration.name.key);
  return declaration.indexes.reduceRight((element: Type, index) => {
    const shape = { name: declaration.name.key, element, numeric: 'plain', holdsCodes } as const;
    if (index.kind === 'constrained' && index.operand.kind === 'open')
      return arrayType({ ...shape, bounds: undefined, ...indexedBy(resolveType(run, scope, index.prefix)) });
    const { bounds = run.uniqueName('bounds'), over } = rangeOf(run, scope, index) ?? {};
    return arrayType({ ...shape, bounds, index: over, firstIndex: typeof bounds === 'object' ? bounds : undefined });
  }, elements);
}

/** Whether a `case` selects by an element of a signal of an array type, and assigns to that signal or one beside it. */
function selectsByElement({ file, unit }: SourceUnit, typeName: string): boolean {
  const index = nameIndex(file);
  const isOfType = (name: Expression): boolean =>
    name.kind === 'apply' &&
    index
      .declarationsBehind(name.prefix)
      .some((declaration) => declaration.kind === 'object' && rootName(declaration.subtype)?.key === typeName);
  return (
    index.tokensNamed(typeName, unit).length > 0 &&
    allBodies(unit)
      .flatMap(allStatements)
      .some(
        (statement) =>
          statement.kind === 'case' &&
          isOfType(unparenthesized(statement.selector)) &&
          allStatements([statement]).some((inner) => inner.kind === 'assign' && isOfType(inner.target)),
      )
  );
}

function indexedBy(subtype: Type): Pick<ArrayShape, 'index' | 'firstIndex'> {
  if (subtype.kind !== 'enum' && subtype.kind !== 'integer') return {};
  const { range, leftmost } = originOf(subtype);
  const isKnown = leftmost !== undefined && typeof range !== 'string';
  return {
    index: subtype.kind === 'enum' ? (subtype.base ?? subtype) : undefined,
    firstIndex: isKnown ? { left: leftmost, descending: range?.descending ?? false } : undefined,
  };
}

/** The type of a signal or variable. Bounds that it leaves open are fixed, but by something that is not known here. */
export function fullyConstrained(run: Lowering, type: Type): Type {
  if (type.kind !== 'array') return type;
  const element = fullyConstrained(run, type.element);
  if (element === type.element && type.bounds !== undefined) return type;
  return withBounds({ ...type, element }, type.bounds ?? run.uniqueName('bounds'));
}

export function extremes(bounds: Bounds): [number, number] {
  const right = indexAt(bounds, bounds.length - 1);
  return bounds.descending ? [right, bounds.left] : [bounds.left, right];
}

/** The range of an array's index, or of a scalar type's values. */
export function rangeOfType(type: Type): Range | undefined {
  if (type.kind === 'enum') {
    const whole = { left: 0, length: type.literals.length, descending: false };
    return { bounds: originOf(type).range ?? whole, over: type.base ?? type };
  }
  const { range } = originOf(type);
  if (type.kind === 'integer') return range === undefined ? undefined : { bounds: range };
  if (type.kind !== 'array' || type.bounds === undefined || type.hasOnlyLength) return undefined;
  return { bounds: type.bounds, over: type.index };
}

function isRangeAttribute(expression: Expression): expression is ExpressionOf<'attribute'> {
  return expression.kind === 'attribute' && ['range', 'reverse_range'].includes(expression.token.key);
}

/** The range that an expression denotes, or `undefined` if it is a value. */
export function rangeOf(run: Lowering, scope: Scope, expression: Expression, expected?: Type): Range | undefined {
  if (expression.kind === 'constrained')
    return rangeOf(run, scope, expression.operand, typeNamed(run, scope, expression.prefix));
  if (expression.kind === 'range') {
    const left = evaluate(run, scope, expression.left, expected);
    const right = evaluate(run, scope, expression.right, left.type.kind === 'unknown' ? expected : left.type);
    const { descending } = expression;
    const over = left.type.kind === 'enum' ? (left.type.base ?? left.type) : undefined;
    const length = Math.max(0, 1 + (descending ? left.value - right.value : right.value - left.value));
    const isKnown = [left, right].every(({ operator, type }) => operator === 'constant' && type.kind !== 'bit');
    return {
      bounds: isKnown ? { left: left.value, length, descending } : `${left.digest} ${descending} ${right.digest}`,
      over,
      ends: [left, right],
    };
  }
  // The range of a further dimension, as in `table'range(2)`, is not worked out.
  if (expression.kind === 'apply' && isRangeAttribute(expression.prefix)) return { bounds: run.uniqueName('bounds') };
  const isAttribute = isRangeAttribute(expression);
  const type = isAttribute
    ? (typeNamed(run, scope, expression.prefix) ?? evaluate(run, scope, expression.prefix).type)
    : typeNamed(run, scope, expression);
  if (!type) return undefined;
  const range = rangeOfType(type) ?? { bounds: run.uniqueName('bounds') };
  if (!isAttribute || expression.token.key === 'range') return range;
  const { bounds } = range;
  return {
    ...range,
    bounds:
      typeof bounds === 'string'
        ? `reversed ${bounds}`
        : { ...bounds, left: indexAt(bounds, bounds.length - 1), descending: !bounds.descending },
  };
}

/** A value as the type of the object or parameter that takes it. */
export function coerce(run: Lowering, value: Term, type: Type): Term {
  const { terms } = run;
  const from = value.type;
  // The bounds and the operators of a type that is not known may be any, so a vector does not keep its own.
  if (type.kind === 'unknown') return from.kind === 'array' ? terms.unknown('reinterpreted', UNKNOWN, [value]) : value;
  if (type.kind === 'array' && type.bounds === undefined) {
    // An unconstrained array takes the bounds of its value.
    if (from.kind !== 'array' || !keepsElements(from.element, type.element))
      return terms.unknown('reinterpreted', withBounds(type, `of ${value.digest}`), [value]);
    const element = type.element.kind === 'bit' ? type.element : from.element;
    const hasOnlyLength = from.hasOnlyLength === true || from.index?.literals !== type.index?.literals;
    return terms.cast(value, arrayType({ ...type, element, bounds: from.bounds, hasOnlyLength }));
  }
  if (originOf(type).constraint) run.trace.typed.push({ value, type });
  if (from.key === type.key) return value;
  if (cannotHold(type, value)) run.noteMisfit();
  return fits(from, type) ? terms.cast(value, type) : terms.unknown('reinterpreted', type, [value]);
}

function fits(from: Type, type: Type): boolean {
  if (from.kind !== type.kind) return false;
  if (type.kind === 'integer' || from.key === type.key) return true;
  if (from.kind !== 'array' || type.kind !== 'array') return false;
  const length = boundsOf(type)?.length;
  return length !== undefined && length === boundsOf(from)?.length && keepsElements(from.element, type.element);
}

/** Whether elements stay as they are in an array of another element type, with their own bounds if they have any. */
function keepsElements(from: Type, to: Type): boolean {
  if (from.kind !== to.kind) return false;
  return from.key === to.key || to.kind === 'integer' || (to.kind === 'array' && to.bounds === undefined);
}

/** Whether giving a value to an object of a type is certainly an error. */
function cannotHold(type: Type, value: Term): boolean {
  if (type.kind === 'integer')
    return value.operator === 'constant' && (value.value < type.low || value.value > type.high);
  const [length, ownLength] = [boundsOf(type)?.length, boundsOf(value.type)?.length];
  return length !== undefined && ownLength !== undefined && length !== ownLength;
}
