import { CLI } from '../test/support/cli';
import { LspClient } from '../test/support/lsp-client';
import { benchmark, benchmarkPath, NETLIST_ANSWERS } from '../test/support/shared';
import { megabytes, milliseconds, report, timeProcess } from './measure';

const analyze = (runs, name, ...options) =>
  timeProcess(runs, process.execPath, CLI, 'analyze', benchmarkPath(`netlists/${name}.blif`), '--json', ...options);

async function besideAbc() {
  for (const name of ['sbc', 's420.1', 'mm30a', 'dsip']) {
    const ours = await analyze(3, name, '--only', 'reachability');
    const script = `read_blif ${benchmarkPath(`netlists/${name}.blif`)}; strash; reach -y -v -F 1000000 -B 10000000`;
    const theirs = await timeProcess(1, 'timeout', '25', 'berkeley-abc', '-c', script);
    const { reachableStates } = JSON.parse(ours.output).circuits[0];
    const times = `${Math.round(ours.milliseconds)} / ${Math.round(theirs.milliseconds)} ms = ${(ours.milliseconds / theirs.milliseconds).toFixed(2)}`;
    report(`reachability of ${name}, ours / ABC's (stopped at 25 s)`, `${times}, ${Number(reachableStates)} states`);
  }
}

async function fullReports() {
  for (const name of Object.keys(NETLIST_ANSWERS)) {
    const { milliseconds: time, output } = await analyze(1, name);
    report(`full report of ${name}${JSON.parse(output).circuits[0].complete ? '' : ' (incomplete)'}`, time, 'ms');
  }
}

async function pastTheBudget() {
  for (const name of ['s1423', 's5378', 's38417']) {
    const client = await LspClient.start();
    const uri = `untitled:${name}`;
    await client.open(uri, benchmark(`netlists/${name}.blif`), 'blif');
    let [titles, slowest] = [[], 0];
    const lenses = async () => (titles = (await client.request('codeLens', uri)).map(({ command }) => command.title));
    const first = await milliseconds(lenses);
    const rest = await milliseconds(async () => {
      while (titles[0].includes('analysing')) {
        await new Promise((resolve) => setTimeout(resolve, 100));
        slowest = Math.max(slowest, await milliseconds(lenses));
      }
    });
    report(
      `${name}: first lens, last lens, slowest answer`,
      [first, first + rest, slowest].map(Math.round).join(', '),
      'ms',
    );
    report(`${name}: peak memory`, megabytes(client.process.pid), `MB; ${titles.join(' | ')}`);
    await client.stop();
  }
}

export async function run() {
  await besideAbc();
  await fullReports();
  await pastTheBudget();
}
