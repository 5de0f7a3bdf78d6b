import { existsSync, readdirSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { attempt } from '../features/rewrite/checked-rewrite';
import type { Library } from '../languages/language';
import { lazy } from '../logic/collections';
import { foldersAround, isSamePath } from './paths';
import { PROJECT_FILE } from './project-file';
import { namedFile } from './named-file';
import { readTextFile } from './text-file';

/** The search for neighbours gives up after this many folder entries, so that a file in a huge tree still opens. */
const MAX_ENTRIES = 50_000;
const LISTING_LIFETIME_MS = 2000;

interface Summary {
  readonly modified: number;
  readonly declares: ReadonlySet<string>;
  readonly uses: ReadonlySet<string>;
}

const summaries = new Map<string, Summary>();
let listing: { root: string; made: number; files: Map<string, Summary> } | undefined;

function textOf(path: string): string | undefined {
  const file = attempt(() => readTextFile(path));
  return 'text' in file ? file.text : undefined;
}

function summarize(path: string): Summary {
  const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const known = summaries.get(path);
  if (known?.modified === modified) return known;
  const code = (textOf(path) ?? '').replace(/--.*/g, '').toLowerCase();
  const names = (pattern: RegExp): Set<string> =>
    new Set([...code.matchAll(pattern)].map((match) => ` ${match[1]}`.slice(1)));
  const summary = {
    modified,
    declares: names(/\b(?:package|entity|context)\s+(\w+)\s+is\b/g),
    uses: names(/\b\w+\.(\w+)\.\w/g),
  };
  summaries.set(path, summary);
  return summary;
}

/** The VHDL files below a folder, nearest first. Folders that cannot be read are passed over. */
function listVhdl(root: string): Map<string, Summary> {
  if (listing?.root === root && Date.now() - listing.made < LISTING_LIFETIME_MS) return listing.files;
  const files = new Map<string, Summary>();
  const folders = [root];
  let entries = 0;
  for (const folder of folders) {
    try {
      for (const entry of entries < MAX_ENTRIES ? readdirSync(folder, { withFileTypes: true }) : []) {
        entries++;
        const path = join(folder, entry.name);
        if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
        if (entry.isDirectory()) folders.push(path);
        else if (/\.vhdl?$/i.test(entry.name)) files.set(path, summarize(path));
      }
    } catch {
      continue;
    }
  }
  listing = { root, made: Date.now(), files };
  return files;
}

/** Makes the next search look at the disk again. */
export function forgetListing(): void {
  listing = undefined;
}

/** The top of the repository or project around a file; or else the folder above its own, unless that holds anything. */
function projectRoot(path: string): string {
  const own = dirname(path);
  const isCommon = (folder: string): boolean =>
    [tmpdir(), homedir(), dirname(homedir()), dirname(folder)].some((common) => isSamePath(common, folder));
  for (let folder = own; !isCommon(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, '.git')) || existsSync(join(folder, PROJECT_FILE))) return folder;
  }
  return isCommon(own) || isCommon(dirname(own)) ? own : dirname(own);
}

/**
 * The saved files around a VHDL file, within the given roots if it lies in one. Where several declare one unit, the
 * nearest counts. If two are equally near and differ, the unit stays unknown.
 */
export function neighboursOf(file: string, roots: readonly string[] = []): Library {
  const path = resolve(file);
  const others = lazy(() => {
    // The widest view is the safe one, since a file anywhere in it may use a package of this one.
    const [outermost] = foldersAround(path, [projectRoot(path), ...roots]);
    return [...listVhdl(outermost)].filter(([other]) => !isSamePath(other, path));
  });
  const distance = (other: string): number => {
    const steps = relative(dirname(path), dirname(other))
      .split(sep)
      .filter((step) => step !== '');
    return steps.length + 100 * steps.filter((step) => step === '..').length;
  };
  return {
    declaring(unit) {
      const paths = others()
        .filter(([, { declares }]) => declares.has(unit))
        .map(([other]) => other);
      const nearest = Math.min(...paths.map(distance));
      const texts = new Set(paths.filter((other) => distance(other) === nearest).map(textOf));
      return texts.size === 1 ? [...texts][0] : undefined;
    },
    named: (name, from = path) => namedFile(name, from),
    isUsed: (unit) => others().some(([, { uses, declares }]) => uses.has(unit) && !declares.has(unit)),
  };
}
