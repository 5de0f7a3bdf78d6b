import { dirname, resolve } from 'node:path';
import type * as lsp from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { hoverAt } from '../features/hover/state-hover';
import { foldersAround } from '../host/paths';
import { touches } from '../model/text';
import { toRange } from './convert';
import { toMarkup } from './markup';
import type { OpenDocument } from './open-document';
import type { Session } from './session';

/** States and latches are in the report. A gate's don't cares take too long for that, and are worked out on demand. */
export async function hover(
  session: Session,
  { textDocument, position }: lsp.HoverParams,
  signal: AbortSignal,
): Promise<lsp.Hover | null> {
  const open = session.document(textDocument.uri);
  const report = await open?.report(({ machines }) => machines !== undefined);
  if (!open || !report) return null;
  const { document } = open;
  const { version } = document;
  const offset = document.offsetAt(position);
  const isGate = report.outline?.groups.some(({ names }) =>
    names.some(
      ({ kind, mentions }) =>
        kind === 'gate' && mentions.some((mention) => touches(mention, { start: offset, end: offset })),
    ),
  );
  const found = isGate
    ? await open.ask('gateHover', 'analysisSeconds', { offset, library: await libraryOf(session, open) }, { signal })
    : hoverAt(report, offset);
  if (!found || document.version !== version) return null;
  const formats = session.client.textDocument?.hover?.contentFormat;
  if ('refused' in found) return { contents: toMarkup(found.refused, formats) };
  return { range: toRange(document, found.span), contents: toMarkup(found.markdown, formats) };
}

async function libraryOf({ roots, defaultLibrary }: Session, open: OpenDocument): Promise<string | undefined> {
  const { library } = await open.settings;
  return library ? resolve(baseFolder(URI.parse(open.document.uri), roots), library) : defaultLibrary;
}

/**
 * Where a relative path in the settings starts: at the innermost workspace folder around a file, or else at its own
 * folder. A document that is not on disk takes the workspace's first folder.
 */
function baseFolder({ scheme, fsPath }: URI, roots: readonly string[]): string {
  if (scheme !== 'file') return roots.at(0) ?? '.';
  return foldersAround(fsPath, roots).at(-1) ?? dirname(fsPath);
}
