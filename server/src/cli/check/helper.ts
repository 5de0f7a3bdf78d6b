import { join } from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { CheckJob, FileResult } from './checker';
import type { FileQueue } from './file-queue';

export interface HelperData {
  readonly job: CheckJob;
  readonly queue: FileQueue;
  readonly port: MessagePort;
}

export interface HelperResult {
  readonly file: number;
  readonly result: FileResult;
}

/** The stack is that of the main thread, so that what is nested too deeply does not depend on who takes the file. */
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 400, maxYoungGenerationSizeMb: 48, stackSizeMb: 1.15 };

/** A thread that takes files from the queue beside the main one. */
export class Helper {
  /** Resolves when the thread has ended, however that came about. */
  readonly ended: Promise<void>;
  private readonly worker: Worker;
  private readonly port: MessagePort;

  constructor(
    job: CheckJob,
    queue: FileQueue,
    private readonly receive: (result: HelperResult) => void,
  ) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1.on('message', receive);
    this.worker = new Worker(join(__dirname, 'check-worker.js'), {
      workerData: { job, queue, port: port2 } satisfies HelperData,
      transferList: [port2],
      resourceLimits: RESOURCE_LIMITS,
    });
    // The main thread takes over a file that a helper failed on, and reports the fault if it meets it too.
    this.worker.on('error', () => undefined);
    this.ended = new Promise((resolve) => this.worker.on('exit', () => resolve()));
  }

  /** Takes the results so far, without waiting for the event loop. */
  collect(): void {
    for (let entry = receiveMessageOnPort(this.port); entry; entry = receiveMessageOnPort(this.port)) {
      this.receive(entry.message as HelperResult);
    }
  }

  stop(): void {
    this.collect();
    this.port.close();
    void this.worker.terminate();
  }
}
