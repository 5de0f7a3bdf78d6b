import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { ErrorCodes, ResponseError } from 'vscode-languageserver-protocol/node';
import { scratchFile } from '../support/cli';
import { fixture } from '../support/designs';
import { CAPABILITIES, clientsForEachTest } from '../support/lsp-client';

const DYNAMIC = { dynamicRegistration: true };
const EAGER = {
  workspace: {
    ...CAPABILITIES.workspace,
    didChangeConfiguration: DYNAMIC,
    didChangeWatchedFiles: DYNAMIC,
    codeLens: { refreshSupport: true },
    inlayHint: { refreshSupport: true },
  },
  textDocument: { ...CAPABILITIES.textDocument, formatting: DYNAMIC },
  window: { workDoneProgress: true },
};
const URI = 'untitled:codes';
const TRAP = '- a b 0\n- b b 1\n';
const trapIsError = (found) => found.some(({ code, severity }) => code === 'trap-state' && severity === 1);

describe('a client that answers with an error', () => {
  const { start } = clientsForEachTest();

  async function refusing(method, reply = () => new ResponseError(ErrorCodes.InternalError, 'Not today.')) {
    const client = await start({}, { capabilities: EAGER, replies: { [method]: reply } });
    await client.open(URI, fixture('wide_codes.kiss2'));
    await client.request('codeLens', URI);
    return client;
  }

  for (const method of [
    'client/registerCapability',
    'workspace/configuration',
    'workspace/codeLens/refresh',
    'workspace/inlayHint/refresh',
    'window/workDoneProgress/create',
  ]) {
    it(`to ${method} still gets its fix`, async () => {
      const client = await refusing(method);
      await client.execute({ command: 'fsmLens.fixAll', arguments: [URI] });
      await client.requestWhen(method);
      assert.match(client.text(URI), /\.code idle {2}00\n/);
      await client.stop();
    });
  }

  it('to an edit, or declines it, is told so', async () => {
    for (const reply of [undefined, () => ({ applied: false, failureReason: 'Not today.' })]) {
      const client = await refusing('workspace/applyEdit', reply);
      await client.execute({ command: 'fsmLens.fixAll', arguments: [URI] });
      assert.deepEqual(client.messages, ['The editor did not apply the edit: Not today.']);
    }
  });

  it('to a pick list is told so, and nothing changes', async () => {
    const client = await refusing('window/showMessageRequest');
    await client.execute({ command: 'fsmLens.encodeStates', arguments: [URI] });
    assert.deepEqual(client.messages, ['The editor could not show the choices: Not today.']);
    assert.equal(client.text(URI), fixture('wide_codes.kiss2'));
  });

  it('to a request for settings gets those that it sent', async () => {
    const client = await refusing('workspace/configuration');
    const settings = { fsmLens: { rules: { 'trap-state': 'error' } } };
    await client.connection.sendNotification('workspace/didChangeConfiguration', { settings });
    await client.open('untitled:trap', TRAP);
    assert.ok(trapIsError(await client.diagnosticsWhen('untitled:trap')));
  });

  it('to file watchers has its saves followed instead', async () => {
    const client = await refusing('client/registerCapability');
    mkdirSync(scratchFile('unwatched'));
    const uri = pathToFileURL(scratchFile('unwatched/a.kiss2', TRAP)).href;
    await client.open(uri, TRAP);
    await client.diagnosticsWhen(uri);
    const project = scratchFile('unwatched/.fsm-lens.json', '{ "rules": { "trap-state": "error" } }');
    await client.notify('didSave', pathToFileURL(project).href);
    await client.diagnosticsWhen(uri, trapIsError);
  });
});
