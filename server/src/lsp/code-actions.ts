import * as lsp from 'vscode-languageserver';
import { FIX_ALL } from '../features/fixes';
import { Cancelled } from '../logic/budget';
import { groupBy } from '../logic/collections';
import { touches } from '../model/text';
import { toDiagnostic, toEdits, toSpan, toWorkspaceEdit } from './convert';
import { rewriteToPreview } from './proposals';
import type { Session } from './session';

const FIX_ALL_KIND = `${lsp.CodeActionKind.SourceFixAll}.fsmLens`;
export const ACTION_KINDS = [lsp.CodeActionKind.QuickFix, FIX_ALL_KIND];

/** Each fix is checked before it is offered, so a large selection gets only the first few. */
const MOST_FIXES = 8;

export async function codeActions(
  session: Session,
  params: lsp.CodeActionParams,
  signal: AbortSignal,
): Promise<lsp.CodeAction[]> {
  const open = session.document(params.textDocument.uri);
  const report = await open?.report();
  if (!open || !report) return [];
  const { document } = open;
  const { only } = params.context;
  const asked = (kind: string): boolean => only?.some((prefix) => `${kind}.`.startsWith(`${prefix}.`)) ?? false;
  const selection = toSpan(document, params.range);
  const fixable = report.diagnostics.filter(({ fix }) => fix);
  const here = fixable.filter(({ span, faded }) => [span, ...faded].some((place) => touches(place, selection)));

  const offers: { id: string; action: lsp.CodeAction }[] = [];
  if (!only || asked(lsp.CodeActionKind.QuickFix)) {
    for (const group of [...groupBy(here, ({ fix }) => fix?.id).values()].slice(0, MOST_FIXES)) {
      const { id, title } = group[0].fix ?? { id: '', title: '' };
      const diagnostics = group.map((diagnostic) => toDiagnostic(document, diagnostic));
      offers.push({ id, action: { title, kind: lsp.CodeActionKind.QuickFix, diagnostics, isPreferred: true } });
    }
    if (here.length > 0 && new Set(fixable.map(({ fix }) => fix?.id)).size > 1) {
      offers.push({ id: FIX_ALL, action: { title: 'Fix all FSM Lens findings', kind: lsp.CodeActionKind.QuickFix } });
    }
  }
  if (asked(FIX_ALL_KIND) && fixable.length > 0) {
    offers.push({ id: FIX_ALL, action: { title: 'Fix all FSM Lens findings', kind: FIX_ALL_KIND } });
  }

  const outcomes = await open
    .fixes(
      offers.map(({ id }) => id),
      signal,
    )
    .catch((error: unknown) => {
      if (error instanceof Cancelled) return [];
      throw error;
    });
  const previews = await Promise.all(
    outcomes.map(async (outcome, index) =>
      typeof outcome === 'string' && offers[index].action.kind !== FIX_ALL_KIND
        ? rewriteToPreview(session, open, offers[index].action.title, outcome)
        : undefined,
    ),
  );
  return outcomes.flatMap((outcome, index): lsp.CodeAction[] => {
    const { action } = offers[index];
    if (previews[index])
      return [
        { ...action, command: { title: action.title, command: 'fsmLens.applyRewrite', arguments: [previews[index]] } },
      ];
    if (typeof outcome === 'string') {
      return [{ ...action, edit: toWorkspaceEdit(document, toEdits(document, outcome), session.client) }];
    }
    const canDisable = session.client.textDocument?.codeAction?.disabledSupport;
    return canDisable ? [{ ...action, isPreferred: false, disabled: { reason: outcome.refused } }] : [];
  });
}
