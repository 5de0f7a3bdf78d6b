import assert from 'node:assert/strict';
import { once } from 'node:events';
import { ErrorCodes, LSPErrorCodes } from 'vscode-languageserver-protocol/node';
import { fixture } from '../support/designs';
import { clientsForEachTest } from '../support/lsp-client';

const TRAP = '- a b 0\n- b b 1\n';

async function exitCodeAfter(client, action) {
  const exited = once(client.process, 'exit');
  await action();
  return (await exited)[0];
}

const exit = (client) => exitCodeAfter(client, () => client.connection.sendNotification('exit'));

describe("the language server's lifecycle", () => {
  const { launch, start } = clientsForEachTest();

  it('refuses requests and drops notifications before initialize', async () => {
    const client = launch();
    const notInitialized = { code: ErrorCodes.ServerNotInitialized };
    await client.open('untitled:early', TRAP);
    await assert.rejects(client.request('codeLens', 'untitled:early'), notInitialized);
    await assert.rejects(client.connection.sendRequest('shutdown'), notInitialized);
    await client.initialize();
    assert.deepEqual(await client.request('codeLens', 'untitled:early'), []);
  });

  it('is initialized once, though a failed attempt may be repeated', async () => {
    const client = launch();
    await assert.rejects(client.connection.sendRequest('initialize'));
    await client.initialize();
    await assert.rejects(client.initialize(), { code: ErrorCodes.InvalidRequest });
  });

  it('refuses every request after shutdown, and drops notifications', async () => {
    const client = await start();
    assert.equal(await client.connection.sendRequest('shutdown'), null);
    await client.open('untitled:late', TRAP);
    for (const method of ['textDocument/codeLens', 'fsmLens/diagram', 'initialize', 'shutdown', 'unknown']) {
      await assert.rejects(client.connection.sendRequest(method, {}), { code: ErrorCodes.InvalidRequest });
    }
    assert.deepEqual([client.requests, client.diagnostics.size], [[], 0]);
  });

  it('answers the requests that are under way at shutdown', async () => {
    const client = await start({ analysis: { delay: 1_000_000 }, encoding: { effort: 1000 } });
    const uri = 'untitled:busy';
    await client.open(uri, fixture('vending.kiss2'));
    await client.change(uri, fixture('vending.kiss2'));
    const lenses = client.request('codeLens', uri);
    const search = client.connection.sendRequest('fsmLens/propose', { uri, command: 'fsmLens.encodeStates' });
    const cancelled = assert.rejects(search, { code: LSPErrorCodes.RequestCancelled });
    await client.connection.sendRequest('shutdown');
    assert.deepEqual(await lenses, []);
    await cancelled;
  });

  it('exits with 0 after shutdown, and otherwise with 1', async () => {
    const orderly = await start();
    await orderly.connection.sendRequest('shutdown');
    assert.equal(await exit(orderly), 0);
    assert.equal(await exit(await start()), 1);
    assert.equal(await exit(launch()), 1);
    const abandoned = await start();
    assert.equal(await exitCodeAfter(abandoned, () => abandoned.process.stdin.end()), 1);
  });
});
