import { type CancellationToken, LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import { Cancelled } from '../logic/budget';

/** A signal that fires when any of the tokens is cancelled. */
export function signalOf(...tokens: (CancellationToken | undefined)[]): AbortSignal {
  const controller = new AbortController();
  for (const token of tokens) {
    if (token?.isCancellationRequested) controller.abort();
    token?.onCancellationRequested(() => controller.abort());
  }
  return controller.signal;
}

/** Turns cancelled work into the protocol's own answer for it. */
export function asResponse(error: unknown): never {
  throw error instanceof Cancelled ? new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled') : error;
}
