/** The predefined operators, and those of the IEEE packages. */
import { isMetavalue, type Term } from '../../../rtl/term';
import type { Terms } from '../../../rtl/terms';
import {
  type ArrayType,
  arrayType,
  BOOLEAN,
  boundsOf,
  downTo0,
  INTEGER,
  integerType,
  isVector,
  MAX_ELEMENTS,
  type Numeric,
  partCount,
  type Type,
  UNKNOWN,
  widthOf,
  withBounds,
  withOnlyLength,
} from '../../../rtl/types';
import { andWithEdges } from './edges';
import type { Arithmetic } from './scope';
import { ANY_VECTOR, LOGIC_VECTOR, withLength } from './standard-types';

const GATES = new Set(['and', 'or', 'xor', 'nand', 'nor', 'xnor']);
export const RELATIONS = new Set(['=', '/=', '<', '<=', '>', '>=', '?=', '?/=', '?<', '?<=', '?>', '?>=']);
/** Wider vectors are not read as numbers. */
const MAX_NUMBER_BITS = 32;

export function isGate(operator: string): boolean {
  return GATES.has(operator);
}

function gate(terms: Terms, operator: string, a: Term, b: Term): Term {
  const plain = operator.endsWith('and')
    ? andWithEdges(terms, a, b)
    : operator.startsWith('x')
      ? terms.xor(a, b)
      : terms.or(a, b);
  return operator.includes('n') && operator !== 'and' ? terms.not(plain) : plain;
}

function bitsOf(terms: Terms, term: Term): readonly Term[] | undefined {
  return isVector(term.type) && partCount(term.type) !== undefined ? terms.parts(term) : undefined;
}

/** How a vector is read as a number. The packages that read plain vectors do so for `std_logic_vector` alone. */
function numericOf({ numeric, name }: ArrayType, plainVectors: Numeric): Numeric {
  return numeric === 'plain' && (name === undefined || name === LOGIC_VECTOR.name) ? plainVectors : numeric;
}

/** The type of a logical operator's result, whose bounds each package chooses in its own way. */
function logicalResult(type: Type): Type {
  if (type.kind !== 'array') return type;
  const length = boundsOf(type)?.length;
  if (type.name !== undefined && type.element.kind === 'bit' && type.element.flavour !== 'logic') return type;
  if (length === undefined) return withBounds(type, `result of ${type.key}`);
  if (type.numeric !== 'plain') return withBounds(type, downTo0(length));
  const isStandard = type.name === LOGIC_VECTOR.name;
  return isStandard ? withBounds(type, { left: 1, length, descending: false }) : withOnlyLength(type, length);
}

/** A vector or an integer as an integer, if it is one that can be worked with. */
export function asInteger(terms: Terms, term: Term, plainVectors: Numeric): Term | undefined {
  const { type } = term;
  if (type.kind === 'integer') return term;
  const width = widthOf(type);
  const numeric = isVector(type) ? numericOf(type, plainVectors) : 'plain';
  if (!isVector(type) || numeric === 'plain' || width > MAX_NUMBER_BITS || width === 0) return undefined;
  const numbers =
    numeric === 'signed' ? integerType(-(2 ** (width - 1)), 2 ** (width - 1) - 1) : integerType(0, 2 ** width - 1);
  return terms.cast(terms.cast(term, arrayType({ ...type, numeric })), numbers);
}

export function applyUnary(terms: Terms, operator: string, a: Term): Term {
  const bits = bitsOf(terms, a);
  if (a.type.kind === 'bit' && operator === 'not') return terms.not(a);
  if (a.type.kind === 'bit' && operator === '??') return terms.test(operator, a, [a]);
  if (bits && operator === 'not')
    return terms.composite(
      logicalResult(a.type),
      bits.map((bit) => terms.not(bit)),
    );
  if (bits?.length && isGate(operator)) {
    const plain = operator.replace(/^n|(?<=x)n/, '');
    const reduced = bits.reduce((all, bit) => gate(terms, plain, all, bit));
    return plain === operator ? reduced : terms.not(reduced);
  }
  if (a.type.kind === 'integer' && operator === '-') return terms.sum('subtract', terms.integer(0), a);
  if (a.type.kind === 'integer' && operator === '+') return a;
  const isReduction = operator === '??' || (isGate(operator) && isVector(a.type));
  return terms.opaque(
    operator,
    isReduction
      ? a.type.kind === 'array'
        ? a.type.element
        : BOOLEAN
      : a.type.kind === 'integer'
        ? INTEGER
        : operator === 'not'
          ? logicalResult(a.type)
          : UNKNOWN,
    [a],
  );
}

/** `expected` gives a concatenation of bits its type. */
export function applyBinary(
  terms: Terms,
  operator: string,
  a: Term,
  b: Term,
  packages: Arithmetic,
  expected?: Type,
): Term {
  if (RELATIONS.has(operator)) {
    const result = relation(terms, operator, a, b, packages);
    return terms.test(operator, result, [a, b], operator.startsWith('?') ? LOGIC_VECTOR.element : BOOLEAN);
  }
  const exact = isGate(operator)
    ? logical(terms, operator, a, b)
    : operator === '&'
      ? concatenation(terms, a, b, expected)
      : arithmetic(terms, operator, a, b, packages.plainVectors);
  const bothIntegers = a.type.kind === 'integer' && b.type.kind === 'integer';
  const keepsType = a.type.kind === 'array' && isGate(operator) && a.type.key === b.type.key;
  return exact ?? terms.opaque(operator, bothIntegers ? INTEGER : keepsType ? logicalResult(a.type) : UNKNOWN, [a, b]);
}

function logical(terms: Terms, operator: string, a: Term, b: Term): Term | undefined {
  if (a.type.kind === 'bit' && b.type.kind === 'bit') return gate(terms, operator, a, b);
  if (a.type.kind === 'bit') return isVector(b.type) ? logical(terms, operator, b, a) : undefined;
  const left = bitsOf(terms, a);
  const right = b.type.kind === 'bit' ? left?.map(() => b) : bitsOf(terms, b);
  if (!left || left.length !== right?.length || a.type.kind !== 'array') return undefined;
  const isNamedByRight = a.type.name === undefined && b.type.kind === 'array';
  // Beside a single bit, the packages' text and their code disagree on the bounds.
  const type = logicalResult(isNamedByRight ? withOnlyLength(b.type, left.length) : a.type);
  return terms.composite(
    b.type.kind === 'bit' ? withOnlyLength(a.type, left.length) : type,
    left.map((bit, position) => gate(terms, operator, bit, right[position])),
  );
}

function concatenation(terms: Terms, a: Term, b: Term, expected: Type | undefined): Term | undefined {
  const [left, right] = [a, b].map((term) => (term.type.kind === 'bit' ? [term] : bitsOf(terms, term)));
  if (!left || !right || left.length + right.length > MAX_ELEMENTS) return undefined;
  // Two vectors may be the elements of the result, and not its halves.
  if (expected?.kind === 'array' && expected.element.kind === 'array') return undefined;
  const named = [a.type, b.type, expected ?? UNKNOWN].filter(isVector).find(({ name }) => name !== undefined);
  const parts = [...left, ...right];
  return terms.composite(withLength(named ?? ANY_VECTOR, parts.length), parts);
}

const FOLDS: Record<string, ((a: number, b: number) => number) | undefined> = {
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b),
  mod: (a, b) => ((a % b) + b) % b,
  rem: (a, b) => a % b,
  '**': (a, b) => a ** b,
};

/** Literals and concatenations take their kind from the other operand. */
function commonNumeric(types: readonly Type[], plainVectors: Numeric): Numeric | undefined {
  const kinds = new Set(types.flatMap((type) => (isVector(type) && type.numeric !== 'plain' ? type.numeric : [])));
  return kinds.size > 1 ? undefined : ([...kinds][0] ?? plainVectors);
}

function arithmetic(terms: Terms, operator: string, a: Term, b: Term, plainVectors: Numeric): Term | undefined {
  if (operator !== '+' && operator !== '-') {
    const isFoldable = [a, b].every((term) => term.isConstant && term.type.kind === 'integer');
    const value = isFoldable ? FOLDS[operator]?.(a.value, b.value) : undefined;
    return value === undefined ? undefined : terms.integer(value);
  }
  const numeric = commonNumeric([a.type, b.type], plainVectors);
  const number = (term: Term): Term | undefined =>
    term.type.kind === 'bit'
      ? terms.ite(term, terms.integer(1), terms.integer(0))
      : numeric && asInteger(terms, term, numeric);
  const [x, y] = [number(a), number(b)];
  if (!x || !y || (a.type.kind === 'bit' && !isVector(b.type)) || (b.type.kind === 'bit' && !isVector(a.type)))
    return undefined;
  const sum = terms.sum(operator === '+' ? 'add' : 'subtract', x, y);
  const vectors = [a.type, b.type].filter((type): type is ArrayType => isVector(type));
  if (vectors.length === 0) return sum;
  const like = vectors.find((type) => type.numeric !== 'plain') ?? vectors[0];
  return terms.cast(sum, withBounds(like, downTo0(Math.max(...vectors.map(widthOf)))));
}

function relation(terms: Terms, written: string, a: Term, b: Term, packages: Arithmetic): Term {
  const operator = written.replace('?', '');
  if (operator === '/=') return terms.not(relation(terms, written.replace('/', ''), a, b, packages));
  if (operator === '>') return relation(terms, '<', b, a, packages);
  if (operator === '>=') return terms.not(relation(terms, '<', a, b, packages));
  if (operator === '<=') return terms.not(relation(terms, '<', b, a, packages));
  const exact = written === '?=' ? matches(terms, a, b) : undefined;
  return (
    exact ??
    compare(terms, operator === '=' ? 'equal' : 'less', a, b, packages) ??
    terms.opaque(written, BOOLEAN, a.isConstant && operator === '=' ? [b, a] : [a, b])
  );
}

function compare(terms: Terms, operator: 'equal' | 'less', a: Term, b: Term, packages: Arithmetic): Term | undefined {
  const [x, y] = [a.type, b.type];
  if (x.kind === 'enum' && y.kind === 'enum' && x.key === y.key) {
    return operator === 'equal' ? terms.equal(a, b) : terms.less(positionInType(terms, a), positionInType(terms, b));
  }
  if (x.kind === 'bit' && y.kind === 'bit') return operator === 'equal' ? terms.equal(a, b) : undefined;
  const numeric = commonNumeric([x, y], 'plain');
  if (!numeric || [x, y].some((type) => boundsOf(type)?.length === 0)) return undefined;
  if (isVector(x) && isVector(y)) {
    const sameSize = widthOf(x) < Infinity && widthOf(x) === widthOf(y);
    if (sameSize && operator === 'equal') return terms.equal(a, b);
    // Between plain vectors the predefined operators, which go by position, compete with those of the packages.
    if (numeric === 'plain' && (!sameSize || packages.plainVectors === 'signed')) return undefined;
    const [first, second] = [a, b].map((term) => asNumber(terms, term, numeric === 'plain' ? 'unsigned' : numeric));
    return first && second && terms[operator](first, second);
  }
  const [first, second] = [a, b].map((term) => asInteger(terms, term, packages.plainVectors));
  if (!first || !second) return undefined;
  const mayBeCut = isVector(x) ? exceeds(second, x, packages) : isVector(y) && exceeds(first, y, packages);
  return mayBeCut ? undefined : terms[operator](first, second);
}

function asNumber(terms: Terms, vector: Term, numeric: Numeric): Term | undefined {
  return isVector(vector.type)
    ? asInteger(terms, terms.cast(vector, arrayType({ ...vector.type, numeric })), numeric)
    : undefined;
}

/** Whether a package may cut an integer to the size of the vector that it is compared with. */
function exceeds({ type }: Term, vector: ArrayType, { plainVectors, comparesExactly }: Arithmetic): boolean {
  if (comparesExactly === true || type.kind !== 'integer') return false;
  const values = 2 ** widthOf(vector);
  const low = numericOf(vector, plainVectors) === 'signed' ? -values / 2 : 0;
  return type.low < low || type.high >= low + values;
}

export function positionInType(terms: Terms, value: Term): Term {
  return value.type.kind === 'enum' ? terms.cast(value, integerType(0, value.type.literals.length - 1)) : value;
}

/** `?=`, `case?` and `std_match`, where '-' matches anything. */
export function matches(terms: Terms, a: Term, b: Term): Term | undefined {
  const [left, right] = [a, b].map((term) => (term.type.kind === 'bit' ? [term] : bitsOf(terms, term)));
  if (!left || left.length !== right?.length) return undefined;
  const cares = (position: number): boolean =>
    ![left[position], right[position]].some((bit) => isMetavalue(bit) && bit.name === '-');
  if (left.every((_, position) => cares(position))) return terms.equal(a, b);
  return left.reduce(
    (all, bit, position) => (cares(position) ? terms.and(all, terms.equal(bit, right[position])) : all),
    terms.true,
  );
}
