/** Carries the diagnostics of one version of a file over an edit that cannot change them, ahead of the next analysis. */
import { difference, type Span } from '../../model/text';
import type { Diagnostic } from '../rules/diagnostics';
import type { Environment, Inspection, SourceFile } from './inspection';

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
    const [edit = { start: before.length, end: before.length, newText: '' }] = difference(before, file.text);
    const { start, end } = edit;
    const growth = file.text.length - before.length;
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
      isUnrelated(edit);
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
