/** The entry point of a thread that helps `check`. */
import { workerData } from 'node:worker_threads';
import { fileChecker } from './checker';
import { takeFiles } from './file-queue';
import type { HelperData, HelperResult } from './helper';

const { job, queue, port } = workerData as HelperData;
const check = fileChecker(job);
for (const file of takeFiles(queue)) port.postMessage({ file, result: check(file) } satisfies HelperResult);
