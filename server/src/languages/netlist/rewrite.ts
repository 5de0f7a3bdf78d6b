/** What the netlist formats share in rewriting: from a changed circuit to edits of the statements that differ. */
import { groupBy } from '../../logic/collections';
import type { Circuit, Gate, Latch } from '../../model/circuit';
import { Refusal } from '../../model/refusal';
import { insert, lineEnding, LineIndex, replace, type Span, type TextEdit } from '../../model/text';

/** Edits of whole lines, in the line ends of their text. */
export class LineEditor {
  readonly index: LineIndex;
  readonly newline: string;

  constructor(readonly text: string) {
    this.index = new LineIndex(text);
    this.newline = lineEnding(text);
  }

  /** The whole lines that a span lies on. */
  linesOf(span: Span): Span {
    const { index } = this;
    return { start: index.whole(index.lineAt(span.start)).start, end: index.whole(index.lineAt(span.end)).end };
  }

  /** Puts other lines, or none, in the place of a statement. Its comments stay. */
  replace(statement: Span, lines: readonly string[] = []): TextEdit {
    const whole = this.linesOf(statement);
    const comments = this.text.slice(whole.start, whole.end).match(/#[^\r\n]*/g) ?? [];
    return replace(whole, this.spelled([...comments, ...lines]));
  }

  /** Inserts lines at the start of a line or at the end of the text, whose last line other edits may have ended. */
  insert(offset: number, lines: readonly string[], others: readonly TextEdit[] = []): TextEdit[] {
    const isMidLine = !/[\r\n]/.test(this.text[offset - 1] ?? '\n') && !others.some(({ end }) => end === offset);
    return lines.length === 0 ? [] : [insert(offset, (isMidLine ? this.newline : '') + this.spelled(lines))];
  }

  private spelled(lines: readonly string[]): string {
    return lines.map((line) => line + this.newline).join('');
  }
}

export interface NetlistText {
  readonly editor: LineEditor;
  /** Where new statements go: an offset at the start of a line, or the end of the text. */
  readonly end: number;
  /** Statements that are only approximated by their gates and latches, and so cannot be written out as those. */
  readonly fixed?: ReadonlySet<Span>;
  lines(part: Gate | Latch): string[];
  /** The other lines that must go when a statement gives way to these parts. */
  obsolete?(statement: Span, successors: readonly (Gate | Latch)[]): readonly Span[];
}

type Parts = Pick<Circuit, 'gates' | 'latches'>;

/**
 * The edits from one circuit to another. A statement whose gates and latches all survive is left alone. Any other is
 * replaced by what is left of it and by whatever now drives its nets, and its comments stay.
 */
export function rewriteNetlist(source: NetlistText, before: Parts, after: Parts): TextEdit[] {
  const { editor } = source;
  const unplaced = new Map([...after.latches, ...after.gates].map((part) => [part.output, part]));
  const edits: TextEdit[] = [];
  for (const [span, parts] of groupBy<Gate | Latch, Span | undefined>(
    [...before.latches, ...before.gates],
    (part) => part.span,
  )) {
    const successors = parts.flatMap(({ output }) => unplaced.get(output) ?? []);
    for (const { output } of parts) unplaced.delete(output);
    if (!span || (successors.length === parts.length && successors.every((part, position) => part === parts[position])))
      continue;
    if (source.fixed?.has(span))
      throw new Refusal('This would change a flip-flop with an asynchronous reset, which has no plain form.');
    edits.push(
      editor.replace(
        span,
        successors.flatMap((part) => source.lines(part)),
      ),
    );
    for (const line of source.obsolete?.(span, successors) ?? []) edits.push(editor.replace(line));
  }
  const added = [...unplaced.values()].flatMap((part) => source.lines(part));
  return [...edits, ...editor.insert(source.end, added, edits)];
}
