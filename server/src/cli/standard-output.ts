import { fstatSync } from 'node:fs';
import { writeAll } from '../host/store-bytes';
import { fileRefusal, withFile } from '../host/text-file';
import type { Refusal } from '../model/refusal';

const DESCRIPTOR = 1;
const NAME = 'Standard output';

/** Prints all of a text or fails. Node's own stream takes a short write to a file for a whole one. */
export function print(text: string): void {
  withFile('written', NAME, () => {
    if (fstatSync(DESCRIPTOR).isFile()) writeAll(DESCRIPTOR, Buffer.from(text));
    else process.stdout.write(text);
  });
}

/** Ends the process when a pipe or a device fails, which shows only after `print` has returned. */
export function exitOnFailedOutput(report: (failure: Refusal) => number): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may close the pipe early, and has then had all that it wanted.
    if (error.code !== 'EPIPE') process.exitCode = report(fileRefusal('written', NAME, error));
    process.exit();
  });
}
