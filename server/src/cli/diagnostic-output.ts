import colours from 'picocolors';
import type { Diagnostic } from '../features/rules/diagnostics';
import type { SourceFile } from '../features/document/inspection';
import type { Severity } from '../features/document/settings';
import { LineIndex, type Span } from '../model/text';

export interface Place {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** A diagnostic as the command line prints it. */
export interface LocatedDiagnostic extends Place {
  readonly file: string;
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly related: readonly (Place & { readonly message: string })[];
}

export function locate(file: SourceFile, diagnostics: readonly Diagnostic[]): LocatedDiagnostic[] {
  const lines = new LineIndex(file.text);
  const place = (span: Span): Place => {
    const end = lines.place(span.end);
    return { ...lines.place(span.start), endLine: end.line, endColumn: end.column };
  };
  return diagnostics.map(({ code, severity, message, span, related }) => ({
    file: file.path,
    code,
    severity,
    message,
    ...place(span),
    related: related.map((other) => ({ message: other.message, ...place(other.span) })),
  }));
}

const COLOUR = { error: 'red', warning: 'yellow', information: 'cyan', hint: 'dim' } as const;

/** Colour is for terminals, and never where NO_COLOR is set. */
export function wantsColour(): boolean {
  return process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

export function diagnosticLine(
  { file, line, column, severity, message, code }: LocatedDiagnostic,
  coloured = false,
): string {
  const paint = colours.createColors(coloured);
  // Control characters from a file must not reach the terminal.
  const printable = message.replace(/\p{Cc}/gu, '\ufffd');
  return `${file}:${line}:${column}: ${paint[COLOUR[severity]](severity)}: ${printable} ${paint.dim(`[${code}]`)}`;
}
