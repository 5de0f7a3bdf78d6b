import { getOrAdd } from '../../logic/collections';
import { LineIndex, type Span, type Word } from '../../model/text';

const WHOLE_FILE = -1;
const EVERY_RULE = '*';

/**
 * Reads comments such as `fsm-lens-disable-line unreachable-state, trap-state -- kept for test mode`, and returns
 * the test of whether a finding is suppressed. Without codes a comment suppresses every rule.
 */
export function suppressions(text: string, comments: readonly Word[]): (code: string, span: Span) => boolean {
  const relevant = comments.filter((comment) => comment.text.includes('fsm-lens-disable'));
  if (relevant.length === 0) return () => false;
  const lines = new LineIndex(text);
  const codesByLine = new Map<number, string[]>();
  for (const comment of relevant) {
    const match = /fsm-lens-disable-(line|next-line|file)(?![\w-])(.*)/.exec(comment.text);
    if (!match) continue;
    const own = lines.lineAt(comment.start);
    const line = match[1] === 'file' ? WHOLE_FILE : own + (match[1] === 'line' ? 0 : 1);
    const codes = match[2].split(/\s--|:/)[0].match(/[a-z][a-z-]*/g) ?? [EVERY_RULE];
    getOrAdd(codesByLine, line, () => []).push(...codes);
  }
  return (code, span) =>
    [WHOLE_FILE, lines.lineAt(span.start)].some((line) =>
      codesByLine.get(line)?.some((listed) => listed === code || listed === EVERY_RULE),
    );
}
