import { groupBy } from '../../../logic/collections';
import { encloses, insert, LineIndex, replace, type Span, type TextEdit } from '../../../model/text';
import type { VhdlFile } from '../syntax/ast';
import { type Token, tokenIndexAt, tokensIn } from '../syntax/tokens';

/** Collects edits in terms of tokens. Comments always stay, and a line that loses all it had goes as a whole. */
export class Eraser {
  private readonly erased = new Set<Token>();
  private readonly replacements: TextEdit[] = [];
  private readonly dedents: { span: Span; columns: number }[] = [];
  readonly lines: LineIndex;

  constructor(private readonly file: VhdlFile) {
    this.lines = new LineIndex(file.text);
  }

  erase(span: Span): void {
    for (const token of tokensIn(this.file.tokens, span)) this.erased.add(token);
  }

  replace(span: Span, text: string): void {
    if (!this.replacements.some(({ start, end }) => start === span.start && end === span.end && start < end))
      this.replacements.push(replace(span, text));
  }

  /** Erases some items of a list with the separators that go with them. One item at least must stay. */
  eraseItems<T extends Span>(items: readonly T[], isDropped: (item: T) => boolean): void {
    const lastKept = items.findLastIndex((item) => !isDropped(item));
    items.forEach((item, index) => {
      if (!isDropped(item)) return;
      this.erase(
        index < lastKept
          ? { start: item.start, end: items[index + 1].start }
          : { start: items[index - 1].end, end: item.end },
      );
    });
  }

  /** Moves the lines of a span left, until its first token is under another. */
  dedent(span: Span, under: Span): void {
    this.dedents.push({ span, columns: this.indentOf(span).length - this.indentOf(under).length });
  }

  indentOf({ start }: Span): string {
    return /^[ \t]*/.exec(this.lines.content(this.lines.lineAt(start)).text)?.[0] ?? '';
  }

  isEdited(span: Span): boolean {
    return (
      this.erased.has(this.file.tokens[tokenIndexAt(this.file.tokens, span.start)]) ||
      this.replacements.some((edit) => encloses(edit, span))
    );
  }

  edits(): TextEdit[] {
    const { lines } = this;
    const erasures = [...groupBy(this.erased, ({ start }) => lines.lineAt(start)).keys()].flatMap((line) =>
      this.eraseOnLine(line),
    );
    const kept = this.replacements.flatMap((edit) => {
      const around = erasures.find((erasure) => encloses(erasure, edit));
      if (!around) return edit;
      return edit.start === edit.end ? insert(around.end, edit.newText) : [];
    });
    const indents = this.dedents.flatMap(({ span, columns }) => {
      const edits: TextEdit[] = [];
      for (let line = lines.lineAt(span.start); line <= lines.lineAt(span.end) && columns > 0; line++) {
        const { start } = lines.whole(line);
        const indent = { start, end: start + Math.min(columns, this.indentOf({ start, end: start }).length) };
        if (!erasures.some((erasure) => erasure.start < indent.end && indent.start < erasure.end))
          edits.push(replace(indent, ''));
      }
      return edits;
    });
    return [...erasures, ...kept, ...[...groupBy(indents, ({ start }) => start).values()].map(([first]) => first)];
  }

  private eraseOnLine(line: number): TextEdit[] {
    const { text } = this.file;
    const content = this.lines.content(line);
    const runs: Span[] = [];
    let isOpen = false;
    for (const token of tokensIn(this.file.tokens, content)) {
      const previous = runs.at(-1);
      const joins = isOpen && previous && text.slice(previous.end, token.start).trim() === '';
      if (this.erased.has(token))
        runs.splice(joins ? -1 : runs.length, 1, { start: joins ? previous.start : token.start, end: token.end });
      isOpen = this.erased.has(token);
    }
    return runs.map(({ start, end }) => {
      const [before, after] = [text.slice(content.start, start), text.slice(end, content.end)];
      if (before.trim() === '' && after.trim() === '') return replace(this.lines.whole(line), '');
      // The space on one side goes too: the one after, unless what follows sits close to what comes before.
      const closes = /^\s*($|[);,])/.test(after) && before.trim() !== '';
      if (closes) return replace({ start: start - (before.length - before.trimEnd().length), end }, '');
      return replace(
        { start, end: /[\s(]$/.test(before) || before === '' ? end + after.length - after.trimStart().length : end },
        '',
      );
    });
  }
}
