/** Carries the diagnostics of one version of a file over an edit that cannot change them, ahead of the next analysis. */
import type { Span } from '../../model/text';
import type { Diagnostic } from '../rules/diagnostics';
import type { Environment, Inspection, SourceFile } from './inspection';

/** The one stretch in which two texts differ. */
interface Change extends Span {
  readonly growth: number;
}

const BLOCK = 512;

function changeBetween(before: string, after: string): Change {
  const shorter = Math.min(before.length, after.length);
  let [start, tail] = [0, 0];
  while (start + BLOCK <= shorter && before.slice(start, start + BLOCK) === after.slice(start, start + BLOCK))
    start += BLOCK;
  while (start < shorter && before[start] === after[start]) start++;
  const endOf = (text: string): string => text.slice(text.length - tail - BLOCK, text.length - tail);
  while (tail + BLOCK <= shorter - start && endOf(before) === endOf(after)) tail += BLOCK;
  while (
    tail < shorter - start &&
    before.charCodeAt(before.length - 1 - tail) === after.charCodeAt(after.length - 1 - tail)
  )
    tail++;
  return { start, end: before.length - tail, growth: after.length - before.length };
}

/** Whether one of our own comments is on the lines of a stretch, or on the line before. */
function isNearDirective(text: string, start: number, end: number): boolean {
  const lineStart = text.lastIndexOf('\n', start - 1);
  const lineEnd = text.indexOf('\n', end);
  return text.slice(text.lastIndexOf('\n', lineStart - 1) + 1, lineEnd < 0 ? undefined : lineEnd).includes('fsm-lens');
}

export type Carrier = (file: SourceFile, environment: Environment) => Diagnostic[] | undefined;

/** The carrier keeps nothing of the inspection but its text and syntax. */
export function carrierOf(inspection: Inspection, diagnostics: readonly Diagnostic[]): Carrier | undefined {
  const isUnrelated = inspection.unfinished.length === 0 ? inspection.design.unrelatedEditTest?.() : undefined;
  if (!isUnrelated) return undefined;
  const { text: before, path, languageId } = inspection.file;
  const settings = JSON.stringify(inspection.settings);
  return (file, environment) => {
    if (file.path !== path || file.languageId !== languageId || JSON.stringify(environment.settings) !== settings)
      return undefined;
    const { start, end, growth } = changeBetween(before, file.text);
    const spans = diagnostics.flatMap(({ span, related, faded }) => [
      span,
      ...faded,
      ...related.map((other) => other.span),
    ]);
    const staysTrue =
      spans.every((span) => span.end <= start || span.start >= end) &&
      !diagnostics.some(({ message }) => /\blines? \d/.test(message)) &&
      !isNearDirective(before, start, end) &&
      !isNearDirective(file.text, start, end + growth) &&
      isUnrelated({ start, end, newText: file.text.slice(start, end + growth) });
    if (!staysTrue) return undefined;
    const moved = (span: Span): Span =>
      span.start >= end ? { start: span.start + growth, end: span.end + growth } : span;
    return diagnostics.map((diagnostic) => ({
      ...diagnostic,
      span: moved(diagnostic.span),
      faded: diagnostic.faded.map(moved),
      related: diagnostic.related.map((other) => ({ ...other, span: moved(other.span) })),
    }));
  };
}
