/** Starts the bundled engine from V8's code cache, which spares each process and thread most of its compiling. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type { ENTRIES } from './engine';

const BUNDLE = join(__dirname, 'engine.js');
const CACHE = join(__dirname, 'engine.cache');

type ModuleWrapper = (module: { exports: unknown }, load: NodeJS.Require, folder: string) => void;

/** V8 passes over a cache from another version of itself, and then compiles as usual. */
function readCache(): Buffer | undefined {
  try {
    return readFileSync(CACHE);
  } catch {
    return undefined;
  }
}

/** Returns the function by which the build stores all that has been compiled so far. */
export function launch(entry: keyof typeof ENTRIES): () => void {
  // The build makes sure that the bundle is ASCII, which needs no decoding.
  const source = `(function (module, require, __dirname) {${readFileSync(BUNDLE, 'latin1')}\n})`;
  const script = new Script(source, { filename: BUNDLE, cachedData: readCache() });
  const engine = { exports: {} as { ENTRIES: typeof ENTRIES } };
  (script.runInThisContext() as ModuleWrapper)(engine, require, __dirname);
  void engine.exports.ENTRIES[entry]();
  return () => writeFileSync(CACHE, script.createCachedData());
}
