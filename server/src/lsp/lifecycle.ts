import * as lsp from 'vscode-languageserver/node';

/** A request that comes at the wrong time is dispatched under this name instead, with its error as the parameters. */
const OUT_OF_TURN = '$/fsmLens/outOfTurn';

interface Objection {
  readonly code: number;
  readonly message: string;
}

/**
 * Keeps from the handlers all that comes before `initialize` or after `shutdown`, which the protocol's library does
 * not do. Such a request gets an error, and such a notification is dropped. `exit` always passes.
 */
export class Lifecycle implements lsp.MessageStrategy {
  phase: 'uninitialized' | 'running' | 'shut down' = 'uninitialized';

  /** A connection over the transport that the process's arguments name. */
  connect(): lsp.Connection {
    const connection = lsp.createConnection({ messageStrategy: this });
    connection.onRequest(OUT_OF_TURN, ({ code, message }: Objection) => new lsp.ResponseError(code, message));
    return connection;
  }

  handleMessage(message: lsp.Message, dispatch: (message: lsp.Message) => void): void {
    if (lsp.Message.isRequest(message)) {
      const objection = this.objectionTo(message.method);
      const request: lsp.RequestMessage = objection ? { ...message, method: OUT_OF_TURN, params: objection } : message;
      return dispatch(request);
    }
    const isDropped = lsp.Message.isNotification(message) && this.phase !== 'running' && message.method !== 'exit';
    if (!isDropped) dispatch(message);
  }

  private objectionTo(method: string): Objection | undefined {
    const { InvalidRequest, ServerNotInitialized } = lsp.ErrorCodes;
    const isInitialize = method === lsp.InitializeRequest.method;
    switch (this.phase) {
      case 'uninitialized':
        return isInitialize ? undefined : { code: ServerNotInitialized, message: 'The server is not initialized yet.' };
      case 'running':
        return isInitialize ? { code: InvalidRequest, message: 'The server is initialized already.' } : undefined;
      case 'shut down':
        return { code: InvalidRequest, message: 'The server has been shut down.' };
    }
  }
}
