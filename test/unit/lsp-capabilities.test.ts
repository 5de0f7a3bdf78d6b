import assert from 'node:assert/strict';
import { CompletionItemKind, SymbolKind } from 'vscode-languageserver-protocol/node';
import { code } from '../../server/src/features/hover/markdown';
import { plainText } from '../../server/src/lsp/markup';
import { fixture } from '../support/designs';
import { CAPABILITIES, clientsForEachTest } from '../support/lsp-client';

const URI = 'untitled:vending';
const LITERALS = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
/** The fix for its unreachable state is refused, because of the error. */
const BROKEN = '- a a 0\nx a a 0\n- c a 1';

const keysOf = (objects) => [...new Set(objects.flatMap(Object.keys))].sort();
const actionsOf = (client) => client.request('codeAction', URI, { range: EVERYWHERE, context: { diagnostics: [] } });

describe("the client's capabilities", () => {
  const { start } = clientsForEachTest();

  async function declaring(capabilities, text = fixture('vending.kiss2')) {
    const client = await start({}, { capabilities });
    await client.open(URI, text);
    return client;
  }

  it('decide the parts of a diagnostic', async () => {
    const plain = ['code', 'message', 'range', 'severity', 'source'];
    for (const [publishDiagnostics, extra] of [
      [undefined, []],
      [{ tagSupport: { valueSet: [2] } }, []],
      [{ tagSupport: { valueSet: [1] } }, ['tags']],
      [{ relatedInformation: true }, ['relatedInformation']],
      [{ codeDescriptionSupport: true }, ['codeDescription']],
    ]) {
      const client = await declaring({ textDocument: { publishDiagnostics, codeAction: LITERALS } });
      const expected = [...plain, ...extra].sort();
      assert.deepEqual(keysOf(await client.diagnosticsWhen(URI)), expected);
      assert.deepEqual(keysOf((await actionsOf(client)).flatMap(({ diagnostics = [] }) => diagnostics)), expected);
    }
  });

  it('decide the parts of a code action', async () => {
    const plain = await declaring({ textDocument: { codeAction: LITERALS } });
    const actions = await actionsOf(plain);
    assert.deepEqual(keysOf(actions), ['diagnostics', 'edit', 'kind', 'title']);
    assert.deepEqual(keysOf(actions.map(({ edit }) => edit)), ['changes']);
    await plain.change(URI, BROKEN);
    assert.deepEqual(await actionsOf(plain), []);

    const [preferred] = await actionsOf(await declaring(CAPABILITIES));
    assert.deepEqual([preferred.isPreferred, keysOf([preferred.edit])], [true, ['documentChanges']]);
  });

  it('give commands to a client without code action literals', async () => {
    const client = await declaring({ workspace: { applyEdit: true } });
    assert.equal(client.capabilities.codeActionProvider, true);
    const commands = await actionsOf(client);
    assert.deepEqual(keysOf(commands), ['arguments', 'command', 'title']);
    await client.execute(commands.at(-1));
    assert.match(client.text(URI), /\.p 11\n\.s 4\n/);
    await client.change(URI, BROKEN);
    assert.deepEqual(await actionsOf(client), []);
  });

  it('decide between Markdown and plain text', async () => {
    const plain = ['plaintext', 'State ten_by_fives of vending'];
    for (const [contentFormat, expected] of [
      [undefined, plain],
      [['plaintext'], plain],
      [['plaintext', 'markdown'], plain],
      [
        ['markdown', 'plaintext'],
        ['markdown', '**State** `ten_by_fives` of `vending`'],
      ],
    ]) {
      const client = await declaring({ textDocument: { hover: { contentFormat } } });
      const { contents } = await client.request('hover', URI, { position: client.at(URI, 'ten_by_fives', 1) });
      assert.deepEqual([contents.kind, contents.value.split('\n')[0]], expected);
    }
  });

  it('leave a name whole in plain text, though it looks like markup', () => {
    for (const name of ['**a**', 'a`b', '`', '``a`', '_a_']) {
      assert.equal(plainText(`**Net** ${code(name)} = ${code(name)}`), `Net ${name} = ${name}`);
    }
  });

  it('decide the shape of the outline, and the kinds of names', async () => {
    const stateKinds = async (client, symbol) => {
      const [completion] = await client.request('completion', URI, { position: client.at(URI, 'ten_by_fives', 1) });
      return [symbol.kind, completion.kind];
    };
    const old = await declaring({});
    const flat = await old.request('documentSymbol', URI);
    assert.deepEqual(keysOf(flat), ['kind', 'location', 'name']);
    assert.deepEqual(await stateKinds(old, flat[1]), [SymbolKind.Constant, CompletionItemKind.Value]);

    const recent = await declaring({
      textDocument: {
        documentSymbol: {
          hierarchicalDocumentSymbolSupport: true,
          symbolKind: { valueSet: Object.values(SymbolKind) },
        },
        completion: { completionItemKind: { valueSet: Object.values(CompletionItemKind) } },
      },
    });
    const [{ children }] = await recent.request('documentSymbol', URI);
    assert.deepEqual(await stateKinds(recent, children[0]), [SymbolKind.EnumMember, CompletionItemKind.EnumMember]);
  });

  it('decide whether a rename is prepared', async () => {
    assert.equal((await declaring({})).capabilities.renameProvider, true);
    assert.deepEqual((await declaring(CAPABILITIES)).capabilities.renameProvider, { prepareProvider: true });
  });

  it('decide how the formatter is offered, which needs no language id', async () => {
    assert.equal((await declaring({})).capabilities.documentFormattingProvider, true);
    const client = await declaring({ textDocument: { formatting: { dynamicRegistration: true } } });
    const [{ method, registerOptions }] = (await client.requestWhen('client/registerCapability')).registrations;
    assert.deepEqual(
      [client.capabilities.documentFormattingProvider, method, registerOptions.documentSelector],
      [false, 'textDocument/formatting', [{ language: 'kiss2' }, { pattern: '**/*.{kiss2,KISS2,kiss,KISS}' }]],
    );
  });

  it('keep every request from a client that declares nothing', async () => {
    const client = await declaring({});
    await client.request('codeLens', URI);
    assert.deepEqual([client.capabilities.codeActionProvider, await actionsOf(client)], [false, []]);
    for (const command of ['fsmLens.fixAll', 'fsmLens.encodeStates']) {
      await client.execute({ command, arguments: [URI] });
      assert.match(client.messages.pop(), /does not take edits/);
    }
    assert.deepEqual(client.requests, []);
  });
});
