import { Budget } from '../server/src/logic/budget';
import { encodingCost } from '../server/src/synthesis/encoding/cost';
import { symbolicTable } from '../server/src/synthesis/encoding/symbolic-table';
import { machineOf } from '../test/support/designs';
import { LspClient } from '../test/support/lsp-client';
import { benchmark, KISS_ANSWERS, PEER_ENCODINGS } from '../test/support/shared';
import { editToDiagnostics, median, medianOf, megabytes, milliseconds, report } from './measure';

async function latency(client) {
  const times = new Map();
  for (const name of Object.keys(KISS_ANSWERS)) {
    const [uri, text] = [`untitled:${name}`, benchmark(`kiss2/${name}.kiss2`)];
    await client.open(uri, text);
    await client.diagnosticsWhen(uri);
    times.set(name, await medianOf(5, (run) => editToDiagnostics(client, uri, `${text}\n# edit ${run}`)));
    await client.notify('didClose', uri);
  }
  report('edit to diagnostics, median over the tables', median([...times.values()]), 'ms');
  report('edit to diagnostics, s298', times.get('s298'), 'ms');
}

async function hoverWhileEncoding(client) {
  const uri = 'untitled:busy';
  await client.open(uri, benchmark('kiss2/scf.kiss2'));
  await client.request('codeLens', uri);
  let running = true;
  const encoding = client.connection
    .sendRequest('fsmLens/propose', { uri, command: 'fsmLens.encodeStates' })
    .finally(() => (running = false));
  const times = [];
  while (running) {
    times.push(await milliseconds(() => client.request('hover', uri, { position: client.at(uri, 'state3') })));
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  await encoding;
  report('hover while scf is encoded, median', median(times), 'ms');
  report('hover while scf is encoded, slowest', Math.max(...times), 'ms');
}

function termsBesideEspresso() {
  let [ours, theirs] = [0, 0];
  for (const [name, { terms }] of Object.entries(PEER_ENCODINGS)) {
    const machine = machineOf(benchmark(`kiss2/${name}.kiss2`));
    ours += encodingCost(
      symbolicTable(machine),
      machine.states.map((state) => terms.codes[state.name]),
      new Budget(),
    ).terms;
    theirs += terms.best;
  }
  report("terms for the peers' codes, ours / Espresso's", `${ours} / ${theirs} = ${(ours / theirs).toFixed(3)}`);
}

export async function run() {
  const client = await LspClient.start({ analysis: { delay: 0 } });
  await latency(client);
  await hoverWhileEncoding(client);
  report('peak memory of the server', megabytes(client.process.pid), 'MB');
  await client.stop();
  termsBesideEspresso();
}
