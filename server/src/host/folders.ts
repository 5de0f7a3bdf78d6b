/** Walks folders. Hidden entries, `node_modules`, links to folders and all that Git ignores are passed over. */
import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { IgnoreRules } from './git-ignore';
import { withFile } from './text-file';

type Wanted = (name: string) => boolean;

interface Contents {
  /** The folders and the wanted files, by name. */
  readonly entries: readonly Dirent[];
  /** How many entries there are in all. */
  readonly size: number;
  readonly rules: IgnoreRules;
}

function contentsOf(folder: string, inherited: IgnoreRules, wanted: Wanted): Contents {
  const all = readdirSync(folder, { withFileTypes: true });
  const rules = inherited.inside(
    folder,
    all.map(({ name }) => name),
  );
  const entries = all
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .filter((entry) => entry.isDirectory() || wanted(entry.name))
    .filter((entry) => !rules.ignores(join(folder, entry.name), entry.isDirectory()));
  return { entries: entries.sort((a, b) => (a.name < b.name ? -1 : 1)), size: all.length, rules };
}

/** The wanted files below a folder, in a fixed order. The folder itself may be an ignored one. */
export function* filesBelow(
  folder: string,
  wanted: Wanted,
  inherited = IgnoreRules.above(resolve(folder)),
): Generator<string> {
  const { entries, rules } = withFile('read', folder, () => contentsOf(resolve(folder), inherited, wanted));
  for (const entry of entries) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) yield* filesBelow(path, wanted, rules);
    else if (entry.isFile() || statSync(path, { throwIfNoEntry: false })?.isFile()) yield path;
  }
}

export interface Listing {
  readonly files: readonly string[];
  /** The folders that were looked into. */
  readonly folders: ReadonlySet<string>;
  /** Whether there may be more files, since the walk gave up. */
  readonly isCutShort: boolean;
}

/** Lists an absolute folder level by level, until it has seen `maxEntries`. Unreadable folders are passed over. */
export function listFolder(root: string, wanted: Wanted, maxEntries: number): Listing {
  const files: string[] = [];
  const folders = new Set<string>();
  const waiting = [{ folder: root, inherited: IgnoreRules.above(root) }];
  let seen = 0;
  for (const { folder, inherited } of waiting) {
    if (seen >= maxEntries) return { files, folders, isCutShort: true };
    folders.add(folder);
    try {
      const { entries, size, rules } = contentsOf(folder, inherited, wanted);
      seen += size;
      for (const entry of entries) {
        const path = join(folder, entry.name);
        if (entry.isDirectory()) waiting.push({ folder: path, inherited: rules });
        else files.push(path);
      }
    } catch {
      continue;
    }
  }
  return { files, folders, isCutShort: false };
}
