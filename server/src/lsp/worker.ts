import { parentPort } from 'node:worker_threads';
import { forgetListing, neighboursOf } from '../host/neighbours';
import { Budget, Cancelled } from '../logic/budget';
import { type TaskContext, TASKS } from './tasks';
import type { TaskRequest, WorkerMessage } from './worker-messages';

let knownDiskVersion = 0;

function send(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

/** The one place where cancellation, and any fault of a task, is caught. */
async function run({
  name,
  argument,
  file,
  settings,
  seconds,
  cancelled,
  roots,
  diskVersion,
}: TaskRequest): Promise<void> {
  if (diskVersion !== knownDiskVersion) forgetListing();
  knownDiskVersion = diskVersion;
  const context: TaskContext = {
    file,
    environment: {
      settings,
      library: roots && neighboursOf(file.path, roots),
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
