/** Checks on a field of `0`, `1` and `-`, which the table formats share. */
import type { Problem } from '../model/design';
import type { Word } from '../model/text';
import { listed } from '../model/wording';

/** The widest cube that is read. Decision diagrams recurse once for each variable. */
export const MAX_WIDTH = 2000;

/** A problem at the first character of the field that is not among the allowed ones. */
export function strayCharacter(field: Word, allowed: string, what: string): Problem | undefined {
  let start = field.start;
  for (const character of field.text) {
    if (!allowed.includes(character)) {
      const codePoint = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
      const shown = /^[!-~]$/.test(character) ? `'${character}'` : `'${character}' (U+${codePoint})`;
      const message = `${what} can hold only ${listed([...allowed])}, but this has ${shown}.`;
      return { code: 'syntax-error', message, span: { start, end: start + character.length } };
    }
    start += character.length;
  }
  return undefined;
}

/** The width that most fields have. The declared one wins a tie. */
export function commonWidth(widths: readonly number[], declared: number | undefined): number {
  const votes = new Map<number, number>(declared === undefined ? [] : [[declared, 0.5]]);
  for (const width of widths) votes.set(width, (votes.get(width) ?? 0) + 1);
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0;
}
