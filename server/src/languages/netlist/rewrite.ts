import { groupBy } from '../../logic/collections';
import type { Circuit, Gate, Latch } from '../../model/circuit';
import { Refusal } from '../../model/refusal';
import { insert, lineEnding, LineIndex, replace, type Span, type TextEdit } from '../../model/text';

export interface NetlistText {
  readonly text: string;
  /** Where new statements go: an offset at the start of a line, or the end of the text. */
  readonly end: number;
  /** Statements that are only approximated by their gates and latches, and so cannot be written out as those. */
  readonly fixed?: ReadonlySet<Span>;
  lines(part: Gate | Latch): string[];
}

/**
 * The edits from one circuit to another. A statement whose gates and latches all survive is left alone. Any other is
 * replaced by what is left of it and by whatever now drives its nets, and its comments stay.
 */
export function rewriteNetlist(source: NetlistText, before: Circuit, after: Circuit): TextEdit[] {
  const index = new LineIndex(source.text);
  const newline = lineEnding(source.text);
  const spelled = (lines: readonly string[]): string => lines.map((line) => line + newline).join('');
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
    const whole = { start: index.whole(index.lineAt(span.start)).start, end: index.whole(index.lineAt(span.end)).end };
    const comments = source.text.slice(whole.start, whole.end).match(/#[^\r\n]*/g) ?? [];
    edits.push(replace(whole, spelled([...comments, ...successors.flatMap((part) => source.lines(part))])));
  }
  const added = spelled([...unplaced.values()].flatMap((part) => source.lines(part)));
  const isMidLine = !/[\r\n]/.test(source.text[source.end - 1] ?? '\n') && !edits.some(({ end }) => end === source.end);
  return added === '' ? edits : [...edits, insert(source.end, (isMidLine ? newline : '') + added)];
}
