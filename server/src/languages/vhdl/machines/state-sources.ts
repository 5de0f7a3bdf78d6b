/** Where the states of a subject stand in the text, what they are called, and which codes they have. */
import { bitsFor, bitString } from '../../../logic/bits';
import { groupBy, unique } from '../../../logic/collections';
import { type StandardStyle, standardCodes } from '../../../model/code-styles';
import type { State } from '../../../model/machine';
import { encloses, type Span, spanOf } from '../../../model/text';
import { numberOf, type Term } from '../semantics/term';
import { type EnumType, widthOf } from '../semantics/types';
import type { DeclarationOf, VhdlFile } from '../syntax/ast';
import type { Token } from '../syntax/tokens';
import { allDeclarations, declaredNames } from '../syntax/walk';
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

interface NameIndex {
  readonly positions: Map<string, number[]>;
  readonly declared: Map<string, Token[]>;
}

const indexes = new WeakMap<VhdlFile, NameIndex>();

/** For each name, where the file uses it, as token indexes, and where it declares it. */
export function nameIndex(file: VhdlFile): NameIndex {
  const index = indexes.get(file) ?? {
    positions: groupBy(file.tokens.keys(), (position) => file.tokens[position].key),
    declared: groupBy(file.units.flatMap(allDeclarations).flatMap(declaredNames), ({ key }) => key),
  };
  indexes.set(file, index);
  return index;
}

/** The places that name a literal or a constant. Where the name has other meanings too, only those resolved to it. */
function mentionsOf({ netlist: { run } }: Subject, token: Token, declaration: object): Token[] {
  const { file, unit } = run.home;
  const { positions, declared } = nameIndex(file);
  const isUnambiguous = (declared.get(token.key) ?? []).every((other) => other === token);
  const isLocal = encloses(unit, token) && declared.has(token.key);
  return (positions.get(token.key) ?? []).flatMap((position) => {
    const [before, candidate, after] = [-1, 0, 1].map((offset) => file.tokens[position + offset]);
    const resolved = run.trace.resolved.get(candidate.start);
    const isFormal = after?.shape === '=>' && !['when', '|'].includes(before?.shape);
    const isPlainUse =
      before?.shape !== '.' && !isFormal && after?.shape !== ':' && (!isLocal || encloses(unit, candidate));
    return candidate === token || (resolved ? resolved === declaration : isUnambiguous && isPlainUse)
      ? [candidate]
      : [];
  });
}

/** Where the subject is declared, if that is in the file, and else the head of its architecture. */
export function subjectSpan({ cell, netlist: { run } }: Subject): Span {
  return spanOf(cell.origin?.home.file === run.home.file ? cell.origin.place : run.home.unit.name);
}

export function stateSources(subject: Subject): StateSource[] {
  return subject.type.kind === 'enum' ? literalSources(subject, subject.type) : constantSources(subject);
}

/** The attributes that may give the subject's enumeration its codes, the one that counts most first. */
export function encodingAttributes(
  { cell, netlist: { run } }: Subject,
  type: EnumType,
): { declaration: DeclarationOf<'attribute-value'>; isInFile: boolean }[] {
  const onType = allDeclarations(type.home.unit).map((declaration) => ({
    declaration,
    target: type.declaration.name.key,
    isInFile: type.home.file === run.home.file,
  }));
  const onObject = allDeclarations(run.home.unit).map((declaration) => ({
    declaration,
    target: cell.origin?.token.key,
    isInFile: true,
  }));
  return ENCODING_ATTRIBUTES.flatMap((name) =>
    [...onObject, ...onType].flatMap(({ declaration, target, isInFile }) =>
      declaration.kind === 'attribute-value' &&
      declaration.attribute.key === name &&
      declaration.targets.some(({ key }) => key === target)
        ? [{ declaration, isInFile }]
        : [],
    ),
  );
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
  const encoding = encodingAttributes(subject, type)
    .map(({ declaration, isInFile }) => ({ ...readEncoding(declaration), span: declaration.value, isInFile }))
    .find(({ listed, style }) => style ?? listed.length === literals.length);
  const codes = encoding?.style
    ? standardCodes(encoding.style, literals.length)
    : encoding?.listed.map(({ text }) => text);
  const users = [...registers.values()].filter(({ isClocked }) => isClocked).map(({ cell }) => cell);
  const isShared =
    type.home.file !== run.home.file ||
    [...users, ...ports].some((cell) => cell !== subject.cell && cell.type === type && !cell.isVariable);
  const named = new Set(subject.written.filter(({ site }) => site).map(({ value }) => value));
  return literals.map((literal, position) => {
    const mentions = mentionsOf(subject, literal, type.declaration);
    return {
      name: literal.text,
      span: spanOf(mentions.at(0) ?? subjectSpan(subject)),
      mentions,
      code: codes?.[position],
      codeSpan: encoding?.isInFile ? spanOf(encoding.listed.at(position) ?? encoding.span) : undefined,
      incidental: isShared && !named.has(position),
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
      ...constants.flatMap(({ token, declaration }) => mentionsOf(subject, token, declaration)),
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
