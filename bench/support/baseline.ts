import { execFileSync } from 'node:child_process';
import { mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFile } from '../../test/support/cli';
import { ROOT } from '../../test/support/designs';

/** The commit that speed is measured against. */
export const BASELINE = 'f5cc17b';

/** Builds that commit in a temporary folder, with today's packages, and gives the path of its command line. */
export function buildBaseline() {
  const folder = scratchFile('baseline');
  const archive = scratchFile('baseline.tar');
  mkdirSync(folder);
  execFileSync('git', ['archive', '--output', archive, BASELINE], { cwd: ROOT });
  execFileSync('tar', ['-xf', archive], { cwd: folder });
  symlinkSync(realpathSync(join(ROOT, 'node_modules')), join(folder, 'node_modules'), 'junction');
  execFileSync(process.execPath, ['scripts/build.mjs'], { cwd: folder });
  return join(folder, 'dist/cli.js');
}
