import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { Diagram, DiagramParams, DiagramResult, DifferenceResult, Target } from '../../server/src/lsp/protocol';
import type { FromPage, ToPage } from './diagram-messages';
import { diagramPage } from './diagram-page';

const REDRAW_DELAY_MS = 300;
const EXPORTS = [
  { label: 'SVG', format: 'svg' },
  { label: 'Graphviz DOT', format: 'dot' },
  { label: 'Mermaid', format: 'mmd' },
] as const;

/** The diagram of one machine, beside its source. */
export class DiagramPanel {
  private static readonly open = new Map<string, DiagramPanel>();
  private readonly panel: vscode.WebviewPanel;
  private redraw?: NodeJS.Timeout;
  private request?: vscode.CancellationTokenSource;
  private centre?: string;

  static async show(client: LanguageClient, extension: vscode.Uri, target: Target): Promise<void> {
    const diagram = await client.sendRequest<DiagramResult>('fsmLens/diagram', {
      ...target,
      format: 'svg',
    } satisfies DiagramParams);
    if ('refused' in diagram) return void vscode.window.showInformationMessage(diagram.refused);
    const known = this.open.get(`${diagram.index} ${target.uri}`);
    if (known) known.panel.reveal();
    else new DiagramPanel(client, extension, target.uri, diagram);
  }

  private constructor(
    private readonly client: LanguageClient,
    extension: vscode.Uri,
    private readonly uri: string,
    private diagram: Diagram,
  ) {
    const localResourceRoots = ['dist', 'media'].map((folder) => vscode.Uri.joinPath(extension, folder));
    const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots };
    this.panel = vscode.window.createWebviewPanel(
      'fsmLens.diagram',
      `Diagram of ${diagram.name}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      options,
    );
    this.panel.webview.html = diagramPage(this.panel.webview, extension);
    const key = `${diagram.index} ${uri}`;
    DiagramPanel.open.set(key, this);
    const listeners = [
      this.panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document.uri.toString() !== uri || contentChanges.length === 0) return;
        this.stop();
        this.redraw = setTimeout(() => void this.refresh(), REDRAW_DELAY_MS);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.followCursor(textEditor)),
    ];
    this.panel.onDidDispose(() => {
      this.stop();
      DiagramPanel.open.delete(key);
      vscode.Disposable.from(...listeners).dispose();
    });
  }

  private send(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }

  private stop(): void {
    clearTimeout(this.redraw);
    this.request?.cancel();
  }

  private ask(format: DiagramParams['format'], token?: vscode.CancellationToken): Promise<DiagramResult> {
    const params: DiagramParams = { uri: this.uri, index: this.diagram.index, centre: this.centre, format };
    const answer = token
      ? this.client.sendRequest<DiagramResult>('fsmLens/diagram', params, token)
      : this.client.sendRequest<DiagramResult>('fsmLens/diagram', params);
    return answer.catch((error: Error) => ({ refused: error.message }));
  }

  private async refresh(): Promise<void> {
    this.stop();
    const { token } = (this.request = new vscode.CancellationTokenSource());
    const result = await this.ask('svg', token);
    if (token.isCancellationRequested) return;
    if ('refused' in result) return this.send({ kind: 'stale', reason: result.refused });
    this.diagram = result;
    this.send({ kind: 'diagram', diagram: result });
  }

  private async receive(message: FromPage): Promise<void> {
    const { diagram, uri } = this;
    switch (message.kind) {
      case 'ready':
        return this.send({ kind: 'diagram', diagram });
      case 'centre':
        this.centre = message.name;
        return this.refresh();
      case 'export':
        return this.exportDiagram();
      case 'difference': {
        const result = await this.client.sendRequest<DifferenceResult>('fsmLens/difference', {
          uri,
          index: diagram.index,
          names: message.names,
        });
        return this.send({ kind: 'difference', names: message.names, result });
      }
      case 'reveal': {
        const range = message.what === 'state' ? diagram.places[message.index][0] : diagram.arcs[message.index].range;
        const viewColumn =
          vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri)?.viewColumn ??
          vscode.ViewColumn.One;
        await vscode.window.showTextDocument(vscode.Uri.parse(uri), {
          viewColumn,
          preserveFocus: true,
          selection: this.client.protocol2CodeConverter.asRange(range),
        });
      }
    }
  }

  /** The cursor's state is the one that it is on, or else the first that its line names. */
  private followCursor({ document, selection: { active } }: vscode.TextEditor): void {
    if (document.uri.toString() !== this.uri) return;
    const onLine = this.diagram.places.flatMap((ranges, state) =>
      ranges
        .slice(1)
        .filter(({ start }) => start.line === active.line)
        .map((range) => ({ state, ...range })),
    );
    onLine.sort((a, b) => a.start.character - b.start.character);
    const found =
      onLine.find(({ start, end }) => start.character <= active.character && active.character <= end.character) ??
      onLine.at(0);
    this.send({ kind: 'cursor', state: found?.state });
  }

  private async exportDiagram(): Promise<void> {
    const choice = await vscode.window.showQuickPick(EXPORTS, { title: 'Export the diagram as' });
    if (!choice) return;
    const source = vscode.Uri.parse(this.uri);
    const defaultUri =
      source.scheme === 'untitled'
        ? undefined
        : source.with({ path: source.path.replace(/\.[^./]*$/, `.${choice.format}`) });
    const destination = await vscode.window.showSaveDialog({
      defaultUri,
      filters: { [choice.label]: [choice.format] },
    });
    if (!destination) return;
    const result = await this.ask(choice.format);
    if ('refused' in result) void vscode.window.showInformationMessage(result.refused);
    else await vscode.workspace.fs.writeFile(destination, Buffer.from(result.picture));
  }
}
