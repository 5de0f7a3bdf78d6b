/** Where the states of a state variable stand in the text, what they are called, and which codes they have. */
import { bitsFor, bitString } from '../../../logic/bits';
import { groupBy, unique } from '../../../logic/collections';
import { type StandardStyle, standardCodes } from '../../../model/code-styles';
import type { State } from '../../../model/machine';
import { type Span, spanOf } from '../../../model/text';
import { numberOf, type Term } from '../../../rtl/term';
import { type EnumType, type SourceUnit, isSameEnumeration, widthOf } from '../../../rtl/types';
import type { DeclarationOf } from '../syntax/ast';
import { nameIndex } from '../syntax/name-index';
import type { Token } from '../syntax/tokens';
import { allDeclarations } from '../syntax/walk';
import { mentionsOf } from './mentions';
import type { StateVariable } from '../../../rtl/machines/state-variable';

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

/** Where the state variable is declared, if that is in the file, and else the head of its architecture. */
export function declarationSpan({ signal, module: { run } }: StateVariable): Span {
  return spanOf(signal.origin?.source.file === run.source.file ? signal.origin.place : run.source.unit.name);
}

export function stateSources(stateVariable: StateVariable): StateSource[] {
  return stateVariable.type.kind === 'enum'
    ? literalSources(stateVariable, stateVariable.type)
    : constantSources(stateVariable);
}

export interface EncodingAttribute {
  readonly declaration: DeclarationOf<'attribute-value'>;
  readonly isInFile: boolean;
  readonly isOnType: boolean;
}

/** The attributes that a unit gives to the name that one of its tokens declares. */
function attributesOf({ file, unit }: SourceUnit, name: Token): DeclarationOf<'attribute-value'>[] {
  return allDeclarations(unit).filter(
    (declaration): declaration is DeclarationOf<'attribute-value'> =>
      declaration.kind === 'attribute-value' &&
      declaration.targets.some(
        (target) => target.key === name.key && nameIndex(file).visibleAt(name.key, target)[0]?.token === name,
      ),
  );
}

/** The attributes that may give the state variable its codes, the one that counts most first. */
export function encodingAttributes({ signal: { origin }, type, module: { run } }: StateVariable): EncodingAttribute[] {
  const on = (source: SourceUnit, name: Token, isOnType: boolean): EncodingAttribute[] =>
    attributesOf(source, name).map((declaration) => ({
      declaration,
      isOnType,
      isInFile: source.file === run.source.file,
    }));
  const all = [
    ...(origin ? on(origin.source, origin.token, false) : []),
    ...(type.kind === 'enum' ? on(type.source, type.declaration.name, true) : []),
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

function literalSources(stateVariable: StateVariable, type: EnumType): StateSource[] {
  const { run, registers, ports } = stateVariable.module;
  const { literals } = type.declaration;
  const encoding = encodingAttributes(stateVariable)
    .map(({ declaration, isInFile }) => ({ ...readEncoding(declaration), span: declaration.value, isInFile }))
    .find(({ listed, style }) => style ?? listed.length === literals.length);
  const codes = encoding?.style
    ? standardCodes(encoding.style, literals.length)
    : encoding?.listed.map(({ text }) => text);
  const users = [...registers.values()].filter(({ isClocked }) => isClocked).map(({ signal }) => signal);
  const isShared =
    type.source.file !== run.source.file ||
    [...users, ...ports].some(
      (signal) => signal !== stateVariable.signal && isSameEnumeration(signal.type, type) && !signal.isVariable,
    );
  const named = new Set(stateVariable.written.filter(({ site }) => site).map(({ value }) => value));
  return literals.map((literal, position) => {
    const mentions = mentionsOf(run, literal, type.declaration).certain;
    return {
      name: literal.text,
      span: spanOf(mentions.at(0) ?? declarationSpan(stateVariable)),
      mentions,
      code: codes?.[position],
      codeSpan: encoding?.isInFile ? spanOf(encoding.listed.at(position) ?? encoding.span) : undefined,
      incidental: (isShared || type.range !== undefined) && !named.has(position),
    };
  });
}

/** The constants that are written for each value of a vector or an integer. */
export function writtenByState(stateVariable: StateVariable): Term[][] {
  const byNumber = groupBy(stateVariable.written, numberOf);
  return stateVariable.values.map((value) => byNumber.get(numberOf(value)) ?? []);
}

function constantSources(stateVariable: StateVariable): StateSource[] {
  const { file } = stateVariable.module.run.source;
  const numbers = stateVariable.values.map((value) => numberOf(value) ?? 0n);
  const declaredWidth = widthOf(stateVariable.type);
  const width =
    declaredWidth < Infinity ? declaredWidth : Math.max(1, ...numbers.map((number) => bitsFor(number + 1n)));
  return writtenByState(stateVariable).map((written, state) => {
    const sites = written.flatMap(({ site }) => site ?? []);
    const constants = unique(sites.flatMap(({ constant }) => constant ?? []));
    const bare = unique(
      sites.filter(({ constant, source }) => !constant && source.file === file).map(({ expression }) => expression),
    );
    const mentions = [
      ...constants.flatMap(
        ({ token, declaration }) => mentionsOf(stateVariable.module.run, token, declaration).certain,
      ),
      ...bare,
    ];
    const code = bitString(numbers[state], width);
    const local = constants.find(({ source }) => source.file === file);
    return {
      name: constants[0]?.token.text ?? (stateVariable.type.kind === 'integer' ? `${numbers[state]}` : code),
      span: spanOf(mentions.at(0) ?? declarationSpan(stateVariable)),
      mentions,
      code,
      codeSpan: local?.declaration.initial && spanOf(local.declaration.initial),
      incidental: sites.length === 0,
    };
  });
}
