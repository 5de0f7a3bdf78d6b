/** Places in a text, and edits of it. */
import { Refusal } from './refusal';

/** A stretch of source text, in UTF-16 offsets; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A name or a field of the source, with its place. */
export interface Word extends Span {
  readonly text: string;
}

export interface TextEdit extends Span {
  readonly newText: string;
}

export function spanOf(first: Span, last: Span = first): Span {
  return { start: first.start, end: last.end };
}

export function replace(span: Span, newText: string): TextEdit {
  return { start: span.start, end: span.end, newText };
}

export function insert(offset: number, newText: string): TextEdit {
  return { start: offset, end: offset, newText };
}

/** Whether two spans overlap or touch. */
export function touches(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Applies edits that do not overlap. Insertions at one offset keep their order. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < copied) throw new Refusal('Two parts of the rewrite would change the same text.');
    result += text.slice(copied, edit.start) + edit.newText;
    copied = edit.end;
  }
  return result + text.slice(copied);
}

/** The one edit that turns `before` into `after`, without what they share at either end. */
export function difference(before: string, after: string): TextEdit[] {
  if (before === after) return [];
  const most = Math.min(before.length, after.length);
  const splitsPair = (offset: number): boolean => /^(\r\n|[\ud800-\udbff])/.test(before.slice(offset - 1, offset + 1));
  let head = 0;
  while (head < most && before[head] === after[head]) head++;
  if (head > 0 && splitsPair(head)) head--;
  let tail = 0;
  while (tail < most - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  if (tail > 0 && splitsPair(before.length - tail)) tail--;
  return [{ start: head, end: before.length - tail, newText: after.slice(head, after.length - tail) }];
}

/** The line end that a text uses. */
export function lineEnding(text: string): string {
  return /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
}

/** Finds the lines of a text. LF, CRLF and CR all end a line. Lines count from 0. */
export class LineIndex {
  private readonly starts = [0];

  constructor(readonly text: string) {
    for (const match of text.matchAll(/\r\n|\r|\n/g)) this.starts.push(match.index + match[0].length);
  }

  get count(): number {
    return this.starts.length;
  }

  lineAt(offset: number): number {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** A line with its line end. */
  whole(line: number): Span {
    return { start: this.starts[line], end: this.starts[line + 1] ?? this.text.length };
  }

  /** A line without its line end. */
  content(line: number): Word {
    const { start, end } = this.whole(line);
    const text = this.text.slice(start, end).replace(/[\r\n]+$/, '');
    return { start, end: start + text.length, text };
  }

  /** The place of an offset as people count it: from 1, and a column for each character. */
  place(offset: number): { line: number; column: number } {
    const line = this.lineAt(offset);
    return { line: line + 1, column: [...this.text.slice(this.starts[line], offset)].length + 1 };
  }
}
