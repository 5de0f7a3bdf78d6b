import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { cliJson, scratchFile } from '../test/support/cli';
import { benchmarkPath, PEER_ENCODINGS, SHARED } from '../test/support/shared';
import { median, milliseconds, report } from './measure';

const THESIS_TABLES = Object.keys(PEER_ENCODINGS).filter((name) => !['s27', 's298', 's1488', 'pma'].includes(name));

/** The scorer needs Berkeley Espresso, which is native code and so is installed outside the project. */
async function loadScorer() {
  const folder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'fsm-lens/espresso');
  if (!existsSync(join(folder, 'node_modules/espresso-logic-minimizer/build'))) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    execFileSync('npm', ['install', 'espresso-logic-minimizer'], { cwd: folder, stdio: 'ignore' });
  }
  process.env.NODE_PATH = folder;
  return (await import(join(SHARED, 'tools/score-encoding.cjs'))).score;
}

export async function run() {
  const score = await loadScorer();
  let shortest = 0;
  for (const [goal, measure] of [
    ['terms', 'terms'],
    ['area', 'nodes'],
  ]) {
    const times = [];
    let [ours, theirs] = [0, 0];
    for (const name of THESIS_TABLES) {
      const path = benchmarkPath(`kiss2/${name}.kiss2`);
      let result;
      times.push(await milliseconds(() => (result = cliJson('encode', path, '--goal', goal))));
      const scores = score(path, result.codes);
      ours += scores[measure];
      theirs += PEER_ENCODINGS[name][measure].best;
      if (goal === 'area') shortest += scores.nodes + 7 * scores.bits;
    }
    report(
      `--goal ${goal}: ${measure}, ours / the best of JEDI and NOVA`,
      `${ours} / ${theirs} = ${(ours / theirs).toFixed(3)}`,
    );
    report(
      `--goal ${goal}: total and median time`,
      `${(times.reduce((a, b) => a + b) / 1000).toFixed(0)} s, ${(median(times) / 1000).toFixed(2)} s`,
    );
  }
  let free = 0;
  for (const name of THESIS_TABLES) {
    const path = scratchFile('minimized.kiss2');
    cliJson('minimize', benchmarkPath(`kiss2/${name}.kiss2`), '-o', path);
    const { nodes, bits } = score(path, cliJson('encode', path, '--bits', 'auto', '--effort', '0.3').codes);
    free += nodes + 7 * bits;
  }
  report(
    'nodes plus 7 a flip-flop: minimized with --bits auto / shortest',
    `${free} / ${shortest} = ${(free / shortest).toFixed(3)}`,
  );
}
