import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { CLI, SCRATCH } from '../support/cli';
import { fixture } from '../support/designs';

const SHORT = fixture('vending.kiss2');
const LONG = `${SHORT}${'# A comment that makes the file long.\n'.repeat(80)}`;

/** A folder with one table in it, and a way to run shell lines there, in which `lens` is the command line. */
function folderWith(text) {
  const folder = fs.mkdtempSync(join(SCRATCH, 'writes-'));
  const at = (name) => join(folder, name);
  fs.writeFileSync(at('a.kiss2'), text);
  const run = (line) =>
    spawnSync('sh', ['-c', `lens() { "$NODE" "$CLI" "$@"; }; ${line}`], {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, NODE: process.execPath, CLI },
    });
  return { at, run, read: (name) => fs.readFileSync(at(name), 'utf8'), names: () => fs.readdirSync(folder).sort() };
}

(process.platform === 'win32' ? describe.skip : describe)('writing', () => {
  for (const command of ['fix a.kiss2 --write', 'encode a.kiss2 --method gray --write', 'fix a.kiss2 -o a.kiss2']) {
    for (const links of [[], ['b.kiss2']]) {
      it(`leaves the original whole when ${command} is cut short${links.length > 0 ? ', with a hard link' : ''}`, () => {
        const { at, run, read, names } = folderWith(LONG);
        for (const link of links) fs.linkSync(at('a.kiss2'), at(link));
        const { status, stderr } = run(`ulimit -f 1; lens ${command}`);
        assert.deepEqual([status, read('a.kiss2'), names()], [2, LONG, ['a.kiss2', ...links]]);
        assert.match(stderr, /a.kiss2 cannot be written: it would pass the limit/);
      });
    }
  }

  it('takes back what it added to a file with a hard link', () => {
    const { at, run, read } = folderWith(LONG);
    fs.writeFileSync(at('b.kiss2'), '# old\n');
    fs.linkSync(at('b.kiss2'), at('c.kiss2'));
    assert.deepEqual([run('ulimit -f 1; lens fix a.kiss2 -o b.kiss2').status, read('c.kiss2')], [2, '# old\n']);
  });

  it('leaves no part of a new file', () => {
    const { run, names } = folderWith(SHORT);
    for (const command of ['convert a.kiss2 -o b.vhd', 'diagram a.kiss2 -o b.svg'])
      assert.deepEqual([run(`ulimit -f 1; lens ${command}`).status, names()], [2, ['a.kiss2']]);
  });

  it('fails when standard output does', () => {
    const { run } = folderWith(LONG);
    const full = ['fix a.kiss2', 'check a.kiss2 --json', '--help'].map((command) => `lens ${command} > /dev/full`);
    const lines = ['ulimit -f 1; lens fix a.kiss2 > out', 'lens analyze a.kiss2 --json 1< a.kiss2'];
    for (const line of [...lines, ...(fs.existsSync('/dev/full') ? full : [])]) {
      const { status, stderr } = run(line);
      assert.equal(status, 2, line);
      assert.match(stderr, /Standard output cannot be written: .*\.\n$/, line);
    }
  });

  it('lets a reader close the pipe early', () => {
    const { run } = folderWith(`${SHORT}${'# More than a pipe holds.\n'.repeat(20_000)}`);
    assert.equal(run('(lens fix a.kiss2; echo $? >&2) | head -n 1').stderr, 'The design was fixed.\n0\n');
  });

  it('refuses a read-only file', () => {
    const { run, read } = folderWith(SHORT);
    const { status, stderr } = run('chmod 444 a.kiss2; lens fix a.kiss2 --write');
    assert.deepEqual([status, read('a.kiss2')], [2, SHORT]);
    assert.match(stderr, /a.kiss2 cannot be written: it is read-only/);
  });

  it('keeps the mode and the owner', () => {
    const { at, run, read } = folderWith(SHORT);
    if (process.getuid() === 0) fs.chownSync(at('a.kiss2'), 1234, 4321);
    fs.chmodSync(at('a.kiss2'), 0o764);
    const before = fs.statSync(at('a.kiss2'));
    assert.equal(run('umask 077; lens fix a.kiss2 --write').status, 0);
    const after = fs.statSync(at('a.kiss2'));
    assert.deepEqual([after.mode, after.uid, after.gid], [before.mode, before.uid, before.gid]);
    assert.notEqual(read('a.kiss2'), SHORT);
  });

  it('writes through hard and symbolic links, also one that leads to no file yet', () => {
    const { at, run, read } = folderWith(SHORT);
    const expected = run('lens fix a.kiss2').stdout;
    run('ln a.kiss2 hard.kiss2; mkdir in; ln -s ../a.kiss2 in/soft.kiss2; ln -s ../new.kiss2 in/early.kiss2');
    assert.equal(run('lens fix a.kiss2 -o in/early.kiss2 && lens fix in/soft.kiss2 --write').status, 0);
    assert.deepEqual(['a.kiss2', 'hard.kiss2', 'new.kiss2'].map(read), [expected, expected, expected]);
    assert.ok(['in/soft.kiss2', 'in/early.kiss2'].every((link) => fs.lstatSync(at(link)).isSymbolicLink()));
  });
});
