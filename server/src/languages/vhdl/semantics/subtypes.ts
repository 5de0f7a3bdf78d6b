import type { DeclarationOf, Expression } from '../syntax/ast';
import { evaluate } from './evaluate';
import type { Execution } from './execution';
import { meaningsOf } from './names';
import type { Scope } from './scope';
import type { Term } from './term';
import {
  type ArrayType,
  arrayType,
  type Bounds,
  boundsOf,
  type EnumType,
  indexAt,
  integerType,
  type Type,
  UNKNOWN,
} from './types';

/** A discrete range. Over an enumeration its bounds are positions. */
export interface Range {
  /** A digest where they are not known. */
  readonly bounds: Bounds | string;
  readonly over?: EnumType;
  /** The two ends, where the range was written with them. */
  readonly ends?: readonly [Term, Term];
}

/** The type that a name denotes, if it denotes one. */
export function typeNamed(run: Execution, scope: Scope, name: Expression): Type | undefined {
  if (name.kind === 'attribute' && name.token.key === 'subtype') return evaluate(run, scope, name.prefix).type;
  const [meaning] = meaningsOf(run, scope, name);
  return meaning?.kind === 'type' ? meaning.type() : undefined;
}

/** The type of a subtype indication. */
export function resolveType(run: Execution, scope: Scope, indication: Expression): Type {
  const constraint = (range: Expression): Pick<Type, 'constraint'> => ({ constraint: { range, home: scope.home } });
  if (indication.kind === 'range' || indication.kind === 'constrained') {
    const base =
      indication.kind === 'range' ? integerType(-Infinity, Infinity) : resolveType(run, scope, indication.prefix);
    const written = indication.kind === 'range' ? indication : indication.operand;
    const bounds = rangeOf(run, scope, written)?.bounds;
    if (base.kind !== 'integer' || typeof bounds !== 'object') return base;
    return { ...integerType(...extremes(bounds)), ...constraint(written) };
  }
  if (indication.kind === 'apply') {
    const base = resolveType(run, scope, indication.prefix);
    if (base.kind !== 'array') return base;
    // In `T(a)(b)` the second constraint is for the elements.
    const ranges = indication.associations.map(({ value }) => value);
    if (indication.prefix.kind === 'apply')
      return arrayType(constrain(run, scope, base.element, ranges), base.bounds, base.numeric, base.index);
    return { ...constrain(run, scope, base, ranges), ...constraint(ranges[0]) };
  }
  const name = scope.home.file.text.slice(indication.start, indication.end);
  return typeNamed(run, scope, indication) ?? { ...UNKNOWN, name };
}

/** Gives an array its bounds. One of several dimensions is taken as an array of arrays. */
function constrain(run: Execution, scope: Scope, type: Type, [first, ...rest]: readonly Expression[]): Type {
  if (type.kind !== 'array' || !first) return type;
  const range = rangeOf(run, scope, first);
  const bounds = first.kind === 'open' ? type.bounds : (range?.bounds ?? run.uniqueName('bounds'));
  return arrayType(constrain(run, scope, type.element, rest), bounds, type.numeric, range?.over);
}

export function arrayTypeOf(run: Execution, scope: Scope, declaration: DeclarationOf<'array'>): Type {
  return declaration.indexes.reduceRight(
    (element: Type, index) => {
      const isOpen = index.kind === 'constrained' && index.operand.kind === 'open';
      return isOpen ? arrayType(element, undefined) : constrain(run, scope, arrayType(element, undefined), [index]);
    },
    resolveType(run, scope, declaration.element),
  );
}

export function extremes(bounds: Bounds): [number, number] {
  const right = indexAt(bounds, bounds.length - 1);
  return bounds.descending ? [right, bounds.left] : [bounds.left, right];
}

/** The range of an array's index, or of a scalar type's values. */
export function rangeOfType(type: Type): Range | undefined {
  if (type.kind === 'enum')
    return { bounds: { left: 0, length: type.declaration.literals.length, descending: false }, over: type };
  if (type.kind === 'array') return type.bounds === undefined ? undefined : { bounds: type.bounds, over: type.index };
  if (type.kind !== 'integer' || !Number.isFinite(type.high - type.low)) return undefined;
  const written = type.constraint?.range;
  const descending = written?.kind === 'range' && written.descending;
  return { bounds: { left: descending ? type.high : type.low, length: type.high - type.low + 1, descending } };
}

/** The range that an expression denotes, or `undefined` if it is a value. */
export function rangeOf(run: Execution, scope: Scope, expression: Expression, expected?: Type): Range | undefined {
  if (expression.kind === 'constrained')
    return rangeOf(run, scope, expression.operand, typeNamed(run, scope, expression.prefix));
  if (expression.kind === 'range') {
    const left = evaluate(run, scope, expression.left, expected);
    const right = evaluate(run, scope, expression.right, left.type);
    const { descending } = expression;
    const over = left.type.kind === 'enum' ? left.type : undefined;
    const length = Math.max(0, 1 + (descending ? left.value - right.value : right.value - left.value));
    const isKnown = left.operator === 'constant' && right.operator === 'constant';
    return {
      bounds: isKnown ? { left: left.value, length, descending } : `${left.digest} ${descending} ${right.digest}`,
      over,
      ends: [left, right],
    };
  }
  const isAttribute = expression.kind === 'attribute' && ['range', 'reverse_range'].includes(expression.token.key);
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

/** The same kind of array with other bounds. */
export function withBounds(type: ArrayType, bounds: ArrayType['bounds']): ArrayType {
  return arrayType(type.element, bounds, type.numeric, boundsOf(type) === bounds ? type.index : undefined);
}

/** A value as the type of the object or parameter that takes it. */
export function coerce(run: Execution, value: Term, type: Type): Term {
  const { terms } = run;
  const from = value.type;
  if (type.kind === 'unknown') return value;
  if (type.kind === 'array' && type.bounds === undefined) {
    // An unconstrained array takes the bounds of its value.
    if (from.kind === 'array') return terms.cast(value, arrayType(from.element, from.bounds, type.numeric, from.index));
    return terms.opaque('as array', withBounds(type, `of ${value.digest}`), [value]);
  }
  if (type.constraint) run.trace.typed.push({ value, type });
  const [length, ownLength] = [boundsOf(type)?.length, boundsOf(from)?.length];
  const fits =
    from.kind === type.kind &&
    (type.kind === 'integer' || from.key === type.key || (length !== undefined && length === ownLength));
  return fits ? terms.cast(value, type) : terms.opaque('as', type, [value]);
}
