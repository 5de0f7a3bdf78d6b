import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';

export const IGNORE_FILE = '.gitignore';

/** The patterns of one file, which are relative to its folder. */
interface Layer {
  readonly folder: string;
  readonly patterns: Ignore;
}

function readLayer(folder: string): Layer[] {
  try {
    const text = readFileSync(join(folder, IGNORE_FILE), 'utf8');
    const options = { ignorecase: process.platform !== 'linux', allowRelativePaths: true };
    return [{ folder: folder.endsWith(sep) ? folder : folder + sep, patterns: ignore(options).add(text) }];
  } catch {
    return [];
  }
}

function verdictOf({ folder, patterns }: Layer, path: string, isFolder: boolean): ReturnType<Ignore['test']> {
  return patterns.test(path.slice(folder.length).replaceAll(sep, '/') + (isFolder ? '/' : ''));
}

/** The `.gitignore` files that apply in one folder. All paths are absolute. */
export class IgnoreRules {
  /** The layers are innermost first, which is the order in which they count. */
  private constructor(private readonly layers: readonly Layer[]) {}

  /** The rules that a folder inherits from those above it in its repository. */
  static above(folder: string): IgnoreRules {
    const layers: Layer[] = [];
    for (let outer = folder; !existsSync(join(outer, '.git'));) {
      if (outer === dirname(outer)) return new IgnoreRules([]);
      outer = dirname(outer);
      layers.push(...readLayer(outer));
    }
    return new IgnoreRules(layers);
  }

  /**
   * The rules inside a folder whose entries have the given names. A layer that ignores the folder itself has been
   * overruled, by an inner layer or by a user who named the folder, and is dropped, since it would ignore all within.
   */
  inside(folder: string, names: readonly string[]): IgnoreRules {
    const isRepository = names.includes('.git');
    const inherited = isRepository ? [] : this.layers.filter((layer) => !verdictOf(layer, folder, true).ignored);
    return new IgnoreRules(names.includes(IGNORE_FILE) ? [...readLayer(folder), ...inherited] : inherited);
  }

  ignores(path: string, isFolder: boolean): boolean {
    for (const layer of this.layers) {
      const { ignored, unignored } = verdictOf(layer, path, isFolder);
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}
