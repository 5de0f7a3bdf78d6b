import type { Node } from 'ohm-js';
import type { Budget } from '../logic/budget';
import { LineIndex, type Span, type Word } from '../model/text';

/** A line of a line-based format: the grammar rule that it matched, its fields, and the comment after them. */
export interface Line<Kind extends string> {
  readonly kind: Kind | 'blank' | 'too-long';
  readonly words: readonly Word[];
  readonly comment?: Word;
}

export const MAX_LINE_LENGTH = 100_000;

export function wordOf(node: Node): Word {
  return { text: node.sourceString, start: node.source.startIdx, end: node.source.endIdx };
}

/** Parses each line of a text by itself, and moves what was found to its place in the whole. */
export function parseLines<Kind extends string>(
  text: string,
  parseLine: (line: string) => Line<Kind>,
  budget: Budget,
  within: Span = { start: 0, end: text.length },
): Line<Kind>[] {
  const index = new LineIndex(text);
  const lines: Line<Kind>[] = [];
  for (let number = index.lineAt(within.start); number <= index.lineAt(within.end); number++) {
    budget.check();
    const content = index.content(number);
    if (content.text === '') continue;
    if (content.text.length > MAX_LINE_LENGTH) {
      lines.push({ kind: 'too-long', words: [content] });
      continue;
    }
    const moved = ({ text, start, end }: Word): Word => ({
      text,
      start: start + content.start,
      end: end + content.start,
    });
    const { kind, words, comment } = parseLine(content.text);
    lines.push({ kind, words: words.map(moved), comment: comment && moved(comment) });
  }
  return lines;
}
