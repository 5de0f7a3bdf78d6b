import assert from 'node:assert/strict';
import { largestFirst, takeFiles } from '../../server/src/cli/check/file-queue';
import { FileProgress } from '../../server/src/cli/progress';
import { cliJson } from '../support/cli';
import { fixture } from '../support/designs';
import { savedFile } from '../support/packages';

describe('check on several threads', () => {
  it('hands out each file once, the largest first', () => {
    const queue = largestFirst([5, 9, 1, 7]);
    const [ours, theirs] = [takeFiles(queue), takeFiles(queue)];
    assert.deepEqual([ours.next().value, theirs.next().value, ...ours, ...theirs], [1, 3, 0, 2]);
  });

  it('says what one thread does, in the same order', () => {
    const sources = ['twin_branches.vhd', 'vending.kiss2', 'ring_counter.blif'];
    // Only a large amount of text brings in further threads. A comment at the end moves no finding.
    const checkPadded = (bytes) => {
      const paths = Array.from({ length: 60 }, (_, at) => {
        const source = sources[at % sources.length];
        const comment = `${source.endsWith('.vhd') ? '--' : '#'} ${'x'.repeat((bytes * ((at * 7) % 11)) / 10)}\n`;
        return savedFile(`threads/all/${at}-${source}`, at % 20 === 19 ? '\0\0\0' : fixture(source) + comment);
      });
      return cliJson('check', ...paths, '--timeout', '100');
    };
    const alone = checkPadded(0);
    assert.ok(alone.diagnostics.length > 60 && alone.failures.length === 3);
    assert.deepEqual(checkPadded(40_000), alone);
  });

  it('logs its progress only on a long run', function () {
    if (process.stderr.isTTY) this.skip();
    const [lines, { error }] = [[], console];
    let now = 0;
    const progress = new FileProgress(30, () => now);
    console.error = (line) => lines.push(line);
    for (let done = 0; done < 30; done++, now += 1000) progress.show(done);
    console.error = error;
    assert.deepEqual(lines, ['fsm-lens: 10 of 30 files checked.', 'fsm-lens: 20 of 30 files checked.']);
  });
});
