import { Worker } from 'node:worker_threads';
import type { Progress } from '../features/rewrite/proposal';
import type { Report } from '../features/document/report';
import { Cancelled } from '../logic/budget';
import type { TaskArgument, TaskName, TaskResult } from './tasks';
import type { TaskInput, TaskRequest, WorkerMessage } from './worker-messages';

export interface TaskHooks {
  readonly signal?: AbortSignal;
  readonly progress?: Progress;
  readonly publish?: (part: Partial<Report>) => void;
}

interface Job extends TaskHooks {
  readonly request: TaskRequest;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: Error) => void;
}

interface Slot {
  readonly worker: Worker;
  job?: Job;
  timer?: NodeJS.Timeout;
}

/** Long tasks may take all workers but one, which is left for syntax checks. */
const MAX_WORKERS = 3;
/** A task that comes while a worker is winding down waits this long for it, as its parse cache is warm. */
const SPAWN_DELAY_MS = 60;
const IDLE_MS = 10_000;
/** How long a worker may go on after its task was cancelled or ran out of time, before it is replaced. */
const GRACE_MS = 10_000;
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 700, maxYoungGenerationSizeMb: 24, stackSizeMb: 16 };

/** Runs tasks in worker threads, so that the server's own thread is always free to answer. */
export class WorkerPool {
  private slots: Slot[] = [];
  private queue: Job[] = [];
  private spawnTimer?: NodeJS.Timeout;
  private isDisposed = false;

  constructor(private readonly script: string) {}

  /** Rejects with `Cancelled` if the signal stops the task before it has a result. */
  run<Name extends TaskName>(
    name: Name,
    input: TaskInput,
    argument: TaskArgument<Name>,
    hooks: TaskHooks = {},
  ): Promise<TaskResult<Name>> {
    return new Promise((resolve, reject) => {
      if (this.isDisposed || hooks.signal?.aborted) throw new Cancelled();
      const request = { ...input, name, argument, cancelled: new Int32Array(new SharedArrayBuffer(4)) };
      const job: Job = { ...hooks, request, resolve: resolve as Job['resolve'], reject };
      hooks.signal?.addEventListener('abort', () => this.cancel(job), { once: true });
      this.queue.push(job);
      this.dispatch(this.slots.length === 0);
    });
  }

  /** Starts the first worker ahead of its first task. */
  warmUp(): void {
    if (this.slots.length === 0) this.spawn();
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.spawnTimer);
    for (const job of this.queue.splice(0)) job.reject(new Cancelled());
    for (const slot of this.slots) this.retire(slot, new Cancelled());
  }

  private cancel(job: Job): void {
    Atomics.store(job.request.cancelled, 0, 1);
    const slot = this.slots.find((candidate) => candidate.job === job);
    if (slot) this.retireAfter(slot, GRACE_MS, new Cancelled());
    else {
      this.queue = this.queue.filter((waiting) => waiting !== job);
      job.reject(new Cancelled());
    }
  }

  private dispatch(maySpawn: boolean): void {
    const isLong = (job?: Job): boolean => job !== undefined && job.request.name !== 'syntax';
    for (;;) {
      const roomForLong = this.slots.filter(({ job }) => isLong(job)).length < MAX_WORKERS - 1;
      const job = this.queue.find((waiting) => roomForLong || !isLong(waiting));
      const canGrow = this.slots.length < MAX_WORKERS;
      const slot = job && (this.slots.find((idle) => !idle.job) ?? (maySpawn && canGrow ? this.spawn() : undefined));
      if (!job || !slot) {
        clearTimeout(this.spawnTimer);
        if (job && canGrow) this.spawnTimer = setTimeout(() => this.dispatch(true), SPAWN_DELAY_MS);
        return;
      }
      this.queue.splice(this.queue.indexOf(job), 1);
      slot.job = job;
      this.retireAfter(
        slot,
        job.request.seconds * 1000 * (Array.isArray(job.request.argument) ? job.request.argument.length : 1) + GRACE_MS,
        new Error('the time budget ran out'),
      );
      slot.worker.postMessage(job.request);
    }
  }

  private spawn(): Slot {
    const slot: Slot = { worker: new Worker(this.script, { resourceLimits: RESOURCE_LIMITS }) };
    slot.worker.on('message', (message: WorkerMessage) => this.receive(slot, message));
    slot.worker.on('error', (error: NodeJS.ErrnoException) => {
      this.retire(slot, error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? new Error('the memory budget ran out') : error);
    });
    slot.worker.on('exit', () => this.retire(slot, new Error('its worker stopped')));
    this.slots.push(slot);
    return slot;
  }

  private receive(slot: Slot, message: WorkerMessage): void {
    const { job } = slot;
    if (!job) return;
    if (message.kind === 'progress') return job.progress?.(message.message, message.fraction);
    if (message.kind === 'report') return job.publish?.(message.report);
    slot.job = undefined;
    clearTimeout(slot.timer);
    if (slot !== this.slots[0]) this.retireAfter(slot, IDLE_MS, new Cancelled());
    if (message.kind === 'result') job.resolve(message.result);
    else job.reject(message.kind === 'failed' ? new Error(message.message) : new Cancelled());
    this.dispatch(false);
  }

  private retireAfter(slot: Slot, milliseconds: number, reason: Error): void {
    clearTimeout(slot.timer);
    slot.timer = setTimeout(() => this.retire(slot, reason), Math.min(milliseconds, 2 ** 31 - 1));
  }

  private retire(slot: Slot, reason: Error): void {
    if (!this.slots.includes(slot)) return;
    this.slots = this.slots.filter((other) => other !== slot);
    clearTimeout(slot.timer);
    slot.job?.reject(reason);
    slot.job = undefined;
    void slot.worker.terminate();
    this.dispatch(true);
  }
}
