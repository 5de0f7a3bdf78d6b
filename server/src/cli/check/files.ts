/** Checks many files on several cores. The results do not depend on which thread took which file. */
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { range, sum } from '../../logic/collections';
import { FileProgress } from '../progress';
import { type CheckJob, fileChecker, type FileResult } from './checker';
import { largestFirst, takeFiles } from './file-queue';
import { Helper, type HelperResult } from './helper';

/** A thread costs start-up time and must warm up by itself, which pays only for this much text. */
const BYTES_PER_THREAD = 200_000;
/** Each thread has its own caches, and these many stay within 1 GB. */
const MAX_THREADS = 3;

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

/**
 * V8 optimizes on a core of its own, and with every core busy that costs more than it gains for code that is only warm.
 * Later versions of V8 have no such flag.
 */
function optimizeOnlyHotCode(): void {
  if (/^(10\.|11\.[0-3]\.)/.test(process.versions.v8)) setFlagsFromString('--interrupt-budget=1000000');
}

/** The result for each file of a job, in their order. */
export async function checkFiles(job: CheckJob): Promise<FileResult[]> {
  const { files } = job;
  const sizes = files.map(sizeOf);
  const queue = largestFirst(sizes);
  const results = new Map<number, FileResult>();
  const progress = new FileProgress(files.length);
  const all = new EventTarget();
  const receive = ({ file, result }: HelperResult): void => {
    results.set(file, result);
    progress.show(results.size);
    if (results.size === files.length) all.dispatchEvent(new Event('done'));
  };

  const threads = Math.min(
    availableParallelism(),
    MAX_THREADS,
    files.length,
    Math.floor(sum(sizes) / BYTES_PER_THREAD),
  );
  if (threads >= availableParallelism()) optimizeOnlyHotCode();
  const helpers = range(Math.max(0, threads - 1)).map(() => new Helper(job, queue, receive));
  const check = fileChecker(job);
  try {
    for (const file of takeFiles(queue)) {
      progress.show(results.size, files[file]);
      receive({ file, result: check(file) });
      for (const helper of helpers) helper.collect();
    }
    if (results.size < files.length) {
      const done = new Promise((resolve) => all.addEventListener('done', resolve));
      await Promise.race([done, Promise.all(helpers.map(({ ended }) => ended))]);
    }
  } finally {
    for (const helper of helpers) helper.stop();
    progress.end();
  }
  return files.map((_, file) => results.get(file) ?? check(file));
}
