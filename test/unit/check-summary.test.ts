import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { cli, scratchFile } from '../support/cli';

describe("check's last line", () => {
  const clean = scratchFile('clean.kiss2', '- a b 0\n- b a 1\n');
  const outcome = (...paths) => {
    const { status, stdout } = cli('check', ...paths);
    return [status, stdout.trim()];
  };

  it('says "no findings" only if all was read', () => {
    assert.deepEqual(outcome(clean), [0, '1 file checked: no findings.']);
    for (const unread of [scratchFile('absent.kiss2'), scratchFile('binary.blif', '\0\0\0\0\0\0')]) {
      assert.deepEqual(outcome(unread), [2, 'No file was checked.']);
      assert.deepEqual(outcome(unread, clean), [2, '1 file checked: not everything could be read.']);
    }
  });

  it('fails where it finds no file at all', () => {
    const empty = scratchFile('no designs');
    mkdirSync(empty);
    assert.deepEqual(outcome(empty), [2, 'No file was checked.']);
    assert.match(cli('check', empty).stderr, /No file in .*no designs has one of the extensions/);
    assert.deepEqual(outcome(empty, clean), [0, '1 file checked: no findings.']);
  });
});
