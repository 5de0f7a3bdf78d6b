import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { fixture } from '../support/designs';
import { clientsForEachTest } from '../support/lsp-client';
import { findsSpare, MACHINE, PACKAGE, savedFile } from '../support/packages';

const saved = (name, text) => pathToFileURL(savedFile(name, text)).href;
const lacksSpare = (found) => !findsSpare(found);

describe('a change of another file', () => {
  const { start } = clientsForEachTest();

  /** A machine that uses a package, and one that does not, both open and analysed. */
  async function opened(folder) {
    const client = await start({ analysis: { delay: 0 } });
    const library = saved(`${folder}/rtl/phases.vhd`, PACKAGE);
    const [user, bystander] = [saved(`${folder}/rtl/pump.vhd`, MACHINE), saved(`${folder}/rtl/twins.vhd`, '')];
    await client.open(bystander, fixture('twin_branches.vhd'), 'vhdl');
    await client.open(user, MACHINE, 'vhdl');
    for (const uri of [bystander, user]) await client.request('codeLens', uri);
    const analysed = [];
    client.events.on('diagnostics', ({ uri }) => analysed.push(uri));
    const changed = (uri) =>
      client.connection.sendNotification('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 2 }] });
    return { client, library, user, bystander, analysed, changed };
  }

  it('re-analyses the users of an unsaved package, and only those', async () => {
    const { client, library, user, bystander, analysed } = await opened('unsaved');
    await client.open(library, PACKAGE, 'vhdl');
    await client.diagnosticsWhen(library);
    await client.edit(library, PACKAGE.replace('phases', 'renamed'));
    await client.diagnosticsWhen(user, lacksSpare);
    await client.notify('didClose', library);
    await client.diagnosticsWhen(user, findsSpare);
    await client.request('codeLens', bystander);
    assert.deepEqual(
      analysed.filter((uri) => uri !== library),
      [user, user],
    );
  });

  it('re-analyses nothing for a saved file that nothing uses', async () => {
    const { client, user, bystander, analysed, changed } = await opened('saved');
    await changed(saved('saved/rtl/unrelated.vhd', 'package unrelated is end;'));
    await client.notify('didSave', bystander);
    await changed(saved('saved/rtl/phases.vhd', ''));
    await client.diagnosticsWhen(user, lacksSpare);
    await changed(saved('saved/lib/moved.vhd', PACKAGE));
    await client.diagnosticsWhen(user, findsSpare);
    await client.request('codeLens', bystander);
    assert.deepEqual(analysed, [user, user]);
  });
});
