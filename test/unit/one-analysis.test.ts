import assert from 'node:assert/strict';
import { DEFAULT_SETTINGS } from '../../server/src/features/document/settings';
import { LANGUAGES } from '../../server/src/languages/registry';
import { TaskRunner } from '../../server/src/lsp/task-runner';
import { WorkerPool } from '../../server/src/lsp/worker-pool';
import { scratchFile } from '../support/cli';
import { fixture } from '../support/designs';

describe('a worker', () => {
  const originals = LANGUAGES.map(({ read }) => read);
  let readings;
  beforeEach(() => {
    readings = [];
    LANGUAGES.forEach((language, at) => {
      language.read = (text, context) => {
        readings.push({ text, memory: context.memory });
        return originals[at](text, context);
      };
    });
  });
  afterEach(() => LANGUAGES.forEach((language, at) => (language.read = originals[at])));

  /** Runs tasks on a fixture, and counts the readings of its own text. Those of a rewritten text are checks. */
  function workerOn(path) {
    const text = fixture(path);
    const messages = [];
    let cancelled;
    let cancelsAtStage = false;
    const runner = new TaskRunner((message) => {
      messages.push(message);
      if (cancelsAtStage && message.kind === 'stage') cancelled[0] = 1;
    });
    const run = async (name, argument = null, { cancels = false, ...overrides } = {}) => {
      [cancelled, cancelsAtStage] = [new Int32Array(new SharedArrayBuffer(4)), cancels];
      const input = {
        uri: path,
        revision: 1,
        file: { path, text },
        settings: DEFAULT_SETTINGS,
        seconds: 60,
        storage: 'unsaved',
      };
      await runner.run({ kind: 'task', ...input, name, argument, cancelled, ...overrides });
      // A flag that is set once its task is over must not reach the next.
      cancelled[0] = 1;
      return messages.at(-1);
    };
    return { text, runner, run, messages, analyses: () => readings.filter((reading) => reading.text === text).length };
  }

  for (const [path, tasksFor] of Object.entries({
    'twin_branches.vhd': (text) => ({
      diagram: { index: 0, format: 'dot' },
      difference: { index: 0, names: ['IDLE', 'DONE'] },
      fixes: ['all', 'reduce-states:0'],
      rename: { offset: text.indexOf('DONE'), newName: 'OVER' },
      encodings: { index: 0, settings: { effort: 0.01 } },
    }),
    'ring_counter.blif': (text) => ({
      gateHover: { offset: text.indexOf('\n', text.indexOf('.names')) },
      diagram: { index: 0, format: 'dot' },
      fixes: ['all'],
      optimization: 0,
    }),
    'vending.kiss2': () => ({ minimization: 0 }),
  })) {
    it(`analyses ${path} once for all its tasks`, async () => {
      const { text, run, analyses } = workerOn(path);
      await run('analyse');
      for (const [name, argument] of Object.entries(tasksFor(text))) {
        const { kind, result } = await run(name, argument);
        assert.ok(kind === 'result' && result && ![result].flat().some(({ refused }) => refused), name);
        assert.equal(analyses(), 1, name);
      }
      await run('analyse', null, { revision: 2 });
      assert.equal(analyses(), 2);
    });
  }

  it('analyses again for a task with more time, if time was lacking', async () => {
    const { run } = workerOn('vending.kiss2');
    await run('analyse', null, { seconds: 0 });
    assert.ok((await run('diagram', { index: 0, format: 'dot' })).result.picture);
  });

  it('abandons the later stages of a cancelled analysis', async () => {
    const { run, messages } = workerOn('twin_branches.vhd');
    await run('analyse', null, { cancels: true });
    assert.deepEqual(
      messages.map(({ kind }) => kind),
      ['stage', 'cancelled'],
    );
  });

  it("keeps a reader's memory until the document is closed, or many others have come", async () => {
    const { run, runner } = workerOn('vending.kiss2');
    const memoryAt = async (revision) => {
      await run('analyse', null, { revision });
      return readings.at(-1).memory;
    };
    const first = await memoryAt(1);
    assert.ok(first instanceof Map && first === (await memoryAt(2)));
    runner.hear({ kind: 'release', uri: 'vending.kiss2' });
    const second = await memoryAt(3);
    for (let other = 0; other < 20; other++) await run('syntax', null, { uri: `other${other}` });
    assert.equal(new Set([first, second, await memoryAt(4)]).size, 3);
  });
});

describe('the pool', () => {
  it("sends a document's tasks and edits to the worker that holds it", async () => {
    const script = `const { parentPort, threadId } = require('node:worker_threads');
      parentPort.on('message', ({ kind, uri, cancelled }) => {
        if (uri === 'slow') while (Atomics.load(cancelled, 0) === 0) Atomics.wait(cancelled, 0, 0, 5);
        if (kind === 'task') parentPort.postMessage({ kind: 'result', result: threadId });
      });`;
    const pool = new WorkerPool(scratchFile('named.cjs', script));
    const run = (name, uri, hooks?) => pool.run(name, { uri, revision: 1, seconds: 60 }, null, hooks);
    const stop = new AbortController();
    const slow = run('analyse', 'slow', { signal: stop.signal });
    const holder = await run('analyse', 'a');
    stop.abort();
    const threads = [await slow];
    for (const name of ['diagram', 'fixes', 'syntax', 'analyse']) threads.push(await run(name, 'a'));
    pool.dispose();
    assert.deepEqual(
      threads.map((thread) => thread === holder),
      [false, true, true, true, true],
    );
  });
});
