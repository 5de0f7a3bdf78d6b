import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { matchCircuits } from '../server/src/features/comparison/matching';
import { Budget, withinBudget } from '../server/src/logic/budget';
import { cli, SCRATCH, scratchFile } from '../test/support/cli';
import { circuitOf } from '../test/support/designs';
import { agreeUnder, disguised, rowsOf, toPla } from '../test/support/functions';
import { benchmark, benchmarkPath } from '../test/support/shared';
import { median, milliseconds, report } from './measure';

/** ABC's `bm` permutes and does not invert, so both tools get a copy that is only shuffled. */
async function besideAbc(rows, inputs, outputs) {
  const ones = rows.filter(({ value }) => value === 1);
  const turned = ones.map((row) => ({ ...row, cube: [...row.cube].reverse().join('') }));
  const paths = [ones, turned].map((table, side) =>
    scratchFile(`side${side}.pla`, toPla(table, inputs, outputs).replace('.type fr', '.type f').replaceAll('~', '0')),
  );
  const ours = await milliseconds(() =>
    assert.equal(cli('match', ...paths, '--no-inversion', '--free-outputs').status, 0),
  );
  const start = performance.now();
  const { stdout } = spawnSync('berkeley-abc', ['-c', `bm -P ${paths.join(' ')}`], {
    cwd: SCRATCH,
    encoding: 'utf8',
    timeout: 10_000,
  });
  return /Circuits are equivalent/i.test(stdout) ? [[ours, performance.now() - start]] : [];
}

export async function run() {
  const functions = readdirSync(benchmarkPath('functions')).map((name) => {
    const circuit = circuitOf(benchmark(`functions/${name}`), name);
    return {
      name,
      rows: rowsOf(circuit),
      inputs: circuit.inputs.length,
      outputs: circuit.outputs.length,
      isOpen: circuit.dontCares?.length > 0,
    };
  });
  for (const share of [0, 0.1, 0.2, 0.3]) {
    const times = [];
    for (const { name, rows, inputs, outputs } of functions) {
      const tables = disguised(rows, inputs, share, Number(process.env.FC_SEED ?? 1));
      const [first, second] = tables.map((table) => circuitOf(toPla(table, inputs, outputs), 'a.pla'));
      let matching;
      times.push(
        await milliseconds(() => (matching = withinBudget(() => matchCircuits(first, second, {}, new Budget(12))))),
      );
      if (matching) assert.ok(agreeUnder(...tables, matching.mappings[0]), name);
      else report(`${name} was not matched in`, 12, 's');
    }
    const slowest = times.indexOf(Math.max(...times));
    report(
      `${100 * share}% don't cares: median, and slowest (${functions[slowest].name})`,
      `${Math.round(median(times))}, ${Math.round(times[slowest])}`,
      'ms',
    );
  }
  const pairs = [];
  for (const { rows, inputs, outputs } of functions.filter(({ isOpen }) => !isOpen))
    pairs.push(...(await besideAbc(rows, inputs, outputs)));
  const [ours, theirs] = [0, 1].map((side) => pairs.reduce((total, pair) => total + pair[side], 0) / 1000);
  report(
    `${pairs.length} full functions that ABC's bm matches, ours / its time`,
    `${ours.toFixed(1)} s / ${theirs.toFixed(1)} s = ${(ours / theirs).toFixed(1)}`,
  );
}
