import { type EnumerationForm, isDropped, type Machine, type MachineChange } from '../../../model/machine';
import { Refusal } from '../../../model/refusal';
import { encloses, lineEnding, type Span, spanOf } from '../../../model/text';
import { quoted } from '../../../model/wording';
import { encodingAttributes, nameIndex, readEncoding } from '../machines/state-sources';
import type { Subject } from '../machines/subject';
import type { EnumType } from '../semantics/types';
import type { Arm, Expression } from '../syntax/ast';
import { allBodies, allDeclarations, allStatements } from '../syntax/walk';
import type { Eraser } from './eraser';

/** Keeps the attributes of an enumeration right, and writes new codes in the chosen form. */
export function rewriteEnumerationCodes(
  subject: Subject,
  type: EnumType,
  machine: Machine,
  change: MachineChange,
  eraser: Eraser,
): void {
  const attributes = encodingAttributes(subject, type).map(({ declaration }) => ({
    declaration,
    name: declaration.attribute.key,
    ...readEncoding(declaration),
  }));
  const remaining = <T>(items: readonly T[]): T[] => items.filter((_, state) => !isDropped(change, state));
  const setList = ({ declaration: { value }, name }: (typeof attributes)[number], codes: readonly string[]): void => {
    const isSafe = name === 'syn_encoding' && value.kind === 'literal' && /\bsafe\b/i.test(value.token.text);
    eraser.replace(value, `"${isSafe ? 'safe, ' : ''}${codes.join(' ')}"`);
  };
  if (!change.codes) {
    for (const attribute of attributes.filter(({ listed }) => listed.length > 0))
      setList(
        attribute,
        remaining(attribute.listed).map(({ text }) => text),
      );
    return;
  }
  const codes = remaining(change.codes);
  const onType = attributes.filter(
    ({ declaration, name }) =>
      name !== 'fsm_encoding' && declaration.targets.some(({ key }) => key === type.declaration.name.key),
  );
  if (attributes.some(({ declaration }) => declaration.targets.length > 1))
    throw new Refusal('Its encoding attribute is shared with another name.');
  for (const attribute of attributes.filter(
    (other) => !onType.includes(other) && (other.style ?? other.listed.length > 0),
  )) {
    eraser.replace(attribute.declaration.value, attribute.name === 'fsm_encoding' ? '"user_encoding"' : '"user"');
  }
  const form: EnumerationForm = change.enumerationForm ?? 'enum_encoding';
  if (form === 'constants' && !change.shortensCodes) {
    for (const { declaration } of onType) eraser.erase(declaration);
    return writeConstants(subject, type, change, machine.starts.includes(0), eraser);
  }
  for (const attribute of onType) setList(attribute, codes);
  if (onType.length === 0) addAttribute(type, form === 'constants' ? 'enum_encoding' : form, codes, eraser);
}

/** Writes keywords in the letter case of the declaration that they go beside. */
function keywordCase({ declaration, home }: EnumType): (keywords: string) => string {
  return (keywords) => (home.file.text.startsWith('TYPE', declaration.start) ? keywords.toUpperCase() : keywords);
}

/** Adds lines after a declaration, and after its comment if it has one. */
function addLinesAfter(declaration: Span, lines: readonly string[], type: EnumType, eraser: Eraser): void {
  const { text } = type.home.file;
  const { end } = eraser.lines.content(eraser.lines.lineAt(declaration.end));
  const offset = /^\s*(--.*)?$/.test(text.slice(declaration.end, end)) ? end : declaration.end;
  eraser.replace(
    { start: offset, end: offset },
    lines.map((line) => lineEnding(text) + eraser.indentOf(type.declaration) + line).join(''),
  );
}

function addAttribute(type: EnumType, name: string, codes: readonly string[], eraser: Eraser): void {
  const { declaration, home } = type;
  const say = keywordCase(type);
  const declared = allDeclarations(home.unit).find((other) => other.kind === 'attribute' && other.name.key === name);
  const lines = [
    ...(declared ? [] : [`${say('attribute')} ${name} : ${say('string')};`]),
    `${say('attribute')} ${name} ${say('of')} ${declaration.name.text} : ${say('type is')} "${codes.join(' ')}";`,
  ];
  addLinesAfter(declared && declared.start > declaration.start ? declared : declaration, lines, type, eraser);
}

/** Turns the type into a vector subtype and one constant for each literal. */
function writeConstants(
  subject: Subject,
  type: EnumType,
  change: MachineChange,
  startsLeftmost: boolean,
  eraser: Eraser,
): void {
  const { file, unit } = type.home;
  const { name, literals } = type.declaration;
  const { positions, declared } = nameIndex(file);
  const codes = change.codes ?? [];
  const clash = literals.find(({ key, shape }) => shape !== 'N' || (declared.get(key)?.length ?? 0) > 1);
  if (clash) throw new Refusal(`${quoted(clash.text)} cannot be the name of a constant here.`);
  for (const position of positions.get(name.key) ?? []) {
    const [before, after, further] = [-1, 1, 2].map((offset) => file.tokens[position + offset].shape);
    const isRange =
      after === 'range' ||
      (['(', ',', 'in'].includes(before) && after !== "'" && file.tokens[position - 2].shape !== ':');
    if (encloses(unit, file.tokens[position]) && (isRange || (after === "'" && further !== '('))) {
      throw new Refusal(`The design relies on ${quoted(name.text)} being an enumeration, for an attribute or a range.`);
    }
  }
  const say = keywordCase(type);
  const vector =
    positions.has('std_logic_1164') || positions.has('ieee_std_context') ? 'std_logic_vector' : 'bit_vector';
  const [keyword, , is, open] = file.tokens.slice(file.tokens.indexOf(name) - 1);
  eraser.replace(keyword, say('subtype'));
  eraser.replace(is, `${is.text} ${say(vector)}(${codes[0].length - 1} ${say('downto')} 0);`);
  eraser.erase({ start: open.start, end: type.declaration.end });
  const width = Math.max(...literals.map(({ text }) => text.length));
  const constants = literals.flatMap(({ text }, state) =>
    isDropped(change, state) ? [] : `${say('constant')} ${text.padEnd(width)} : ${name.text} := "${codes[state]}";`,
  );
  const firstLine = eraser.lines.content(eraser.lines.lineAt(type.declaration.start));
  const isAlone = type.declaration.end > firstLine.end;
  addLinesAfter(isAlone ? { start: firstLine.end, end: firstLine.end } : type.declaration, constants, type, eraser);

  keepPowerUp(subject, type, startsLeftmost, eraser);
}

/**
 * An enumeration powers up as its first literal, and a vector has more values than there are states. So the register
 * gets that literal as its initial value where it can, and one arm of each case becomes its `others`: the last, or
 * for a register that cannot be given an initial value the arm of the first literal.
 */
function keepPowerUp(
  { cell, netlist: { run } }: Subject,
  type: EnumType,
  startsLeftmost: boolean,
  eraser: Eraser,
): void {
  const { text } = type.home.file;
  const [leftmost] = type.declaration.literals;
  const others = keywordCase(type)('others');
  const declaration = cell.origin?.declaration;
  const canInitialize = startsLeftmost && declaration && !declaration.initial && cell.name === cell.origin?.token.text;
  if (canInitialize)
    eraser.replace({ start: declaration.subtype.end, end: declaration.subtype.end }, ` := ${leftmost.text}`);
  const isLiteral = (choice: Expression): boolean => run.trace.resolved.get(choice.start) === type.declaration;
  for (const statement of allBodies(type.home.unit).flatMap(allStatements)) {
    const arms = statement.kind === 'case' ? statement.arms : [];
    const last = arms.at(-1);
    if (!last?.choices.every(isLiteral)) continue;
    const hasLeftmost = ({ choices }: Arm): boolean =>
      choices.some((choice) => choice.kind === 'name' && choice.token.key === leftmost.key);
    const fallback = (canInitialize || cell.initial ? undefined : arms.find(hasLeftmost)) ?? last;
    const choices = spanOf(fallback.choices[0], fallback.choices.at(-1));
    if (fallback === last) eraser.replace(choices, others);
    else {
      const moved = { start: fallback.start, end: arms[arms.indexOf(fallback) + 1].start };
      const separator = /,?\s*$/.exec(text.slice(moved.start, moved.end))?.[0] ?? '';
      const rest = text.slice(last.end, eraser.lines.content(eraser.lines.lineAt(last.end)).end);
      const end = /^\s*--/.test(rest) ? last.end + rest.length : last.end;
      eraser.replace(moved, '');
      eraser.replace(
        { start: end, end },
        separator +
          text.slice(moved.start, choices.start) +
          others +
          text.slice(choices.end, moved.end - separator.length),
      );
    }
  }
}
