/** The entry point of a worker thread of the server. */
import { parentPort } from 'node:worker_threads';
import { TaskRunner } from './task-runner';
import type { Notice, TaskRequest, WorkerMessage } from './worker-messages';

function send(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

const runner = new TaskRunner(send);
parentPort?.on('message', (message: TaskRequest | Notice) => {
  if (message.kind === 'task') void runner.run(message);
  else runner.hear(message);
});
send({ kind: 'ready' });
