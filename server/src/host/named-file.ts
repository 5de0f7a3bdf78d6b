import { realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { readTextFile, type TextFile } from './text-file';

/** The file that another one names, looked for from that one's folder. A device or a pipe could block, and is not read. */
export function namedFile(name: string, from: string): TextFile | undefined {
  try {
    const path = realpathSync(resolve(dirname(from), name));
    return statSync(path).isFile() ? readTextFile(path) : undefined;
  } catch {
    return undefined;
  }
}
