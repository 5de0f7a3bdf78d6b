import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { withFile } from './text-file';

/**
 * The files below a folder that `wanted` accepts, in a fixed order. Hidden folders, `node_modules` and links to
 * folders are passed over.
 */
export function* filesBelow(folder: string, wanted: (path: string) => boolean): Generator<string> {
  const entries = withFile('read', folder, () => readdirSync(folder, { withFileTypes: true }));
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    if (entry.isDirectory()) yield* filesBelow(path, wanted);
    else if (wanted(path) && statSync(path, { throwIfNoEntry: false })?.isFile()) yield path;
  }
}
