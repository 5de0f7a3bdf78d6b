/**
 * Cuts a netlist into lines of fields. Ohm sees only a line's shape, with its names blanked, so most matches are
 * cached.
 */
import type { Grammar, Node } from 'ohm-js';
import type { Budget } from '../../logic/budget';
import { lazy } from '../../logic/collections';
import { LineIndex, type Span, spanOf, type Word } from '../../model/text';
import { cachedByText } from '../piece-cache';

/** The fields of one statement, which may run over several lines. */
export interface Fields extends Span {
  readonly words: readonly Word[];
}

/** Splits a text into lines of fields and `#` comments. With `continues`, a final backslash joins the next line on. */
export function splitFields(
  text: string,
  field: RegExp,
  continues: boolean,
  budget: Budget,
): { lines: Fields[]; comments: Word[] } {
  const index = new LineIndex(text);
  const [lines, comments]: [Fields[], Word[]] = [[], []];
  let words: Word[] = [];
  for (let number = 0; number < index.count; number++) {
    if (number % 256 === 0) budget.check();
    const line = index.content(number);
    const hash = line.text.indexOf('#');
    if (hash >= 0) comments.push({ text: line.text.slice(hash), start: line.start + hash, end: line.end });
    const code = (hash < 0 ? line.text : line.text.slice(0, hash)).trimEnd();
    const goesOn = continues && code.endsWith('\\');
    for (const match of (goesOn ? code.slice(0, -1) : code).matchAll(field)) {
      words.push({ text: match[0], start: line.start + match.index, end: line.start + match.index + match[0].length });
    }
    if (words.length === 0 || (goesOn && number + 1 < index.count)) continue;
    lines.push({ words, ...spanOf(words[0], words.at(-1)) });
    words = [];
  }
  return { lines, comments };
}

export const PLAIN_FIELD = /[^\s\u200b\p{Cc}]+/gu;

/** A long list of names has the same form as a short one, so only its first fields need to be matched. */
export const MAX_FIELDS_MATCHED = 40;

/** A function from a line's shape to the alternative of the grammar's `line` rule that it matches, if any. */
export function classifier<Kind extends string>(grammar: Grammar): (shape: string) => Kind | 'malformed' {
  const semantics = lazy(() =>
    grammar
      .createSemantics()
      .addOperation<string>('kind', { line: (alternative: Node, _end: Node) => alternative.ctorName }),
  );
  const classify = cachedByText((shape) => {
    const match = grammar.match(shape);
    return {
      kind: match.failed() ? ('malformed' as const) : (semantics()(match) as unknown as { kind(): Kind }).kind(),
    };
  });
  return (shape) => classify(shape).kind;
}
