/**
 * Random expressions of each type. Every one is a primary whose type is evident without its context, so any of them
 * can be an operand of any other, and none can fail in simulation.
 */
import { times } from '../choices';
import { aggregate, lookUp } from './arrays';
import { below, type Bounded, type Draft, rangeText, type VectorType } from './draft';
import { enumerationTest, subtypeAttribute } from './scalar-types';
import * as subprograms from './subprograms';

const RELATIONS = ['=', '/=', '<', '<=', '>', '>='];
const LOGIC = ['and', 'or', 'xor', 'nand', 'nor', 'xnor'];
const VECTOR_TYPES: readonly VectorType[] = ['std_logic_vector', 'unsigned', 'signed'];

export function condition(draft: Draft, depth = draft.depth): string {
  const bitTest = (): string => `(${bit(draft, depth)} ${draft.pick(['=', '=', '/='])} '${draft.between(0, 1)}')`;
  if (draft.registerTests.length > 0 && draft.chance(0.3)) return `(${draft.pick(draft.registerTests)()})`;
  if (depth <= 0) return bitTest();
  const inner = depth - 1;
  const width = draft.between(2, 4);
  const relation = draft.pick(RELATIONS);
  const numeric = draft.pick(['unsigned', 'signed'] as const);
  const operand = (type: VectorType, length = width): string => vector(draft, type, length, inner);
  const pattern = (): string => times(width, () => draft.pick([...'01-'])).join('');
  return draft.oneOf({
    'test of a bit': bitTest,
    'Boolean operator': () => `(${condition(draft, inner)} ${draft.pick(LOGIC)} ${condition(draft, inner)})`,
    'Boolean not': () => `(not ${condition(draft, inner)})`,
    'vector equality': () => `(${vector(draft, 'std_logic_vector', width, depth)} = "${draft.bits(width)}")`,
    'vector relation with mixed lengths': () =>
      `(${operand('std_logic_vector')} ${relation} ${operand('std_logic_vector', draft.between(2, 4))})`,
    'numeric relation with mixed widths': () =>
      `(${vector(draft, numeric, width, depth)} ${relation} ${operand(numeric, draft.between(2, 5))})`,
    'numeric relation with an integer': () => {
      const limit = draft.between(numeric === 'signed' ? -(2 ** (width - 1)) - 1 : 0, 2 ** width);
      return `(${vector(draft, numeric, width, depth)} ${relation} ${limit})`;
    },
    'integer relation': () => {
      const { text, low, high } = integer(draft, depth);
      return `(${text} ${relation} ${draft.between(low, high)})`;
    },
    'relation of two integers': () => `(${integer(draft, inner).text} ${relation} ${integer(draft, depth).text})`,
    'test of an enumeration': () => enumerationTest(draft, integer(draft, inner)),
    std_match: () => `std_match(${operand('std_logic_vector')}, "${pattern()}")`,
    'condition operator': draft.is2008 && (() => `(?? ${bit(draft, depth)})`),
  });
}

export function bit(draft: Draft, depth: number): string {
  if (depth <= 0) {
    const { name, indexes } = draft.pick(draft.vectorNames);
    return draft.chance(0.6) ? draft.pick(draft.bitNames) : `${name}(${draft.pick(indexes)})`;
  }
  const inner = depth - 1;
  const type = draft.pick(VECTOR_TYPES);
  const operand = (): string => vector(draft, type, draft.between(2, 4), depth);
  return draft.oneOf({
    'named bit': () => bit(draft, 0),
    'bit operator': () => `(${bit(draft, inner)} ${draft.pick(LOGIC)} ${bit(draft, inner)})`,
    'bit not': () => `(not ${bit(draft, inner)})`,
    'element of an unconstrained parameter': () => `${subprograms.elementAtBound(draft, type)}(${operand()})`,
    'element of a named vector by attribute': () => {
      const { name } = draft.pick(draft.vectorNames);
      return `${name}(${name}'${draft.pick(['left', 'right', 'high', 'low'])})`;
    },
    'computed index': () => {
      const { name, indexes } = draft.pick(draft.vectorNames);
      return `${name}(${name}'low + ${below(integer(draft, inner), indexes.length)})`;
    },
    'defaults and named association': () => subprograms.callWithDefaults(draft, () => bit(draft, inner)),
    'overloaded function': () => `${subprograms.overloaded(draft)}(${vector(draft, type, 3, inner)})`,
    'table of bits': () => lookUp(draft, 'std_logic', () => `'${draft.between(0, 1)}'`, integer(draft, inner)),
    'conversion through bit': () => `to_stdulogic(to_bit(${bit(draft, inner)}))`,
    reduction: draft.is2008 && (() => `(${draft.pick(LOGIC)} ${vector(draft, type, 3, inner)})`),
    'matching relation':
      draft.is2008 &&
      (() => `(${vector(draft, 'unsigned', 3, inner)} ?${draft.pick(RELATIONS)} ${vector(draft, 'unsigned', 2, 0)})`),
  });
}

export function vector(draft: Draft, type: VectorType, width: number, depth: number): string {
  if (depth <= 0) return namedVector(draft, type, width);
  const inner = depth - 1;
  const operand = (length = width, own = type): string => vector(draft, own, length, inner);
  const literal = (): string => `${type}'(${bitString(draft, width)})`;
  const part = draft.between(1, Math.max(1, width - 1));
  const piece = (length: number): string => (length === 1 ? bit(draft, inner) : operand(length));
  const isNumeric = type !== 'std_logic_vector';
  const hasArithmetic = isNumeric || draft.hasUnsignedPackage;
  const sign = draft.pick(['+', '-']);
  const distance = (): string => (draft.chance(0.7) ? `${draft.between(0, width)}` : `abs ${integer(draft, 0).text}`);
  return draft.oneOf({
    slice: () => namedVector(draft, type, width),
    concatenation: width > 1 && (() => `${type}'(${piece(part)} & ${piece(width - part)})`),
    'vector operator': () => `(${operand()} ${draft.pick(LOGIC)} ${draft.chance(0.5) ? literal() : operand()})`,
    'vector not': () => `(not ${operand()})`,
    'vector conversion': () => `${type}(${operand(width, draft.pick(VECTOR_TYPES))})`,
    'vector aggregate': () => {
      const range = draft.indexRange(width);
      const subtype = draft.freshName('word');
      draft.declare(`subtype ${subtype} is ${type}(${range.text});`);
      return `${subtype}'${aggregate(draft, range.indexes.map(String), () => bit(draft, 0), false)}`;
    },
    'aggregate that sets its own bounds': () => {
      const { indexes } = draft.indexRange(width);
      return `${type}'(${indexes.map((index) => `${index} => ${bit(draft, 0)}`).join(', ')})`;
    },
    'function with an unconstrained result': () => `${subprograms.rearranging(draft, type)}(${operand()})`,
    'table of vectors': () =>
      lookUp(draft, `${type}(${draft.indexRange(width).text})`, () => `"${draft.bits(width)}"`, integer(draft, inner)),
    'sum with mixed widths':
      hasArithmetic && (() => `(${draft.shuffled([operand(), operand(part)]).join(` ${sign} `)})`),
    'sum with an integer': hasArithmetic && (() => `(${operand()} ${sign} ${draft.between(0, 2 ** width)})`),
    product: isNumeric && width > 2 && (() => `(${operand(part)} * ${operand(width - part)})`),
    'vector division': isNumeric && (() => `(${operand()} ${draft.pick(['/', 'mod', 'rem'])} ${draft.between(1, 5)})`),
    resize: isNumeric && (() => `resize(${operand(draft.between(2, 5))}, ${width})`),
    'shift function':
      isNumeric &&
      (() => `${draft.pick(['shift', 'rotate'])}_${draft.pick(['left', 'right'])}(${operand()}, ${distance()})`),
    'shift operator':
      (isNumeric || draft.is2008) &&
      (() => `(${operand()} ${draft.pick(['sll', 'srl', 'rol', 'ror'])} (${draft.between(-2, width)}))`),
    to_unsigned: type === 'unsigned' && (() => `to_unsigned(abs ${integer(draft, inner).text}, ${width})`),
    to_signed: type === 'signed' && (() => `to_signed(${integer(draft, inner).text}, ${width})`),
    'sign of a vector': type === 'signed' && (() => `(${draft.pick(['-', 'abs'])} ${operand()})`),
    'vector with a bit': draft.is2008 && (() => `(${operand()} ${draft.pick(LOGIC)} ${bit(draft, 0)})`),
  });
}

function bitString(draft: Draft, width: number): string {
  const value = draft.between(0, 2 ** width - 1);
  const binary = value.toString(2).padStart(width, '0');
  return draft.oneOf({
    'string literal': () => `"${binary}"`,
    'binary literal': width > 1 && (() => `b"${binary[0]}_${binary.slice(1)}"`),
    'octal literal': width === 3 && (() => `o"${value}"`),
    'hexadecimal literal': width === 4 && (() => `x"${value.toString(16)}"`),
    'sized literal':
      draft.is2008 && (() => (draft.chance(0.5) ? `${width}d"${value}"` : `${width}x"${value.toString(16)}"`)),
  });
}

function namedVector(draft: Draft, type: VectorType, width: number): string {
  const wideEnough = draft.vectorNames.filter(({ indexes }) => indexes.length >= width);
  if (wideEnough.length === 0) return `${type}'(${bit(draft, 0)} & ${namedVector(draft, type, width - 1)})`;
  const { name, indexes, type: own } = draft.pick(wideEnough);
  const first = draft.between(0, indexes.length - width);
  const slice = `${name}(${rangeText(indexes.slice(first, first + width), indexes[0] > indexes[1])})`;
  const text = width === indexes.length ? name : slice;
  return own === type ? text : `${type}(${text})`;
}

export function integer(draft: Draft, depth: number): Bounded {
  const inner = depth - 1;
  const width = draft.pick([2, 2, 3]);
  const type = draft.pick(VECTOR_TYPES);
  const isNested = depth > 0;
  return draft.oneOf<Bounded>({
    'unsigned to integer': () => ({
      text: `to_integer(${vector(draft, 'unsigned', width, inner)})`,
      low: 0,
      high: 2 ** width - 1,
    }),
    'signed to integer': () => ({
      text: `to_integer(${vector(draft, 'signed', width, inner)})`,
      low: -(2 ** (width - 1)),
      high: 2 ** (width - 1) - 1,
    }),
    'named integer': draft.integerNames.length > 0 && (() => draft.pick(draft.integerNames)),
    'integer operator': isNested && (() => arithmetic(draft, integer(draft, inner))),
    'sum with an attribute': isNested && (() => sum(integer(draft, inner), subtypeAttribute(draft))),
    'sum of integers': isNested && (() => sum(integer(draft, inner), integer(draft, inner))),
    'position of a Boolean': isNested && (() => ({ text: `boolean'pos(${condition(draft, inner)})`, low: 0, high: 1 })),
    'bounds of an unconstrained parameter':
      isNested &&
      (() => ({ text: `${subprograms.bound(draft, type)}(${vector(draft, type, width, depth)})`, low: 0, high: 3 })),
    'loop in a function':
      isNested &&
      (() => ({ text: `${subprograms.scanning(draft, type)}(${vector(draft, type, 4, inner)})`, low: 0, high: 4 })),
    'table of integers':
      isNested &&
      (() => ({
        text: lookUp(draft, 'integer', () => `${draft.between(-2, 5)}`, integer(draft, inner)),
        low: -2,
        high: 5,
      })),
  });
}

function sum(first: Bounded, second: Bounded): Bounded {
  return { text: `(${first.text} + ${second.text})`, low: first.low + second.low, high: first.high + second.high };
}

function arithmetic(draft: Draft, { text, low, high }: Bounded): Bounded {
  const constant = draft.pick([2, 3, 4, -2, -3]);
  const [result, evaluate] = draft.pick<[string, (value: number) => number]>([
    [`(${text} - (${constant}))`, (value) => value - constant],
    [`(${text} * (${constant}))`, (value) => value * constant],
    [`(${text} / (${constant}))`, (value) => Math.trunc(value / constant)],
    [`(${text} rem (${constant}))`, (value) => value % constant],
    [`(${text} mod (${constant}))`, (value) => ((value % constant) + constant) % constant],
    [`(abs ${text})`, Math.abs],
    // A sign binds less tightly than `mod`.
    [`(-${text} mod 3)`, (value) => -(((value % 3) + 3) % 3)],
  ]);
  const values = times(high - low + 1, (offset) => evaluate(low + offset));
  return { text: result, low: Math.min(...values), high: Math.max(...values) };
}
