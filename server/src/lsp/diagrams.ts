import type * as lsp from 'vscode-languageserver';
import { asResponse, signalOf } from './cancellation';
import { toRange } from './convert';
import { CHANGED, indexOfTarget, NOT_OPEN } from './proposals';
import type { DiagramParams, DiagramResult, DifferenceParams, DifferenceResult } from './protocol';
import type { Session } from './session';

export function serveDiagrams(session: Session): void {
  const { connection } = session;

  connection.onRequest(
    'fsmLens/diagram',
    async (params: DiagramParams, token: lsp.CancellationToken): Promise<DiagramResult> => {
      const open = session.document(params.uri);
      if (!open) return { refused: NOT_OPEN };
      const { document } = open;
      const { version } = document;
      const request = { index: await indexOfTarget(open, params), centre: params.centre, format: params.format };
      const view = await open.ask('diagram', 'analysisSeconds', request, { signal: signalOf(token) }).catch(asResponse);
      if ('refused' in view || document.version !== version) return 'refused' in view ? view : { refused: CHANGED };
      return {
        ...view,
        index: request.index,
        places: view.places.map((spans) => spans.map((span) => toRange(document, span))),
        arcs: view.arcs.map(({ from, to, span }) => ({ from, to, range: toRange(document, span) })),
      };
    },
  );

  connection.onRequest(
    'fsmLens/difference',
    async ({ uri, index, names }: DifferenceParams): Promise<DifferenceResult> => {
      const open = session.document(uri);
      return open ? open.ask('difference', 'analysisSeconds', { index, names }) : { refused: NOT_OPEN };
    },
  );
}
