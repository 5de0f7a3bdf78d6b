import * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from '../features/rules/diagnostics';
import type { Severity } from '../features/document/settings';
import type { Related } from '../model/design';
import { difference, type Span } from '../model/text';
import { ruleLink } from './rule-links';

const SEVERITY: Record<Severity, lsp.DiagnosticSeverity> = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  information: lsp.DiagnosticSeverity.Information,
  hint: lsp.DiagnosticSeverity.Hint,
};
const SOURCE = 'fsm-lens';

export function toRange(document: TextDocument, span: Span): lsp.Range {
  return { start: document.positionAt(span.start), end: document.positionAt(span.end) };
}

export function toSpan(document: TextDocument, range: lsp.Range): Span {
  return { start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
}

function canFade(client: lsp.ClientCapabilities): boolean {
  return (
    client.textDocument?.publishDiagnostics?.tagSupport?.valueSet?.includes(lsp.DiagnosticTag.Unnecessary) ?? false
  );
}

/** A diagnostic with those of its optional parts that the client takes. */
export function toDiagnostic(
  document: TextDocument,
  diagnostic: Diagnostic,
  client: lsp.ClientCapabilities,
): lsp.Diagnostic {
  const { code, message, span, severity, related, faded } = diagnostic;
  const { codeDescriptionSupport, relatedInformation } = client.textDocument?.publishDiagnostics ?? {};
  const locate = (other: Related): lsp.DiagnosticRelatedInformation => ({
    message: other.message,
    location: { uri: document.uri, range: toRange(document, other.span) },
  });
  return {
    source: SOURCE,
    code,
    codeDescription: codeDescriptionSupport ? ruleLink(code) : undefined,
    message,
    range: toRange(document, span),
    severity: SEVERITY[severity],
    tags: faded.length > 0 && canFade(client) ? [lsp.DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: relatedInformation ? related.map(locate) : undefined,
  };
}

/** The protocol fades text only through diagnostics, so each further faded place gets a hint of its own. */
export function toFadingHints(
  document: TextDocument,
  { code, faded }: Diagnostic,
  client: lsp.ClientCapabilities,
): lsp.Diagnostic[] {
  if (!canFade(client)) return [];
  return faded.slice(1).map((span) => ({
    source: SOURCE,
    code,
    message: 'Never used.',
    range: toRange(document, span),
    severity: lsp.DiagnosticSeverity.Hint,
    tags: [lsp.DiagnosticTag.Unnecessary],
  }));
}

export function toEdits(document: TextDocument, newText: string): lsp.TextEdit[] {
  return difference(document.getText(), newText).map((edit) => ({
    range: toRange(document, edit),
    newText: edit.newText,
  }));
}

/** One undo step, tied to the document's current version where the client can check that. */
export function toWorkspaceEdit(
  document: TextDocument,
  edits: lsp.TextEdit[],
  client: lsp.ClientCapabilities,
): lsp.WorkspaceEdit {
  const { uri, version } = document;
  return client.workspace?.workspaceEdit?.documentChanges
    ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
    : { changes: { [uri]: edits } };
}

/** The new text itself, if it changes so many lines that the user should see it first. */
export function previewOf(document: TextDocument, newText: string, mostLines: number): string | undefined {
  const [before, after] = [document.getText(), newText].map((text) => text.split(/\r\n|\r|\n/));
  const missing = (lines: readonly string[], others: ReadonlySet<string>): number =>
    lines.filter((line) => !others.has(line)).length;
  return Math.max(missing(before, new Set(after)), missing(after, new Set(before))) > mostLines ? newText : undefined;
}
