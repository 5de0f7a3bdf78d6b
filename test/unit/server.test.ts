import assert from 'node:assert/strict';
import { CancellationTokenSource } from 'vscode-languageserver-protocol/node';
import { fixture } from '../support/designs';
import { CAPABILITIES, LspClient } from '../support/lsp-client';

const has = (code) => (diagnostics) => diagnostics.some((diagnostic) => diagnostic.code === code);

describe('language server', () => {
  let client;
  let count = 0;
  before(async () => (client = await LspClient.start({ analysis: { delay: 10 } })));
  after(() => client.stop());

  async function opened(text) {
    const uri = `untitled:Untitled-${count++}`;
    await client.open(uri, text);
    return uri;
  }

  async function actionsAt(uri, needle) {
    const position = client.at(uri, needle);
    return client.request('codeAction', uri, {
      range: { start: position, end: position },
      context: { diagnostics: [] },
    });
  }

  it('fades an unreachable state with its rows', async () => {
    const found = await client.diagnosticsWhen(await opened(fixture('vending.kiss2')));
    assert.deepEqual(
      found.filter(({ tags }) => tags).map(({ range }) => range.start.line),
      [21, 23, 21, 22, 23, 24, 25],
    );
  });

  it('shows lenses, and drops latches when one is clicked', async () => {
    const uri = await opened(fixture('wide_codes.kiss2'));
    const lenses = await client.request('codeLens', uri);
    assert.deepEqual(
      lenses.slice(0, 2).map(({ command }) => command.title),
      ['4 states, all needed', '3 redundant latches'],
    );
    assert.match(lenses[2].command.title, /^Encoding: 5 flip-flops, \d+ terms, \d+ literals$/);
    await client.execute(lenses[1].command);
    assert.match(client.text(uri), /\.code idle {2}00\n/);
    await client.execute(lenses[1].command);
    assert.match(client.messages.at(-1), /changed in the meantime/);
  });

  it('rejects a command that it does not have', async () => {
    const uri = await opened(fixture('wide_codes.kiss2'));
    await assert.rejects(client.execute({ command: 'fsmLens.showDiagram', arguments: [uri] }), { code: -32602 });
    assert.equal(client.text(uri), fixture('wide_codes.kiss2'));
  });

  it('makes no fix if the text changes while the editor sets up its progress', async () => {
    const uri = 'untitled:racing';
    const edited = `# a new line\n${fixture('wide_codes.kiss2')}`;
    const racing = await LspClient.start(
      {},
      {
        capabilities: { ...CAPABILITIES, window: { workDoneProgress: true } },
        replies: { 'window/workDoneProgress/create': () => racing.change(uri, edited) },
      },
    );
    await racing.open(uri, fixture('wide_codes.kiss2'));
    await racing.execute((await racing.request('codeLens', uri))[1].command);
    await racing.stop();
    assert.equal(racing.text(uri), edited);
    assert.match(racing.messages[0], /changed in the meantime/);
  });

  it('describes a state on hover', async () => {
    const uri = await opened(fixture('vending.kiss2'));
    const { contents } = await client.request('hover', uri, { position: client.at(uri, 'ten_by_fives', 1) });
    assert.match(contents.value, /Equivalent to `ten`/);
    assert.match(contents.value, /Reached from `empty` in 2 steps/);
    assert.match(contents.value, /`refund`: `not nickel and dime`/);
  });

  it('offers a checked fix, and fix all', async () => {
    const uri = await opened(fixture('vending.kiss2'));
    const actions = await actionsAt(uri, 'service      service');
    assert.deepEqual(
      actions.map(({ title }) => title),
      ['Remove 2 unreachable states', 'Fix all FSM Lens findings'],
    );
    await client.apply(actions[1].edit);
    assert.match(client.text(uri), /\.p 11\n\.s 4\n/);
  });

  it('disables a fix with its reason', async () => {
    const [action] = await actionsAt(await opened('- a a 0\nx a a 0\n- c a 1'), 'c');
    assert.deepEqual(
      [action.edit, action.disabled.reason],
      [undefined, 'The file has errors, which must be mended first.'],
    );
  });

  it('encodes through a pick list', async () => {
    const uri = await opened(fixture('wide_codes.kiss2'));
    client.choose = (actions) => actions.find(({ title }) => title.startsWith('One-hot: 4 flip-flops'));
    await client.execute({ command: 'fsmLens.encodeStates', arguments: [uri] });
    assert.match(client.text(uri), /\.code done {2}1000\n/);
  });

  it('cancels long work', async () => {
    const rows = Array.from(
      { length: 1500 },
      (_, state) => `- s${state} s${(state + 1) % 1500} ${state % 7 === 0 ? 1 : 0}`,
    );
    const uri = await opened(rows.join('\n'));
    const source = new CancellationTokenSource();
    client.connection.onProgress({}, 'token', ({ kind }) => kind === 'report' && source.cancel());
    const params = { uri, command: 'fsmLens.encodeStates', workDoneToken: 'token' };
    await assert.rejects(client.connection.sendRequest('fsmLens/propose', params, source.token), { code: -32800 });
    await client.notify('didClose', uri);
  });

  it('keeps the best codes so far when the search is cancelled', async () => {
    const patient = await LspClient.start({ encoding: { effort: 1000 } });
    await patient.open('untitled:long', fixture('vending.kiss2'));
    const source = new CancellationTokenSource();
    patient.connection.onProgress({}, 'token', ({ message }) => message === 'Optimized' && source.cancel());
    const params = { uri: 'untitled:long', command: 'fsmLens.encodeStates', workDoneToken: 'token' };
    const { choices } = await patient.connection.sendRequest('fsmLens/propose', params, source.token);
    assert.deepEqual([choices.at(-1).label, choices.at(-1).edits.length], ['Optimized', 1]);
    await patient.stop();
  });

  it('checks syntax as you type and analyses on saving, if set so', async () => {
    const saver = await LspClient.start({ analysis: { run: 'onSave' } });
    const uri = 'untitled:saved';
    await saver.open(uri, '- a a 0\n');
    await saver.change(uri, '.p 9\n- a a 0\n- b a 1\n');
    assert.ok(!has('unreachable-state')(await saver.diagnosticsWhen(uri, has('header-mismatch'))));
    await saver.notify('didSave', uri);
    await saver.diagnosticsWhen(uri, has('unreachable-state'));
    await saver.stop();
  });
});
