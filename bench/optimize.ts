import { circuitFacts } from '../server/src/analysis/circuit/facts';
import { Budget } from '../server/src/logic/budget';
import { cliJson, scratchFile } from '../test/support/cli';
import { circuitOf } from '../test/support/designs';
import { benchmark, benchmarkPath, OPTIMIZED_CIRCUITS } from '../test/support/shared';
import { abc } from '../test/support/tools';
import { milliseconds, report } from './measure';

function afterAbc(path) {
  const log = abc(`read_blif ${path}; strash; dc2; dc2; scorr; dc2; dc2; scorr; dc2; print_stats`);
  return /lat = *(\d+) +and = *(\d+)/.exec(log).slice(1).map(Number);
}

async function optimize(file) {
  const path = scratchFile('optimized.blif');
  let result;
  const time = await milliseconds(() => (result = cliJson('optimize', benchmarkPath(file), '-o', path)));
  report(
    `${file}: literals before and after, latches`,
    `${result.literalsBefore}, ${result.literals}, ${result.latches} in ${(time / 1000).toFixed(1)} s`,
  );
  return { ...result, path };
}

export async function run() {
  let totals = [0, 0, 0, 0, 0];
  const times = { relation: 0, range: 0 };
  for (const file of OPTIMIZED_CIRCUITS.map((name) => `netlists/${name}.blif`)) {
    const { literals, latches, path } = await optimize(file);
    const figures = [...afterAbc(path), ...afterAbc(benchmarkPath(file)), literals + 7 * latches];
    totals = totals.map((total, at) => total + figures[at]);
  }
  for (const name of [...OPTIMIZED_CIRCUITS, 'sbc', 's420.1']) {
    const circuit = circuitOf(benchmark(`netlists/${name}.blif`));
    for (const image of Object.keys(times))
      times[image] += await milliseconds(() => circuitFacts(circuit, new Budget(), image).reachability());
  }
  for (const file of ['netlists/s27.blif', 'kiss2/planet.kiss2', 'kiss2/sse.kiss2']) await optimize(file);
  const [latches, nodes, peerLatches, peerNodes, size] = totals;
  report(
    "AND nodes after ABC's script, ours / the original",
    `${nodes} / ${peerNodes} = ${(nodes / peerNodes).toFixed(3)}`,
  );
  report("latches after ABC's script, ours / the original", `${latches} / ${peerLatches}`);
  report('factored literals plus 7 a latch', `${size}`);
  report('reachability, range / relation', `${Math.round(times.range)} / ${Math.round(times.relation)}`, 'ms');
}
