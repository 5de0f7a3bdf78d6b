import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { withHardStop } from '../../server/src/cli/hard-stop';
import { Budget, BudgetExceeded, Cancelled, Clock, withinBudget } from '../../server/src/logic/budget';
import { Random } from '../../server/src/logic/random';
import { encode, METHODS } from '../../server/src/synthesis/encoding/encode';
import { MovingCover } from '../../server/src/synthesis/encoding/moving-cover';
import { TermSpace } from '../../server/src/logic/cover/space';
import { CLI, scratchFile } from '../support/cli';
import { savedFile } from '../support/packages';

/** A table of thousands of rows with no structure, which no method finishes quickly. */
function wideTable(symbolCount = 8, inputCount = 9) {
  const random = new Random(1);
  const rows = Array.from({ length: symbolCount << inputCount }, (_, row) => ({
    inputs: (row % 2 ** inputCount).toString(2).padStart(inputCount, '0'),
    from: row >> inputCount,
    to: random.below(symbolCount),
    outputs: random.below(256).toString(2).padStart(8, '0'),
  }));
  return { symbolCount, rows, flows: () => [] };
}

/** Runs `work` with a clock on which time passes only in the innermost steps of minimization and of the search. */
function secondsOfSteps(work) {
  const MILLISECONDS_A_STEP = 0.005;
  const counted = [
    [MovingCover.prototype, 'fitsTogether'],
    [TermSpace.prototype, 'contains'],
    [TermSpace.prototype, 'outputsMeet'],
  ];
  const originals = counted.map(([owner, name]) => owner[name]);
  let steps = 0;
  const clock = new Clock(() => steps * MILLISECONDS_A_STEP);
  counted.forEach(([owner, name], at) => {
    owner[name] = function (a, b) {
      if (++steps * MILLISECONDS_A_STEP > 30_000) throw new Error('the budget is not polled');
      return originals[at].call(this, a, b);
    };
  });
  try {
    work(clock);
  } finally {
    counted.forEach(([owner, name], at) => (owner[name] = originals[at]));
  }
  return clock.now() / 1000;
}

describe('a budget', () => {
  const table = wideTable();
  const current = ['000', '001', '010', '011', '100', '101', '110', '111'];
  const methods = METHODS.filter((method) => !method.startsWith('exact')).map((method) => ({ method }));
  for (const options of [
    ...methods,
    { method: 'optimized', current },
    { method: 'optimized', current, bits: 'auto' },
  ]) {
    it(`is kept by ${options.method} encoding, given ${Object.keys(options).join(', ')}`, () => {
      const seconds = secondsOfSteps((clock) =>
        withinBudget(() => encode(table, options, new Budget(2, undefined, clock))),
      );
      assert.ok(seconds >= 2 && seconds < 3, `${seconds} seconds`);
    });
  }

  it('serves a later task once it is restarted', () => {
    let now = 0;
    const budget = new Budget(1, () => true, new Clock(() => now));
    assert.throws(() => budget.check(), Cancelled);
    now = 5000;
    budget.restart(2);
    assert.deepEqual([budget.isSpent, budget.share(0.5).secondsLeft], [false, 1]);
    now = 7000;
    assert.throws(() => budget.check(), BudgetExceeded);
  });
});

describe('the hard stop', () => {
  it('ends work that never polls, and passes on results and errors', () => {
    assert.throws(
      () =>
        withHardStop(0, () => {
          for (;;);
        }),
      BudgetExceeded,
    );
    assert.throws(
      () =>
        withHardStop(60, () => {
          throw new Cancelled();
        }),
      Cancelled,
    );
    assert.equal(
      withHardStop(Infinity, () => 7),
      7,
    );
  });

  /** Runs the command line such that its first look at the text `HANG` never ends. */
  function hanging(...parameters) {
    const hook = `const { matchAll } = String.prototype;
      let hangs = 0;
      String.prototype.matchAll = function (pattern) { 
        if (this.includes('HANG') && hangs++ === 0) for (;;);
        return matchAll.call(this, pattern); };`;
    return spawnSync(
      process.execPath,
      ['--require', scratchFile('hang.cjs', hook), CLI, ...parameters, '--timeout', '2'],
      { encoding: 'utf8', timeout: 60_000 },
    );
  }

  it('makes a command exit with 3, and leaves no file', () => {
    const path = savedFile('hanging/a.kiss2', '- HANG b 0\n');
    const { status, stderr } = hanging('encode', path, '-o', `${path}.out.kiss2`);
    assert.deepEqual([status, readdirSync(dirname(path))], [3, ['a.kiss2']]);
    assert.equal(stderr, 'fsm-lens: Undecided: the time budget ran out. A larger --timeout may help.\n');
  });

  it('lets check go on with the other files', () => {
    const paths = [
      scratchFile('hangs.kiss2', '- HANG b 0\n- b HANG 1\n'),
      scratchFile('ends.kiss2', '- a b 0\n- b a 1\n'),
    ];
    const { status, stdout } = hanging('check', ...paths);
    assert.equal(status, 3);
    assert.match(stdout, /hangs.kiss2:1:1: information: This file was not analysed.*\n2 files checked: 1 note,/);
  });
});
