import { range } from '../../../logic/collections';
import type { Term } from '../../../rtl/term';
import type { Terms } from '../../../rtl/terms';
import {
  type ArrayType,
  type Bounds,
  boundsOf,
  indexAt,
  isVector,
  MAX_ELEMENTS,
  partCount,
  type RecordType,
  type Type,
  UNKNOWN,
  withBounds,
  withOnlyLength,
} from '../../../rtl/types';
import type { Association, ExpressionOf } from '../syntax/ast';
import type { Token } from '../syntax/tokens';
import { evaluate, evaluateAs } from './evaluate';
import type { Lowering } from './lowering';
import type { Scope } from './scope';
import { ANY_VECTOR, withLength } from './standard-types';
import { coerce, extremes, rangeOf } from './subtypes';

function logicValue(terms: Terms, character: string): Term {
  return character === '0' || character === '1' ? terms.bit(character === '1') : terms.metavalue(character);
}

function integerValue(text: string): number | undefined {
  const match = /^(?:(\d+)#([\da-f]+)#|(\d+))(?:e\+?(\d+))?$/.exec(text.replaceAll('_', ''));
  if (!match) return undefined;
  const base = Number(match[1] ?? 10);
  return parseInt(match[2] ?? match[3], base) * base ** Number(match[4] ?? 0);
}

/** The characters that a string or a bit string stands for. */
function charactersOf({ shape, text }: Token): string | undefined {
  if (shape === 'S') return text.slice(1, -1);
  const [, length, sign, base, written] = /^(\d*)([US]?)(\w)"(.*)"$/.exec(text.toUpperCase()) ?? [];
  const digits = written.replaceAll('_', '');
  if (Number(length) > MAX_ELEMENTS || (base === 'D' && !/^\d{1,70}$/.test(digits))) return undefined;
  const width = { B: 1, O: 3, X: 4 }[base] ?? 0;
  const expand = (digit: string): string =>
    /[\dA-F]/.test(digit) ? parseInt(digit, 16).toString(2).padStart(width, '0') : digit.repeat(width);
  const bits = base === 'D' ? BigInt(digits).toString(2) : [...digits].map(expand).join('');
  return length === '' ? bits : bits.padStart(Number(length), sign === 'S' ? bits[0] : '0').slice(-Number(length));
}

export function evaluateLiteral(terms: Terms, token: Token, expected: Type | undefined): Term {
  const unknown = (): Term => terms.opaque(token.shape === 'C' ? `character ${token.text}` : token.text, UNKNOWN);
  if (token.shape === '9') {
    const value = integerValue(token.key);
    return value === undefined ? unknown() : terms.integer(value);
  }
  if (token.shape === 'C') return /[01UXZWLH-]/.test(token.text[1]) ? logicValue(terms, token.text[1]) : unknown();
  const characters = token.shape === 'null' ? undefined : charactersOf(token);
  if (characters === undefined || characters.length > MAX_ELEMENTS || !/^[01UXZWLH-]*$/.test(characters))
    return unknown();
  const like = expected && isVector(expected) ? expected : ANY_VECTOR;
  const type = boundsOf(like)?.length === characters.length ? like : withLength(like, characters.length);
  return terms.composite(
    type,
    [...characters].map((character) => logicValue(terms, character)),
  );
}

export function evaluateAggregate(
  run: Lowering,
  scope: Scope,
  aggregate: ExpressionOf<'aggregate'>,
  expected: Type = UNKNOWN,
): Term {
  const { associations } = aggregate;
  if (expected.kind === 'array' && associations[0].choices.length === 0) run.trace.tables.set(aggregate, expected);
  const exact =
    expected.kind === 'record'
      ? recordValue(run, scope, associations, expected)
      : expected.kind === 'array'
        ? arrayValue(run, scope, associations, expected)
        : undefined;
  if (exact) return exact;
  const { text } = scope.source.file;
  const choices = associations.map((association) =>
    association.choices.map(({ start, end }) => text.slice(start, end).toLowerCase()).join('|'),
  );
  // A choice may be a loop parameter or an argument, so its value counts as well as its text.
  const indexes = associations
    .flatMap((association) => association.choices)
    .flatMap(
      (choice) => rangeOf(run, scope, choice)?.ends ?? (choice.kind === 'others' ? [] : evaluate(run, scope, choice)),
    );
  const values = associations.map(({ value }) =>
    evaluate(run, scope, value, expected.kind === 'array' ? expected.element : undefined),
  );
  if (choices.join() === 'others' && expected.kind === 'array' && expected.bounds !== undefined)
    return run.terms.unknown('filled', expected, [coerce(run, values[0], expected.element)]);
  return run.terms.opaque(
    `(${choices.join()})`,
    expected.kind === 'array' && expected.bounds === undefined ? UNKNOWN : expected,
    [...values, ...indexes],
  );
}

function recordValue(
  run: Lowering,
  scope: Scope,
  associations: readonly Association[],
  type: RecordType,
): Term | undefined {
  for (const choice of associations.flatMap(({ choices }) => choices))
    if (choice.kind === 'name') run.noteResolved(scope, choice.token, type);
  const parts = type.fields.map((field, position) => {
    const positional = associations[position]?.choices.length === 0 ? associations[position] : undefined;
    const association =
      positional ??
      associations.find(({ choices }) =>
        choices.some(
          (choice) => choice.kind === 'others' || (choice.kind === 'name' && choice.token.key === field.key),
        ),
      );
    return association && evaluateAs(run, scope, association.value, field.type);
  });
  return parts.every((part) => part !== undefined) ? run.terms.composite(type, parts) : undefined;
}

function arrayValue(
  run: Lowering,
  scope: Scope,
  associations: readonly Association[],
  expected: ArrayType,
): Term | undefined {
  const type = expected.bounds === undefined ? ownType(run, scope, associations, expected) : expected;
  const bounds = type && boundsOf(type);
  if (!type || !bounds || partCount(type) === undefined) return undefined;
  if (associations.every(({ choices }) => choices.length === 0) && associations.length !== bounds.length)
    run.noteMisfit();
  if (associations.length > bounds.length + 1) return undefined;
  const [
    {
      choices: [only],
      value: first,
    },
  ] = associations;
  if (only?.kind === 'others' && type.element.kind === 'bit') {
    const element = evaluateAs(run, scope, first, type.element);
    if (element.operator !== 'reinterpreted')
      return run.terms.composite(type, new Array<Term>(bounds.length).fill(element));
  }
  const byIndex = new Map<number, Term>();
  let others: Term | undefined;
  for (const [position, { choices, value }] of associations.entries()) {
    const element = evaluateAs(run, scope, value, type.element);
    if (element.operator === 'reinterpreted' && element.args[0].type.kind === 'array' && type.element.kind !== 'array')
      return undefined;
    if (choices.length === 0) byIndex.set(indexAt(bounds, position), element);
    for (const choice of choices) {
      if (choice.kind === 'others') others = element;
      else {
        const indexes = chosenIndexes(run, scope, choice, type);
        if (!indexes) return undefined;
        for (const index of indexes) byIndex.set(index, element);
      }
    }
  }
  const indexes = range(bounds.length).map((position) => indexAt(bounds, position));
  const parts = indexes.map((index) => byIndex.get(index) ?? others);
  const isExact = indexes.filter((index) => byIndex.has(index)).length === byIndex.size;
  return isExact && parts.every((part) => part !== undefined) ? run.terms.composite(type, parts) : undefined;
}

/**
 * The type of an aggregate that its context gives no bounds. Its choices give them, in the direction of the index
 * subtype. Tools differ on whether a range among the choices sets the direction, so then only the length is taken, and
 * only where all elements are alike.
 */
function ownType(
  run: Lowering,
  scope: Scope,
  associations: readonly Association[],
  open: ArrayType,
): ArrayType | undefined {
  const choices = associations.flatMap((association) => association.choices);
  if (choices.length === 0) return withLength(open, associations.length);
  const chosen = choices.map((choice) =>
    choice.kind === 'others' ? undefined : chosenIndexes(run, scope, choice, open),
  );
  if (!chosen.every((indexes) => indexes !== undefined)) return undefined;
  const indexes = chosen.flat();
  const descending = open.firstIndex?.descending ?? false;
  const bounds: Bounds = { left: (descending ? Math.max : Math.min)(...indexes), length: indexes.length, descending };
  const hasDirection = open.firstIndex && choices.every((choice) => !rangeOf(run, scope, choice, open.index));
  if (hasDirection) return withBounds(open, bounds);
  return associations.length === 1 && indexes.length > 0
    ? { ...withOnlyLength(open, indexes.length), bounds }
    : undefined;
}

function chosenIndexes(
  run: Lowering,
  scope: Scope,
  choice: Association['value'],
  type: ArrayType,
): number[] | undefined {
  const bounds = rangeOf(run, scope, choice, type.index)?.bounds;
  if (typeof bounds === 'object')
    return bounds.length > MAX_ELEMENTS
      ? undefined
      : range(bounds.length).map((offset) => extremes(bounds)[0] + offset);
  const index = bounds === undefined ? evaluate(run, scope, choice, type.index) : undefined;
  return index?.operator === 'constant' && index.type.kind !== 'bit' ? [index.value] : undefined;
}
