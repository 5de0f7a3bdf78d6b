import type { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import type { Diagnostic } from '../features/rules/diagnostics';
import type { Report } from '../features/document/report';
import { Cancelled } from '../logic/budget';
import type { Refused } from '../model/refusal';
import type { EditorSettings } from './editor-settings';
import type { TaskInput } from './worker-messages';
import type { WorkerPool } from './worker-pool';

export interface DocumentHost {
  readonly pool: WorkerPool;
  readonly roots: readonly string[];
  readonly diskVersion: number;
  settingsFor(uri: string): Promise<EditorSettings>;
  showDiagnostics(document: TextDocument, diagnostics: readonly Diagnostic[]): void;
  refreshLenses(): void;
  refreshInlayHints(): void;
}

const LONGER = 6;
const STORAGE_BY_SCHEME = new Map<string, TaskInput['storage']>([
  ['file', 'disk'],
  ['untitled', 'unsaved'],
]);

/** All that belongs to one version of the text. An edit aborts it and starts a new one. */
class Revision {
  readonly controller = new AbortController();
  readonly fixes = new Map<string, Promise<string | Refused>>();
  report?: Report;
  /** The factor on the time budget. */
  patience = 1;
  analysis: 'waiting' | 'running' | 'ended' = 'waiting';
  private listeners: (() => void)[] = [];

  /** Resolves at the next stage of the report, or when there will be none. */
  nextStage(): Promise<void> {
    return new Promise((resolve) => this.listeners.push(resolve));
  }

  notify(): void {
    for (const listener of this.listeners.splice(0)) listener();
  }

  get isOver(): boolean {
    return this.analysis === 'ended' || this.controller.signal.aborted;
  }
}

/** Decides when an open document is checked and analysed, and holds the results for its current version only. */
export class OpenDocument {
  /** The names of the last version that was read, which completion can offer without waiting. */
  lastOutline?: Report['outline'];
  private revision = new Revision();
  private pause?: NodeJS.Timeout;
  private knownSettings?: Promise<EditorSettings>;

  constructor(
    readonly document: TextDocument,
    private readonly host: DocumentHost,
  ) {}

  get settings(): Promise<EditorSettings> {
    return (this.knownSettings ??= this.host.settingsFor(this.document.uri));
  }

  async input(purpose: 'analysisSeconds' | 'commandSeconds'): Promise<TaskInput> {
    const uri = URI.parse(this.document.uri);
    const storage = STORAGE_BY_SCHEME.get(uri.scheme) ?? 'virtual';
    const path = storage === 'disk' ? uri.fsPath : uri.path;
    const file = { path, text: this.document.getText(), languageId: this.document.languageId };
    const settings = await this.settings;
    const { roots, diskVersion } = this.host;
    return {
      file,
      settings: settings.results,
      seconds: settings[purpose],
      storage,
      roots,
      diskVersion,
    };
  }

  /** After an edit: checks the syntax now, and analyses after a pause unless that is left to saving. */
  async edited(): Promise<void> {
    const revision = this.restart();
    const { signal } = revision.controller;
    const { analyseOn, pauseMs } = await this.settings;
    if (signal.aborted || revision.analysis !== 'waiting') return;
    if (analyseOn === 'pause' && pauseMs === 0) return this.analyse();
    if (analyseOn === 'pause') this.pause = setTimeout(() => void this.analyse(), pauseMs);
    await this.guarded(revision, async () => {
      const diagnostics = await this.host.pool.run('syntax', await this.input('analysisSeconds'), null, { signal });
      if (!signal.aborted && !revision.report) this.host.showDiagnostics(this.document, diagnostics);
    });
  }

  /** Analyses the current version, unless that has begun already. */
  async analyse(): Promise<void> {
    const { revision } = this;
    if (revision.analysis !== 'waiting') return;
    revision.analysis = 'running';
    const { signal } = revision.controller;
    const publish = (part: Partial<Report>): void => {
      if (signal.aborted) return;
      if (part.diagnostics) this.host.showDiagnostics(this.document, part.diagnostics);
      revision.report = { diagnostics: [], ...revision.report, ...part };
      this.lastOutline = part.outline ?? this.lastOutline;
      revision.notify();
      if (part.outline) this.host.refreshInlayHints();
      if (part.lenses) this.host.refreshLenses();
    };
    await this.guarded(revision, async () => {
      const input = await this.input('analysisSeconds');
      await this.host.pool.run('analyse', { ...input, seconds: input.seconds * revision.patience }, null, {
        signal,
        publish,
      });
    });
    revision.analysis = 'ended';
    revision.notify();
  }

  /** Analyses again although the text is the same, since something else that the result depends on has changed. */
  refresh(patience = 1): Promise<void> {
    this.knownSettings = undefined;
    this.restart().patience = patience;
    return this.analyse();
  }

  analyseLonger(): Promise<void> {
    return this.refresh(LONGER * this.revision.patience);
  }

  /** The report for the current version, as soon as it has what `suffices` asks for. `undefined` if none is coming. */
  async report(suffices: (report: Report) => boolean = () => true): Promise<Report | undefined> {
    const { revision } = this;
    if ((await this.settings).analyseOn === 'save' && revision.analysis === 'waiting') return undefined;
    while (!revision.isOver && !(revision.report && suffices(revision.report))) await revision.nextStage();
    return revision === this.revision ? revision.report : undefined;
  }

  /** The new text for each fix, or why it is refused. Rejects with `Cancelled` if the document changes meanwhile. */
  async fixes(ids: readonly string[], cancellation: AbortSignal): Promise<(string | Refused)[]> {
    const { fixes, controller, patience } = this.revision;
    const missing = ids.filter((id) => !fixes.has(id));
    if (missing.length > 0) {
      const signal = AbortSignal.any([controller.signal, cancellation]);
      const work = this.input('analysisSeconds').then((input) =>
        this.host.pool.run('fixes', { ...input, seconds: input.seconds * patience }, missing, { signal }),
      );
      work.catch(() => missing.forEach((id) => fixes.delete(id)));
      missing.forEach((id, index) =>
        fixes.set(
          id,
          work.then((outcomes) => outcomes[index]),
        ),
      );
    }
    const outcomes = await Promise.all(ids.map((id) => fixes.get(id) ?? Promise.reject(new Cancelled())));
    if (controller.signal.aborted) throw new Cancelled();
    return outcomes;
  }

  close(): void {
    clearTimeout(this.pause);
    this.revision.controller.abort();
    this.revision.notify();
  }

  private restart(): Revision {
    this.close();
    return (this.revision = new Revision());
  }

  /** A failure concerns this document alone, and is shown in it. */
  private async guarded(revision: Revision, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (error instanceof Cancelled || revision.controller.signal.aborted) return;
      const message = `This file was not fully analysed: ${error instanceof Error ? error.message : String(error)}.`;
      const span = { start: 0, end: 0 };
      const failure: Diagnostic = {
        code: 'not-analysed',
        severity: 'information',
        message,
        span,
        related: [],
        faded: [],
      };
      this.host.showDiagnostics(this.document, [...(revision.report?.diagnostics ?? []), failure]);
    }
  }
}
