import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { readEditorSettings } from '../../server/src/lsp/editor-settings';
import { OpenDocument } from '../../server/src/lsp/open-document';
import { WorkerPool } from '../../server/src/lsp/worker-pool';
import { scratchFile } from '../support/cli';

describe('a long session', () => {
  it('replaces a worker that dies, and carries on with the other documents', async () => {
    const script = `const { parentPort } = require('node:worker_threads');
      parentPort.on('message', ({ kind, file }) => kind === 'task' && (file.text === 'die' ? process.exit(1) : parentPort.postMessage({ kind: 'result', result: file.text })));`;
    const pool = new WorkerPool(scratchFile('mortal.cjs', script));
    const outcomes = await Promise.allSettled(
      ['die', 'a', 'die', 'b'].map((text) => pool.run('analyse', { file: { text }, seconds: 60 }, null)),
    );
    pool.dispose();
    assert.deepEqual(
      outcomes.map(({ value, reason }) => value ?? reason.message),
      ['its worker stopped', 'a', 'its worker stopped', 'b'],
    );
  });

  it('stops a task that overruns its budget, and says why', async () => {
    const script = `const { parentPort } = require('node:worker_threads');
      parentPort.on('message', () => { for (;;); });
      parentPort.postMessage({ kind: 'ready' });`;
    const pool = new WorkerPool(scratchFile('stubborn.cjs', script));
    const settings = readEditorSettings({ commands: { timeout: 0.01 } }, 'kiss2');
    const host = { pool, nextRevision: () => 1, settingsFor: async () => settings };
    const open = new OpenDocument(TextDocument.create('untitled:a', 'kiss2', 1, '- a a 0'), host);
    const { refused } = await open.ask('minimization', 'commandSeconds', 0).finally(() => pool.dispose());
    assert.equal(
      refused,
      'It could not be finished: the time budget ran out. A larger fsmLens.commands.timeout may help.',
    );
  });
});
