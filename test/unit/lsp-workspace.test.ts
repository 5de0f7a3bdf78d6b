import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { scratchFile } from '../support/cli';
import { clientsForEachTest } from '../support/lsp-client';
import { findsSpare, MACHINE, PACKAGE, savedFile } from '../support/packages';

const GATE = '.model gate\n.inputs a b\n.outputs y\n.names a b y\n11 1\n.end\n';

const uriOf = (name) => pathToFileURL(scratchFile(name)).href;
const folder = (name) => ({ name, uri: uriOf(name) });
const saved = (name, text) => pathToFileURL(savedFile(name, text)).href;

function changeFolders(client, event) {
  return client.connection.sendNotification('workspace/didChangeWorkspaceFolders', {
    event: { added: [], removed: [], ...event },
  });
}

describe('workspace folders', () => {
  const { start } = clientsForEachTest();

  it('are followed as they are added and removed', async () => {
    saved('late/packages/phases.vhd', PACKAGE);
    const uri = saved('late/blocks/pump/rtl/pump.vhd', MACHINE);
    const client = await start({}, { workspaceFolders: [] });
    assert.ok(client.capabilities.workspace.workspaceFolders.changeNotifications);
    await client.open(uri, MACHINE, 'vhdl');
    assert.ok(!findsSpare(await client.diagnosticsWhen(uri)));
    await changeFolders(client, { added: [folder('late')] });
    await client.diagnosticsWhen(uri, findsSpare);
    await changeFolders(client, { removed: [folder('late/')] });
    await client.diagnosticsWhen(uri, (found) => !findsSpare(found));
  });

  it('are places on disk only if their scheme says so', async () => {
    saved('roots/packages/phases.vhd', PACKAGE);
    const uri = saved('roots/blocks/pump/rtl/pump.vhd', MACHINE);
    for (const [parameters, isSeen] of [
      [{ rootUri: uriOf('roots') }, true],
      [{ rootPath: scratchFile('roots') }, true],
      [{ workspaceFolders: [{ name: 'roots', uri: uriOf('roots').replace('file:', 'memory:') }] }, false],
    ]) {
      const client = await start({}, parameters);
      await client.open(uri, MACHINE, 'vhdl');
      assert.equal(findsSpare(await client.diagnosticsWhen(uri)), isSeen);
    }
  });

  it('start a relative path at the innermost, in whatever order they come', async () => {
    saved('outer/cells.genlib', 'GATE outer_and 2 Y=A*B;\n');
    saved('outer/inner/cells.genlib', 'GATE inner_and 2 Y=A*B;\n');
    const uri = saved('outer/inner/rtl/gate.blif', GATE);
    const nested = [folder('outer'), folder('outer/inner')];
    for (const workspaceFolders of [nested, nested.toReversed()]) {
      const client = await start({ library: 'cells.genlib' }, { workspaceFolders });
      await client.open(uri, GATE, 'blif');
      const hover = async () =>
        (await client.request('hover', uri, { position: client.at(uri, 'y\n11') })).contents.value;
      assert.match(await hover(), /inner_and/);
      await changeFolders(client, { removed: [folder('outer/inner')] });
      assert.match(await hover(), /outer_and/);
    }
  });
});

describe('a package in the file of a machine', () => {
  const { start } = clientsForEachTest();
  const SHARED = /the package 'phases', which other designs may use/;

  async function encodingAt(uri, text = PACKAGE + MACHINE, parameters = {}) {
    const client = await start({}, parameters);
    await client.open(uri, text, 'vhdl');
    const { choices } = await client.connection.sendRequest('fsmLens/propose', {
      uri,
      command: 'fsmLens.encodeStates',
    });
    const { refused, edits } = choices.find(({ label }) => label === 'Gray');
    return refused ?? edits.map(({ newText }) => newText).join('');
  }

  it('gets codes where no other file can use it', async () => {
    assert.match(await encodingAt(saved('alone/rtl/pump.vhd', PACKAGE + MACHINE)), /enum_encoding/);
    assert.match(await encodingAt('untitled:pump'), /enum_encoding/);
  });

  it('is left alone if a file in any folder around it uses it', async () => {
    saved('wide/user.vhd', 'use work.phases.all;\nentity user is end entity;\n');
    const uri = saved('wide/narrow/blocks/rtl/pump.vhd', PACKAGE + MACHINE);
    const workspaceFolders = [folder('wide/narrow'), folder('wide')];
    assert.match(await encodingAt(uri, undefined, { workspaceFolders }), SHARED);
  });

  it('is left alone in a virtual workspace, where a type of the architecture still gets codes', async () => {
    const uri = 'vscode-vfs://github/owner/chip/pump.vhd';
    assert.match(await encodingAt(uri), SHARED);
    const own = MACHINE.replace(/^use.*/, '').replace('signal', 'type phase is (IDLE, RUN, SPARE);\n  signal');
    assert.match(await encodingAt(uri, own), /enum_encoding/);
  });
});
