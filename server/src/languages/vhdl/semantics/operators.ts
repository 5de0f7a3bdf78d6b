/** The predefined operators, and those of the IEEE packages. */
import type { Term } from './term';
import type { Terms } from './terms';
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
} from './types';

const GATES = new Set(['and', 'or', 'xor', 'nand', 'nor', 'xnor']);
export const RELATIONS = new Set(['=', '/=', '<', '<=', '>', '>=', '?=', '?/=', '?<', '?<=', '?>', '?>=']);
/** Wider vectors are not read as numbers. */
const MAX_NUMBER_BITS = 32;

export function isGate(operator: string): boolean {
  return GATES.has(operator);
}

function gate(terms: Terms, operator: string, a: Term, b: Term): Term {
  const plain = operator.endsWith('and')
    ? terms.and(a, b)
    : operator.startsWith('x')
      ? terms.xor(a, b)
      : terms.or(a, b);
  return operator.includes('n') && operator !== 'and' ? terms.not(plain) : plain;
}

function bitsOf(terms: Terms, term: Term): Term[] | undefined {
  return isVector(term.type) && partCount(term.type) !== undefined ? terms.parts(term) : undefined;
}

/** A vector or an integer as an integer, if it is one that can be worked with. */
export function asInteger(terms: Terms, term: Term, plainVectors: Numeric): Term | undefined {
  const { type } = term;
  if (type.kind === 'integer') return term;
  const width = widthOf(type);
  const numeric = isVector(type) ? (type.numeric === 'plain' ? plainVectors : type.numeric) : 'plain';
  if (!isVector(type) || numeric === 'plain' || width > MAX_NUMBER_BITS || width === 0) return undefined;
  const numbers =
    numeric === 'signed' ? integerType(-(2 ** (width - 1)), 2 ** (width - 1) - 1) : integerType(0, 2 ** width - 1);
  return terms.cast(terms.cast(term, arrayType(type.element, type.bounds, numeric)), numbers);
}

export function applyUnary(terms: Terms, operator: string, a: Term): Term {
  const bits = bitsOf(terms, a);
  if (a.type.kind === 'bit' && (operator === 'not' || operator === '??')) return operator === 'not' ? terms.not(a) : a;
  if (bits && operator === 'not')
    return terms.composite(
      a.type,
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
    isReduction ? BOOLEAN : a.type.kind === 'integer' ? INTEGER : operator === 'not' ? a.type : UNKNOWN,
    [a],
  );
}

export function applyBinary(terms: Terms, operator: string, a: Term, b: Term, plainVectors: Numeric): Term {
  if (RELATIONS.has(operator)) return relation(terms, operator, a, b, plainVectors);
  const exact = isGate(operator)
    ? logical(terms, operator, a, b)
    : operator === '&'
      ? concatenation(terms, a, b)
      : arithmetic(terms, operator, a, b, plainVectors);
  const bothIntegers = a.type.kind === 'integer' && b.type.kind === 'integer';
  const keepsType = a.type.kind === 'array' && isGate(operator) && a.type.key === b.type.key;
  return exact ?? terms.opaque(operator, bothIntegers ? INTEGER : keepsType ? a.type : UNKNOWN, [a, b]);
}

function logical(terms: Terms, operator: string, a: Term, b: Term): Term | undefined {
  if (a.type.kind === 'bit' && b.type.kind === 'bit') return gate(terms, operator, a, b);
  if (a.type.kind === 'bit') return isVector(b.type) ? logical(terms, operator, b, a) : undefined;
  const left = bitsOf(terms, a);
  const right = b.type.kind === 'bit' ? left?.map(() => b) : bitsOf(terms, b);
  if (!left || left.length !== right?.length) return undefined;
  return terms.composite(
    a.type,
    left.map((bit, position) => gate(terms, operator, bit, right[position])),
  );
}

function concatenation(terms: Terms, a: Term, b: Term): Term | undefined {
  const [left, right] = [a, b].map((term) => (term.type.kind === 'bit' ? [term] : bitsOf(terms, term)));
  if (!left || !right || left.length + right.length > MAX_ELEMENTS) return undefined;
  const numeric = [a.type, b.type]
    .flatMap((type) => (isVector(type) && type.numeric !== 'plain' ? type.numeric : []))
    .at(0);
  const parts = [...left, ...right];
  return terms.composite(
    arrayType(parts[0]?.type ?? BOOLEAN, { left: 0, length: parts.length, descending: false }, numeric),
    parts,
  );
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
  if (!x || !y) return undefined;
  const sum = terms.sum(operator === '+' ? 'add' : 'subtract', x, y);
  const vectors = [a.type, b.type].filter((type): type is ArrayType => isVector(type));
  if (vectors.length === 0) return sum;
  const kind = vectors.find((type) => type.numeric !== 'plain')?.numeric;
  return terms.cast(sum, arrayType(vectors[0].element, downTo0(Math.max(...vectors.map(widthOf))), kind));
}

function relation(terms: Terms, written: string, a: Term, b: Term, plainVectors: Numeric): Term {
  const operator = written.replace('?', '');
  if (operator === '/=') return terms.not(relation(terms, written.replace('/', ''), a, b, plainVectors));
  if (operator === '>') return relation(terms, '<', b, a, plainVectors);
  if (operator === '>=') return terms.not(relation(terms, '<', a, b, plainVectors));
  if (operator === '<=') return terms.not(relation(terms, '<', b, a, plainVectors));
  const exact = written === '?=' ? matches(terms, a, b) : undefined;
  return (
    exact ??
    compare(terms, operator === '=' ? 'equal' : 'less', a, b, plainVectors) ??
    terms.opaque(operator, BOOLEAN, a.isConstant && operator === '=' ? [b, a] : [a, b])
  );
}

function compare(terms: Terms, operator: 'equal' | 'less', a: Term, b: Term, plainVectors: Numeric): Term | undefined {
  const [x, y] = [a.type, b.type];
  if (x.kind === 'enum' && y.kind === 'enum' && x.key === y.key) {
    return operator === 'equal' ? terms.equal(a, b) : terms.less(positionOf(terms, a), positionOf(terms, b));
  }
  if (x.kind === 'bit' && y.kind === 'bit') return operator === 'equal' ? terms.equal(a, b) : undefined;
  const sameSize = isVector(x) && isVector(y) && widthOf(x) < Infinity && widthOf(x) === widthOf(y);
  if (sameSize && operator === 'equal') return terms.equal(a, b);
  let numeric = commonNumeric([x, y], plainVectors);
  if (sameSize && numeric === 'plain') numeric = 'unsigned';
  const [first, second] = [a, b].map((term) => numeric && asInteger(terms, term, numeric));
  if (!first || !second) return undefined;
  // The packages differ on whether a number that the vector cannot hold is cut to size first.
  const overflows = (number: Term, vector: Term, type: Type): boolean =>
    boundsOf(type) !== undefined &&
    number.isConstant &&
    vector.type.kind === 'integer' &&
    !vector.isConstant &&
    (number.value < vector.type.low || number.value > vector.type.high);
  if (overflows(first, second, y) || overflows(second, first, x)) return undefined;
  return terms[operator](first, second);
}

export function positionOf(terms: Terms, value: Term): Term {
  return value.type.kind === 'enum'
    ? terms.cast(value, integerType(0, value.type.declaration.literals.length - 1))
    : value;
}

/** `?=`, `case?` and `std_match`, where '-' matches anything. */
export function matches(terms: Terms, a: Term, b: Term): Term | undefined {
  const [left, right] = [a, b].map((term) => (term.type.kind === 'bit' ? [term] : bitsOf(terms, term)));
  if (!left || left.length !== right?.length) return undefined;
  const cares = (position: number): boolean => left[position].name !== "'-'" && right[position].name !== "'-'";
  if (left.every((_, position) => cares(position))) return terms.equal(a, b);
  return left.reduce(
    (all, bit, position) => (cares(position) ? terms.and(all, terms.equal(bit, right[position])) : all),
    terms.true,
  );
}
