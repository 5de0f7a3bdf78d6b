import { spawn } from 'node:child_process';
import { EventEmitter, on, once } from 'node:events';
import { createMessageConnection } from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { difference } from '../../server/src/model/text';
import { CLI } from './cli';

export const CAPABILITIES = {
  workspace: { configuration: true, applyEdit: true, workspaceEdit: { documentChanges: true }, workspaceFolders: true },
  textDocument: {
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'source.fixAll'] } },
      disabledSupport: true,
      isPreferredSupport: true,
    },
    publishDiagnostics: {
      tagSupport: { valueSet: [1] },
      relatedInformation: true,
      codeDescriptionSupport: true,
      versionSupport: true,
    },
    hover: { contentFormat: ['markdown'] },
    completion: { completionItem: { snippetSupport: true } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    rename: { prepareSupport: true },
  },
};

/** A small editor that talks to the built server as a separate process. */
export class LspClient {
  process;
  connection;
  events = new EventEmitter();
  documents = new Map();
  diagnostics = new Map();
  messages = [];
  /** The requests that the server has sent, as `{ method, params }`. */
  requests = [];
  /** The server's answer to `initialize`. */
  capabilities;
  /** Answers the server's pick lists. */
  choose = (actions) => actions[0];

  /** Starts a server and leaves it uninitialized. `replies` maps a method to a function that answers it instead. */
  constructor(settings = {}, replies = {}, cli = CLI) {
    this.process = spawn(process.execPath, [cli, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
    const connection = (this.connection = createMessageConnection(this.process.stdout, this.process.stdin));
    const answers = {
      'workspace/configuration': () => [settings],
      'window/showMessageRequest': ({ actions }) => this.choose(actions),
      'workspace/applyEdit': async ({ edit }) => {
        await this.apply(edit);
        return { applied: true };
      },
      ...replies,
    };
    connection.onRequest((method, params) => {
      this.requests.push({ method, params });
      this.events.emit('request');
      return answers[method]?.(params) ?? null;
    });
    connection.onNotification('window/showMessage', ({ message }) => void this.messages.push(message));
    connection.onNotification('textDocument/publishDiagnostics', (params) => {
      this.diagnostics.set(params.uri, params);
      this.events.emit('diagnostics', params);
    });
    connection.listen();
  }

  static async start(settings = {}, { replies, cli, ...parameters } = {}) {
    const client = new LspClient(settings, replies, cli);
    await client.initialize(parameters);
    return client;
  }

  async initialize(parameters = {}) {
    const defaults = { processId: null, rootUri: null, capabilities: CAPABILITIES };
    this.capabilities = (await this.connection.sendRequest('initialize', { ...defaults, ...parameters })).capabilities;
    await this.connection.sendNotification('initialized', {});
  }

  /** Waits until the server has sent a request that satisfies a condition, and gives its parameters. */
  async requestWhen(wanted, condition = (_params) => true) {
    for (;;) {
      const found = this.requests.find(({ method, params }) => method === wanted && condition(params));
      if (found) return found.params;
      await once(this.events, 'request');
    }
  }

  text(uri) {
    return this.documents.get(uri).getText();
  }

  /** The position of the first character of `needle`, after the first `skip` occurrences. */
  at(uri, needle, skip = 0) {
    const offset = this.text(uri)
      .split(needle, skip + 1)
      .join(needle).length;
    return this.documents.get(uri).positionAt(offset);
  }

  open(uri, text, languageId = 'kiss2') {
    this.documents.set(uri, TextDocument.create(uri, languageId, 1, text));
    return this.connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId, version: 1, text },
    });
  }

  change(uri, text) {
    const { version } = TextDocument.update(this.documents.get(uri), [{ text }], this.documents.get(uri).version + 1);
    return this.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [{ text }],
    });
  }

  /** Like `change`, but sends only the part that differs, as an editor does. */
  edit(uri, text) {
    const document = this.documents.get(uri);
    const contentChanges = difference(document.getText(), text).map(({ start, end, newText }) => ({
      range: { start: document.positionAt(start), end: document.positionAt(end) },
      text: newText,
    }));
    const { version } = TextDocument.update(document, contentChanges, document.version + 1);
    return this.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges,
    });
  }

  notify(method, uri) {
    return this.connection.sendNotification(`textDocument/${method}`, { textDocument: { uri } });
  }

  request(method, uri, params = {}) {
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...params });
  }

  execute({ command, arguments: parameters }) {
    return this.connection.sendRequest('workspace/executeCommand', { command, arguments: parameters });
  }

  async apply({ changes = {}, documentChanges = [] }) {
    for (const [uri, edits] of Object.entries(changes)) {
      await this.change(uri, TextDocument.applyEdits(this.documents.get(uri), edits));
    }
    for (const { textDocument, edits } of documentChanges) {
      const document = this.documents.get(textDocument.uri);
      if (document.version !== textDocument.version) throw new Error('an edit for another version');
      await this.change(textDocument.uri, TextDocument.applyEdits(document, edits));
    }
  }

  /** Waits for diagnostics of the current version that satisfy a condition. */
  async diagnosticsWhen(uri, condition = (_found) => true) {
    const satisfies = (params) =>
      params?.uri === uri && params.version === this.documents.get(uri).version && condition(params.diagnostics);
    if (satisfies(this.diagnostics.get(uri))) return this.diagnostics.get(uri).diagnostics;
    for await (const [params] of on(this.events, 'diagnostics')) if (satisfies(params)) return params.diagnostics;
  }

  async stop() {
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    this.connection.dispose();
  }
}

/** Gives a suite the means to start clients, and ends their servers after each test, even one that failed. */
export function clientsForEachTest() {
  const clients = [];
  afterEach(() => {
    for (const client of clients.splice(0)) {
      client.connection.dispose();
      client.process.kill();
    }
  });
  const launch = (settings?, replies?) => {
    clients.push(new LspClient(settings, replies));
    return clients.at(-1);
  };
  const start = async (settings = {}, { replies, ...parameters } = {}) => {
    const client = launch(settings, replies);
    await client.initialize(parameters);
    return client;
  };
  return { launch, start };
}

/** A thousand rapid edits of a text, while two hundred other files are opened and closed. */
export async function storm(client, uri, text) {
  for (let edit = 0; edit < 1000; edit++) {
    const at = (edit * 37) % text.length;
    await client.change(uri, text.slice(0, at) + edit + text.slice(at));
    if (edit % 5 > 0) continue;
    await client.open(`untitled:other${edit}`, `- a${edit} b 0\n- b b 1\n`);
    await client.diagnosticsWhen(`untitled:other${edit}`);
    await client.notify('didClose', `untitled:other${edit}`);
  }
}
