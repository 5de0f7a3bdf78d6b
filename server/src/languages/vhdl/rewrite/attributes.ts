/** Keeps the vendors' encoding attributes in line with a machine's states and codes. */
import { isDropped } from '../../../model/machine';
import { encloses, type Span } from '../../../model/text';
import type { EnumType } from '../../../rtl/types';
import { type EncodingAttribute, encodingAttributes, readEncoding } from '../machines/state-sources';
import { enumerationOf } from '../semantics/origins';
import { allDeclarations } from '../syntax/walk';
import type { Rewriting } from './context';

export const LISTING_ATTRIBUTES = ['enum_encoding', 'syn_encoding'] as const;
type ListingAttribute = (typeof LISTING_ATTRIBUTES)[number];

const nameOf = ({ declaration }: EncodingAttribute): string => declaration.attribute.key;

/** Quartus's `safe` adds logic that recovers from illegal codes. */
function isSafe(attribute: EncodingAttribute): boolean {
  const { value } = attribute.declaration;
  return nameOf(attribute) === 'syn_encoding' && value.kind === 'literal' && /\bsafe\b/i.test(value.token.text);
}

function setValue({ eraser }: Rewriting, attribute: EncodingAttribute, value: string): void {
  eraser.replace(attribute.declaration.value, `"${isSafe(attribute) ? 'safe, ' : ''}${value}"`);
}

/** The machine's encoding attributes, all of which must be its own and written out. */
function editableAttributes(rewriting: Rewriting): EncodingAttribute[] {
  const attributes = encodingAttributes(rewriting.stateVariable).filter(({ isInFile }) => isInFile);
  for (const { targets, value } of attributes.map(({ declaration }) => declaration)) {
    if (targets.length > 1) throw rewriting.refusal(targets[0], 'shares its encoding attribute with another name');
    if (value.kind !== 'literal') throw rewriting.refusal(value, 'is an encoding that is not written out');
  }
  return attributes;
}

/** Takes the codes of dropped states out of every list. */
export function shortenLists(rewriting: Rewriting): void {
  for (const attribute of encodingAttributes(rewriting.stateVariable)) {
    const { listed } = readEncoding(attribute.declaration);
    const remaining = listed.filter((_, state) => !isDropped(rewriting.change, state));
    if (listed.length > 0) setValue(rewriting, attribute, remaining.map(({ text }) => text).join(' '));
  }
}

/** Tells the tools to use the codes in the source, where an attribute has them choose their own. */
function setToUserCodes(rewriting: Rewriting, attribute: EncodingAttribute): void {
  const { value } = attribute.declaration;
  const text = value.kind === 'literal' ? value.token.key : '';
  if (nameOf(attribute) === 'fsm_encoding') {
    if (text !== '"none"') setValue(rewriting, attribute, 'user_encoding');
  } else if (text !== '"safe"') setValue(rewriting, attribute, 'user');
}

/** For codes that are written as constants. */
export function followCodes(rewriting: Rewriting): void {
  for (const attribute of editableAttributes(rewriting)) {
    const { declaration, isOnType } = attribute;
    if (isSafe(attribute) && rewriting.stateVariable.type.kind === 'enum')
      throw rewriting.refusal(
        declaration.value,
        'asks for recovery from illegal codes, which Quartus adds only to an enumeration',
      );
    if (isOnType) rewriting.eraser.erase(declaration);
    else setToUserCodes(rewriting, attribute);
  }
}

/**
 * Lists an enumeration's codes in an attribute. `asked` replaces the other kind, and without it the kind that is there
 * stays. A safe machine keeps `syn_encoding`, since with `enum_encoding` Quartus no longer takes it as a machine.
 */
export function listCodes(
  rewriting: Rewriting,
  type: EnumType,
  codes: readonly string[],
  asked?: ListingAttribute,
): void {
  const attributes = editableAttributes(rewriting);
  const lists = attributes.filter((attribute) => attribute.isOnType && nameOf(attribute) !== 'fsm_encoding');
  const name = attributes.some(isSafe)
    ? 'syn_encoding'
    : (asked ?? (lists.length > 0 ? nameOf(lists[0]) : 'enum_encoding'));
  for (const attribute of attributes) {
    if (!lists.includes(attribute)) setToUserCodes(rewriting, attribute);
    else if (nameOf(attribute) === name) setValue(rewriting, attribute, codes.join(' '));
    else eraseAttribute(rewriting, attribute);
  }
  if (!lists.some((attribute) => nameOf(attribute) === name)) addAttribute(rewriting, type, name, codes);
}

/** Erases a specification, and the attribute's declaration if nothing else uses that. */
function eraseAttribute({ eraser, index }: Rewriting, { declaration }: EncodingAttribute): void {
  eraser.erase(declaration);
  const declared = index.visibleAt(declaration.attribute.key, declaration.attribute).at(0);
  const isOnlyUse = declared?.region && index.tokensNamed(declaration.attribute.key, declared.region).length === 2;
  const isPrivate = index.file.units.some(
    (unit) => unit.kind === 'architecture' && declared && encloses(unit, declared.token),
  );
  if (declared?.declaration && isOnlyUse && isPrivate) eraser.erase(declared.declaration);
}

/** Quartus wants the attribute after the type and before its first use, so a later declaration of it moves up. */
function addAttribute(rewriting: Rewriting, type: EnumType, name: string, codes: readonly string[]): void {
  const { eraser, index } = rewriting;
  const { declaration, source } = enumerationOf(type);
  const say = (keywords: string): string => eraser.keyword(keywords, declaration);
  const region = index.declarationsOf(declaration.name.key).find(({ token }) => token === declaration.name)?.region;
  const visible = index.visibleAt(name, declaration).at(0);
  const later = index
    .declarationsOf(name)
    .find((other) => other.region === region && other.token.start > declaration.start);
  for (const other of [visible, later]) {
    if (other && other.declaration?.kind !== 'attribute')
      throw rewriting.refusal(other.token, 'has the name of the attribute that would be written');
  }
  const isInEntity = source.file.units.some(
    (unit) =>
      unit.kind === 'entity' &&
      unit.name.key === source.unit.entity?.key &&
      allDeclarations(unit).some((other) => other.kind === 'attribute' && other.name.key === name),
  );
  const following = allDeclarations(source.unit).find(
    (other) => other.start >= declaration.end && region && encloses(region, other),
  );
  const isNext = later?.declaration !== undefined && later.declaration === following;
  if (later?.declaration && !isNext) eraser.erase(later.declaration);
  const needsDeclaration = later ? !isNext : !visible && !isInEntity;
  const after: Span = isNext && following ? following : declaration;
  eraser.addLinesAfter(after, declaration, [
    ...(needsDeclaration ? [`${say('attribute')} ${name} : ${say('string')};`] : []),
    `${say('attribute')} ${name} ${say('of')} ${declaration.name.text} : ${say('type is')} "${codes.join(' ')}";`,
  ]);
}
