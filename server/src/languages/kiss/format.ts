import { replace, spanOf, type TextEdit } from '../../model/text';
import type { KissLine } from './parse';
import { sortIntoSections } from './sections';
import { readTable } from './table';

/** Lines up the fields of the rows, and those of the `.code` lines. Broken rows and everything else stay as they are. */
export function formatKiss(text: string, lines: readonly KissLine[]): TextEdit[] {
  const sections = sortIntoSections(lines);
  const blocks = [readTable(sections).rows.map(({ line }) => line), sections.codes.map(({ line }) => line)];
  return blocks.flatMap((block) => {
    const widths =
      block
        .at(0)
        ?.words.map((_, field) => block.reduce((widest, { words }) => Math.max(widest, words[field].text.length), 0)) ??
      [];
    return block.flatMap(({ words }) => {
      const span = spanOf(words[0], words.at(-1));
      let { start } = span;
      while (start > 0 && /[ \t]/.test(text[start - 1])) start--;
      const aligned = words
        .map((word, field) => word.text.padEnd(widths[field]))
        .join(' ')
        .trimEnd();
      return aligned === text.slice(start, span.end) ? [] : replace({ start, end: span.end }, aligned);
    });
  });
}
