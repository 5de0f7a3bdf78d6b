import type { SourceFile } from '../features/document/inspection';
import type { Report } from '../features/document/report';
import type { Settings } from '../features/document/settings';
import type { TaskName } from './tasks';

/** What a task works on. */
export interface TaskInput {
  readonly file: SourceFile;
  readonly settings: Settings;
  readonly seconds: number;
  /** Where the file is kept, which decides what can be known about the files around it. */
  readonly storage: 'disk' | 'virtual' | 'unsaved';
  /** The workspace's folders, in which a file on disk may have neighbours. */
  readonly roots: readonly string[];
  /** Changes whenever a file on disk does. */
  readonly diskVersion: number;
}

export interface TaskRequest extends TaskInput {
  readonly name: TaskName;
  readonly argument: unknown;
  /** Shared memory. The server sets its one word to cancel the task, since a busy worker reads no messages. */
  readonly cancelled: Int32Array;
}

export type WorkerMessage =
  | { readonly kind: 'progress'; readonly message: string; readonly fraction: number }
  | { readonly kind: 'report'; readonly report: Partial<Report> }
  | { readonly kind: 'result'; readonly result: unknown }
  | { readonly kind: 'cancelled' }
  | { readonly kind: 'failed'; readonly message: string };
