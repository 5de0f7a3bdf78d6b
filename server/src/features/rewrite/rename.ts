import { Refusal } from '../../model/refusal';
import { applyEdits, replace, type TextEdit } from '../../model/text';
import { quoted } from '../../model/wording';
import { type Inspection, readDesign } from '../document/inspection';
import { nameAt, outlineOf } from '../document/outline';

/** The edits that rename the state or net at an offset. They are given only if the text reads back with the same names. */
export function rename(inspection: Inspection, offset: number, newName: string): TextEdit[] {
  const { file, design } = inspection;
  const outline = outlineOf(design);
  const found = nameAt(outline, offset);
  if (!found) throw new Refusal('There is no state or net here.');
  if (design.problems.some(({ code }) => code === 'syntax-error'))
    throw new Refusal('The file has errors, which must be mended first.');
  const { group, name } = found;
  const position = outline.groups.indexOf(group);
  if (group.names.some((other) => other !== name && other.name === newName))
    throw new Refusal(`${quoted(newName)} is in use already.`);
  design.machines.at(position)?.checkRename?.(group.names.indexOf(name), newName);
  const edits = name.mentions.map((mention) => replace(mention, newName));
  const after = readDesign({ ...file, text: applyEdits(file.text, edits) }, inspection);
  const namesOf = (names: readonly string[]): string => names.toSorted().join('\n');
  const expected = namesOf(group.names.map((other) => (other === name ? newName : other.name)));
  const actual = namesOf(
    outlineOf(after)
      .groups.at(position)
      ?.names.map((other) => other.name) ?? [],
  );
  if (actual !== expected || after.problems.length > design.problems.length) {
    throw new Refusal(
      `${quoted(newName)} cannot be the name here: it is not a plain name, or another model connects to this one.`,
    );
  }
  return edits;
}
