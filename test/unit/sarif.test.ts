import assert from 'node:assert/strict';
import { join, posix, win32 } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lineFingerprints } from '../../server/src/cli/line-fingerprints';
import { artifactUri } from '../../server/src/cli/sarif';
import { cli, scratchFile } from '../support/cli';

const TRAP = '- a b 0\n- b b 1\n';

function runOf(name, text) {
  return JSON.parse(cli('check', scratchFile(name, text), '--format', 'sarif').stdout).runs[0];
}

describe('SARIF for code scanning', () => {
  it('describes every rule, with help from the manual', () => {
    const { rules } = runOf('described.kiss2', TRAP).tool.driver;
    for (const { id, shortDescription, fullDescription, help } of rules) {
      for (const { text } of [shortDescription, fullDescription]) assert.match(text, /^.{10,1024}$/, id);
      assert.ok(help.text.length >= fullDescription.text.length, id);
      assert.doesNotMatch(help.markdown, /\]\((?!https:)|^## /m, id);
    }
    const { fullDescription, help } = rules.find(({ id }) => id === 'trap-state');
    assert.match(fullDescription.text, /^A reachable state that no transition leaves\./);
    assert.match(help.markdown, /```kiss2/);
    assert.doesNotMatch(help.text, /```/);
  });

  it('writes paths as URIs', () => {
    for (const [paths, path, uri] of [
      [win32, 'rtl\\my pump.vhd', 'rtl/my%20pump.vhd'],
      [win32, 'rtl/pump.vhd', 'rtl/pump.vhd'],
      [win32, '.\\rtl/blocks\\#1.vhd', 'rtl/blocks/%231.vhd'],
      [win32, '..\\pump.vhd', '../pump.vhd'],
      [win32, 'C:\\my chip/pump.vhd', 'file:///C:/my%20chip/pump.vhd'],
      [win32, '\\\\server\\share\\pump.vhd', 'file://server/share/pump.vhd'],
      [posix, './rtl/a\\b:é.vhd', 'rtl/a%5Cb%3A%C3%A9.vhd'],
      [posix, '/chip/100%.vhd', 'file:///chip/100%25.vhd'],
    ]) {
      assert.equal(artifactUri(path, paths), uri);
    }
  });

  it('keeps the fingerprint of a finding that moves or is laid out anew', () => {
    const fingerprintOf = (text) => runOf('moved.kiss2', text).results[0].partialFingerprints.primaryLocationLineHash;
    const original = fingerprintOf(TRAP);
    assert.match(original, /^[\da-f]+:1$/);
    assert.equal(fingerprintOf('# A title\r\n- a   b 0\r\n-\tb b 1\r\n'), original);
    assert.notEqual(fingerprintOf(TRAP.replaceAll('b', 'c')), original);
  });

  it('tells like lines apart by their rank', () => {
    const [first, third] = lineFingerprints('- a a 0\n'.repeat(50), new Set([1, 3])).values();
    assert.equal(third, first.replace(/:1$/, ':3'));
  });

  it('names the folder that relative URIs start at', () => {
    const [{ workingDirectory }] = runOf('placed.kiss2', TRAP).invocations;
    assert.equal(fileURLToPath(new URL('a', workingDirectory.uri)), join(process.cwd(), 'a'));
  });
});
