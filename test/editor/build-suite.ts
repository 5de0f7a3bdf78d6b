import { join } from 'node:path';
import { build } from 'esbuild';
import { ROOT } from '../support/designs';

/** Compiles the suite that runs inside the extension host. */
export async function buildSuite() {
  const module = join(ROOT, 'out/host-suite.js');
  await build({ entryPoints: [join(__dirname, 'host-suite.ts')], outfile: module, format: 'cjs', platform: 'node' });
  return { root: ROOT, module };
}
