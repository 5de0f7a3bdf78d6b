/** Where the states of a subject stand in the text, what they are called, and which codes they have. */
import { bitsFor, bitString } from '../../../logic/bits';
import { groupBy, unique } from '../../../logic/collections';
import { type StandardStyle, standardCodes } from '../../../model/code-styles';
import type { State } from '../../../model/machine';
import { type Span, spanOf } from '../../../model/text';
import { numberOf, type Term } from '../semantics/term';
import { type EnumType, type Home, isSameEnumeration, widthOf } from '../semantics/types';
import type { DeclarationOf } from '../syntax/ast';
import { nameIndex } from '../syntax/name-index';
import type { Token } from '../syntax/tokens';
import { allDeclarations } from '../syntax/walk';
import { mentionsOf } from './mentions';
import type { Subject } from './subject';

export type StateSource = Pick<State, 'name' | 'span' | 'mentions' | 'code' | 'codeSpan' | 'incidental'>;

const STYLES = new Map<string, StandardStyle>([
  ['onehot', 'one-hot'],
  ['sequential', 'binary'],
  ['compact', 'binary'],
  ['binary', 'binary'],
  ['gray', 'gray'],
  ['johnson', 'johnson'],
]);
/** In the order in which they count where several are given. */
const ENCODING_ATTRIBUTES = ['fsm_encoding', 'syn_encoding', 'enum_encoding'];

/** Where the subject is declared, if that is in the file, and else the head of its architecture. */
export function subjectSpan({ cell, netlist: { run } }: Subject): Span {
  return spanOf(cell.origin?.home.file === run.home.file ? cell.origin.place : run.home.unit.name);
}

export function stateSources(subject: Subject): StateSource[] {
  return subject.type.kind === 'enum' ? literalSources(subject, subject.type) : constantSources(subject);
}

export interface EncodingAttribute {
  readonly declaration: DeclarationOf<'attribute-value'>;
  readonly isInFile: boolean;
  readonly isOnType: boolean;
}

/** The attributes that a unit gives to the name that one of its tokens declares. */
function attributesOf({ file, unit }: Home, name: Token): DeclarationOf<'attribute-value'>[] {
  return allDeclarations(unit).filter(
    (declaration): declaration is DeclarationOf<'attribute-value'> =>
      declaration.kind === 'attribute-value' &&
      declaration.targets.some(
        (target) => target.key === name.key && nameIndex(file).visibleAt(name.key, target)[0]?.token === name,
      ),
  );
}

/** The attributes that may give the subject its codes, the one that counts most first. */
export function encodingAttributes({ cell: { origin }, type, netlist: { run } }: Subject): EncodingAttribute[] {
  const on = (home: Home, name: Token, isOnType: boolean): EncodingAttribute[] =>
    attributesOf(home, name).map((declaration) => ({ declaration, isOnType, isInFile: home.file === run.home.file }));
  const all = [
    ...(origin ? on(origin.home, origin.token, false) : []),
    ...(type.kind === 'enum' ? on(type.home, type.declaration.name, true) : []),
  ];
  return ENCODING_ATTRIBUTES.flatMap((name) => all.filter(({ declaration }) => declaration.attribute.key === name));
}

/** What an attribute's value says: a list of codes with their places, or the name of a style. */
export function readEncoding({ value }: DeclarationOf<'attribute-value'>): {
  listed: (Span & { text: string })[];
  style?: StandardStyle;
} {
  const text = value.kind === 'literal' ? value.token.text : '';
  const words = [...text.matchAll(/[^\s,"]+/g)].map((match) => ({
    text: match[0],
    start: value.start + match.index,
    end: value.start + match.index + match[0].length,
  }));
  const style = words.flatMap((word) => STYLES.get(word.text.toLowerCase().replace(/[-_]/g, '')) ?? []).at(0);
  return { listed: words.filter((word) => /^[01]+$/.test(word.text)), style };
}

function literalSources(subject: Subject, type: EnumType): StateSource[] {
  const { run, registers, ports } = subject.netlist;
  const { literals } = type.declaration;
  const encoding = encodingAttributes(subject)
    .map(({ declaration, isInFile }) => ({ ...readEncoding(declaration), span: declaration.value, isInFile }))
    .find(({ listed, style }) => style ?? listed.length === literals.length);
  const codes = encoding?.style
    ? standardCodes(encoding.style, literals.length)
    : encoding?.listed.map(({ text }) => text);
  const users = [...registers.values()].filter(({ isClocked }) => isClocked).map(({ cell }) => cell);
  const isShared =
    type.home.file !== run.home.file ||
    [...users, ...ports].some(
      (cell) => cell !== subject.cell && isSameEnumeration(cell.type, type) && !cell.isVariable,
    );
  const named = new Set(subject.written.filter(({ site }) => site).map(({ value }) => value));
  return literals.map((literal, position) => {
    const mentions = mentionsOf(run, literal, type.declaration).certain;
    return {
      name: literal.text,
      span: spanOf(mentions.at(0) ?? subjectSpan(subject)),
      mentions,
      code: codes?.[position],
      codeSpan: encoding?.isInFile ? spanOf(encoding.listed.at(position) ?? encoding.span) : undefined,
      incidental: (isShared || type.range !== undefined) && !named.has(position),
    };
  });
}

/** The constants that are written for each value of a vector or an integer. */
export function writtenByState(subject: Subject): Term[][] {
  const byNumber = groupBy(subject.written, numberOf);
  return subject.values.map((value) => byNumber.get(numberOf(value)) ?? []);
}

function constantSources(subject: Subject): StateSource[] {
  const { file } = subject.netlist.run.home;
  const numbers = subject.values.map((value) => numberOf(value) ?? 0n);
  const declaredWidth = widthOf(subject.type);
  const width =
    declaredWidth < Infinity ? declaredWidth : Math.max(1, ...numbers.map((number) => bitsFor(number + 1n)));
  return writtenByState(subject).map((written, state) => {
    const sites = written.flatMap(({ site }) => site ?? []);
    const constants = unique(sites.flatMap(({ constant }) => constant ?? []));
    const bare = unique(
      sites.filter(({ constant, home }) => !constant && home.file === file).map(({ expression }) => expression),
    );
    const mentions = [
      ...constants.flatMap(({ token, declaration }) => mentionsOf(subject.netlist.run, token, declaration).certain),
      ...bare,
    ];
    const code = bitString(numbers[state], width);
    const local = constants.find(({ home }) => home.file === file);
    return {
      name: constants[0]?.token.text ?? (subject.type.kind === 'integer' ? `${numbers[state]}` : code),
      span: spanOf(mentions.at(0) ?? subjectSpan(subject)),
      mentions,
      code,
      codeSpan: local?.declaration.initial && spanOf(local.declaration.initial),
      incidental: sites.length === 0,
    };
  });
}
