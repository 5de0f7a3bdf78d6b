import type { Report } from '../features/document/report';
import type { Dependency } from '../host/recording-library';
import type { Refused } from '../model/refusal';

/** All that belongs to one version of the text. An edit aborts it and starts a new one. */
export class Revision {
  readonly controller = new AbortController();
  readonly fixes = new Map<string, Promise<string | Refused>>();
  report?: Report;
  /** The factor on the time budget. */
  patience = 1;
  analysis: 'waiting' | 'running' | 'ended' = 'waiting';
  /** What its analysis took from other files, and the version of the project for which that is known to hold. */
  dependencies: readonly Dependency[] = [];
  projectVersion = 0;
  private listeners: (() => void)[] = [];

  constructor(readonly number: number) {}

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
