import assert from 'node:assert/strict';
import { WorkerPool } from '../../server/src/lsp/worker-pool';
import { scratchFile } from '../support/cli';
import { fixture } from '../support/designs';
import { LspClient, storm } from '../support/lsp-client';

describe('a long session', () => {
  it('ends with the diagnostics of a fresh analysis', async () => {
    const [used, fresh] = await Promise.all([0, 1].map(() => LspClient.start({ analysis: { delay: 0 } })));
    const text = fixture('twin_branches.vhd');
    await used.open('untitled:a', text, 'vhdl');
    await storm(used, 'untitled:a', text);
    await fresh.open('untitled:a', text, 'vhdl');
    const [ours, theirs] = await Promise.all([used, fresh].map((client) => client.diagnosticsWhen('untitled:a')));
    assert.ok(theirs.length > 0);
    assert.deepEqual(ours, theirs);
    await Promise.all([used, fresh].map((client) => client.stop()));
  });

  it('replaces a worker that dies, and carries on with the other documents', async () => {
    const script = `const { parentPort } = require('node:worker_threads');
      parentPort.on('message', ({ file }) => file.text === 'die' ? process.exit(1) : parentPort.postMessage({ kind: 'result', result: file.text }));`;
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
});
