import { parentPort } from 'node:worker_threads';
import { forgetListing, neighboursOf } from '../host/neighbours';
import { type Library, NO_LIBRARY, UNSEEN_LIBRARY } from '../languages/language';
import { Budget, Cancelled } from '../logic/budget';
import { type TaskContext, TASKS } from './tasks';
import type { TaskInput, TaskRequest, WorkerMessage } from './worker-messages';

let knownDiskVersion = 0;

function send(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

function libraryOf({ file, storage, roots }: TaskInput): Library {
  switch (storage) {
    case 'disk':
      return neighboursOf(file.path, roots);
    case 'virtual':
      return UNSEEN_LIBRARY;
    case 'unsaved':
      return NO_LIBRARY;
  }
}

/** The one place where cancellation, and any fault of a task, is caught. */
async function run(request: TaskRequest): Promise<void> {
  const { name, argument, file, settings, seconds, cancelled, diskVersion } = request;
  if (diskVersion !== knownDiskVersion) forgetListing();
  knownDiskVersion = diskVersion;
  const context: TaskContext = {
    file,
    environment: {
      settings,
      library: libraryOf(request),
      budget: new Budget(seconds, () => Atomics.load(cancelled, 0) !== 0),
    },
    progress: (message, fraction) => send({ kind: 'progress', message, fraction }),
    publish: (report) => send({ kind: 'report', report }),
  };
  try {
    send({ kind: 'result', result: await TASKS[name](context, argument as never) });
  } catch (error) {
    if (error instanceof Cancelled) send({ kind: 'cancelled' });
    else send({ kind: 'failed', message: error instanceof Error ? error.message : String(error) });
  }
}

parentPort?.on('message', (request: TaskRequest) => void run(request));
