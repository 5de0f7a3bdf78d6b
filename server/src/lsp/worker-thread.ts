import { Worker } from 'node:worker_threads';
import type { Notice, TaskRequest, WorkerMessage } from './worker-messages';

const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 700, maxYoungGenerationSizeMb: 48, stackSizeMb: 16 };
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** One worker, with the notices that it has yet to hear and the alarm that ends it. */
export class WorkerThread {
  /** Whether it has loaded its code. */
  isReady = false;
  private readonly worker: Worker;
  private readonly unheard: Map<string, Notice>;
  private alarm?: NodeJS.Timeout;

  constructor(
    script: string,
    standing: ReadonlyMap<string, Notice>,
    receive: (message: WorkerMessage) => void,
    private readonly stopped: (reason: Error) => void,
  ) {
    this.unheard = new Map(standing);
    this.worker = new Worker(script, { resourceLimits: RESOURCE_LIMITS });
    this.worker.on('message', receive);
    this.worker.on('error', (error: NodeJS.ErrnoException) => {
      stopped(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? new Error('the memory budget ran out') : error);
    });
    this.worker.on('exit', () => stopped(new Error('its worker stopped')));
  }

  /** Holds a notice back until the next task. A later one on the same subject takes its place. */
  defer(subject: string, notice: Notice): void {
    this.unheard.set(subject, notice);
  }

  /** Sends all that was held back, and then the message. */
  post(message: TaskRequest | Notice): void {
    for (const notice of this.unheard.values()) this.worker.postMessage(notice);
    this.unheard.clear();
    this.worker.postMessage(message);
  }

  /** The reason is made only if it is needed, since an error takes long to make. */
  stopAfter(milliseconds: number, reason: () => Error): void {
    this.keepAlive();
    this.alarm = setTimeout(() => this.stopped(reason()), Math.min(milliseconds, LONGEST_TIMER_MS));
  }

  keepAlive(): void {
    clearTimeout(this.alarm);
  }

  terminate(): void {
    this.keepAlive();
    void this.worker.terminate();
  }
}
