import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { fixture } from '../support/designs';
import { LspClient } from '../support/lsp-client';

describe('editing', () => {
  let client;
  before(
    async () =>
      (client = await LspClient.start(
        { analysis: { delay: 0 }, preview: { lines: 3 } },
        { initializationOptions: { clientCommands: ['fsmLens.applyRewrite'] } },
      )),
  );
  after(() => client.stop());

  async function opened(name, text = fixture(name)) {
    const uri = `untitled:${client.documents.size}${name}`;
    await client.open(uri, text, 'plaintext');
    return uri;
  }
  const at = (method, uri, needle, params = {}) =>
    client.request(method, uri, { position: client.at(uri, needle), ...params });

  it('finds the definition and the references of a state and of a net', async () => {
    const table = await opened('wide_codes.kiss2');
    assert.equal((await at('definition', table, 'shift')).range.start.line, 13);
    assert.equal((await at('references', table, 'shift', { context: { includeDeclaration: true } })).length, 5);
    const netlist = await opened('ring_counter.blif');
    assert.equal((await at('definition', netlist, 'second_next')).range.start.line, 11);
    assert.equal((await at('documentHighlight', netlist, 'second_next')).length, 2);
  });

  it('renames states and nets, and nothing else', async () => {
    for (const [name, old, needle] of [
      ['wide_codes.kiss2', /\bload\b/g, 'load'],
      ['twin_branches.vhd', /\bGOT_0\b/g, 'GOT_0'],
      ['ring_counter.blif', /\bthird\b/g, 'third  0'],
    ]) {
      const uri = await opened(name);
      await client.apply(await at('rename', uri, needle, { newName: 'fresh' }));
      assert.equal(client.text(uri), fixture(name).replace(old, 'fresh'));
    }
  });

  it('refuses a name that is taken or not a name, and a state of a package', async () => {
    for (const [name, needle, newName, reason] of [
      ['wide_codes.kiss2', 'load', 'idle', /in use/],
      ['wide_codes.kiss2', 'load', 'a b', /not a plain name/],
      ['twin_branches.vhd', 'GOT_0', 'clk', /in use/],
      ['twin_branches.vhd', 'GOT_0', 'next', /not a VHDL identifier/],
      ['symbolic_ports.vhd', 'FETCH', 'LOAD', /package/],
    ]) {
      await assert.rejects(at('rename', await opened(name), needle, { newName }), reason);
    }
  });

  it('gives an outline, folds, completions and codes', async () => {
    const uri = await opened('wide_codes.kiss2');
    assert.deepEqual(
      (await client.request('documentSymbol', uri))[0].children.map(({ name }) => name),
      ['idle', 'load', 'shift', 'done'],
    );
    assert.deepEqual(await client.request('foldingRange', uri), [
      { startLine: 10, endLine: 11 },
      { startLine: 13, endLine: 14 },
    ]);
    const complete = async (line, character) =>
      (await client.request('completion', uri, { position: { line, character } })).map(({ label }) => label);
    assert.deepEqual(
      [(await complete(5, 1)).includes('.ilb'), await complete(12, 3)],
      [true, ['idle', 'load', 'shift', 'done']],
    );
    const range = { start: { line: 15, character: 0 }, end: { line: 22, character: 0 } };
    assert.deepEqual(
      (await client.request('inlayHint', uri, { range })).map(({ label }) => label),
      ['00011', '10000'],
    );
  });

  it('aligns columns', async () => {
    const uri = await opened('a.kiss2', '.i 1\n  0 a   long 0 # why\n1\tlong a 1\n- long\n');
    const edits = await client.request('formatting', uri, { options: { tabSize: 2, insertSpaces: true } });
    assert.equal(
      TextDocument.applyEdits(client.documents.get(uri), edits),
      '.i 1\n0 a    long 0 # why\n1 long a    1\n- long\n',
    );
  });

  it('links a diagnostic to its entry, and previews a large fix', async () => {
    const uri = await opened('vending.kiss2');
    const { codeDescription, range } = (await client.diagnosticsWhen(uri)).find(
      ({ code }) => code === 'unreachable-state',
    );
    const link = new URL(codeDescription.href);
    assert.equal(readFileSync(link, 'utf8').split('\n')[link.hash.slice(2) - 1], '## unreachable-state');
    const [{ edit, command }] = await client.request('codeAction', uri, { range, context: { diagnostics: [] } });
    assert.deepEqual([edit, command.arguments[0].preview.includes('restock')], [undefined, false]);
  });
});
