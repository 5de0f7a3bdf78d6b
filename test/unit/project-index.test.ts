import assert from 'node:assert/strict';
import fs from 'node:fs';
import { relative } from 'node:path';
import { ProjectIndex } from '../../server/src/host/project-index';
import { blif } from '../../server/src/languages/blif';
import { vhdl } from '../../server/src/languages/vhdl';
import { cliJson, scratchFile } from '../support/cli';
import { MACHINE, PACKAGE, savedFile } from '../support/packages';

let count = 0;

/** A repository with the given files, and its library as `rtl/pump.vhd` sees it. */
function project(files, options = {}) {
  const name = `project${count++}`;
  const at = (path) => scratchFile(`${name}/${path}`);
  const save = (path, text) => savedFile(`${name}/${path}`, text);
  for (const [path, text] of Object.entries({ '.git/HEAD': '', 'rtl/pump.vhd': MACHINE, ...files })) save(path, text);
  const index = new ProjectIndex([at('')], options);
  return { at, save, index, library: index.libraryFor(at('rtl/pump.vhd'), vhdl) };
}

describe('the index of a project', () => {
  it('takes the nearest declaration, and none of two that are equally near and differ', () => {
    const near = `${PACKAGE}-- near`;
    assert.equal(project({ 'rtl/a.vhd': near, 'far/a.vhd': PACKAGE }).library.declaring('phases'), near);
    assert.equal(project({ 'rtl/a.vhd': near, 'rtl/b.vhd': PACKAGE }).library.declaring('phases'), undefined);
  });

  it('prefers a buffer to the disk, also for a file that was never saved', () => {
    const { at, index, library } = project({ 'lib/a.vhd': PACKAGE });
    assert.equal(library.declaring('phases'), PACKAGE);
    index.setBuffer(at('lib/a.vhd'), { text: 'package other is end;' });
    assert.equal(library.declaring('phases'), undefined);
    index.setBuffer(at('lib/new.txt'), { text: `${PACKAGE} `, languageId: 'vhdl' });
    assert.equal(library.declaring('phases'), `${PACKAGE} `);
    for (const path of ['lib/a.vhd', 'lib/new.txt']) index.setBuffer(at(path), undefined);
    assert.equal(library.declaring('phases'), PACKAGE);
  });

  it('gives a file by its name from its buffer too', () => {
    const { at, index } = project({ 'cells.blif': 'saved' });
    const library = index.libraryFor(at('rtl/top.blif'), blif);
    assert.equal(library.named('../cells.blif').text, 'saved');
    index.setBuffer(at('cells.blif'), { text: 'edited' });
    assert.equal(library.named('../cells.blif').text, 'edited');
  });

  it('follows files that are made, changed and deleted', () => {
    const { at, save, index, library } = project({});
    assert.equal(library.declaring('phases'), undefined);
    index.diskChanged(save('lib/a.vhd', PACKAGE));
    assert.equal(library.declaring('phases'), PACKAGE);
    save('lib/a.vhd', `${PACKAGE}-- unannounced`);
    assert.match(library.declaring('phases'), /unannounced/);
    fs.rmSync(at('lib'), { recursive: true });
    assert.equal(library.declaring('phases'), undefined);
  });

  it('neither walks nor reads for an edit once it is warm', () => {
    const { at, index, library } = project({ 'lib/a.vhd': PACKAGE });
    library.declaring('phases');
    const { readdirSync, readFileSync } = fs;
    let calls = 0;
    fs.readdirSync = fs.readFileSync = () => assert.fail(`file system call ${++calls}`);
    try {
      index.setBuffer(at('rtl/pump.vhd'), { text: `${MACHINE}--` });
      assert.deepEqual([library.declaring('phases'), library.declaring('absent'), calls], [PACKAGE, undefined, 0]);
    } finally {
      Object.assign(fs, { readdirSync, readFileSync });
    }
  });

  it('searches every folder of a workspace, but keeps the paths of a command line apart', () => {
    const [ours, theirs] = [project({}), project({ 'a.vhd': PACKAGE, 'b.vhd': 'use lib.shared_types;' })];
    for (const isWorkspace of [true, false]) {
      const library = new ProjectIndex([ours.at(''), theirs.at('')], { isWorkspace }).libraryFor(
        ours.at('rtl/pump.vhd'),
        vhdl,
      );
      assert.deepEqual(
        [library.declaring('phases') === PACKAGE, library.isUsed('shared_types')],
        [isWorkspace, isWorkspace],
      );
    }
  });

  it('takes every unit as used if the listing was cut short', () => {
    assert.equal(project({ 'a/b/c.vhd': '' }).library.isUsed('unheard_of'), false);
    assert.equal(project({ 'a/b/c.vhd': '' }, { maxEntries: 2 }).library.isUsed('unheard_of'), true);
  });

  it('passes over what Git ignores, except for a file that lies there itself', () => {
    const { at, save, index, library } = project({ '.gitignore': 'build/\n', 'build/lib/a.vhd': PACKAGE });
    assert.equal(library.declaring('phases'), undefined);
    assert.equal(index.libraryFor(at('build/rtl/pump.vhd'), vhdl).declaring('phases'), PACKAGE);
    index.diskChanged(save('.gitignore', ''));
    assert.equal(library.declaring('phases'), PACKAGE);
  });
});

describe('check and .gitignore', () => {
  it('passes over ignored files, unless they or their folder are named', () => {
    const { at } = project({
      '.gitignore': 'build/\n*.gen.vhd\n',
      'rtl/.gitignore': '!kept.gen.vhd\n/local.vhd\n',
      ...Object.fromEntries(
        ['build/a', 'rtl/a.gen', 'rtl/kept.gen', 'rtl/local', 'rtl/sub/local'].map((name) => [`${name}.vhd`, '']),
      ),
    });
    const checked = (path) =>
      cliJson('check', at(path)).files.map((file) => relative(at(''), file).replaceAll('\\', '/'));
    const visible = ['rtl/kept.gen.vhd', 'rtl/pump.vhd', 'rtl/sub/local.vhd'];
    assert.deepEqual(['', 'rtl', 'build', 'rtl/a.gen.vhd'].map(checked), [
      visible,
      visible,
      ['build/a.vhd'],
      ['rtl/a.gen.vhd'],
    ]);
  });
});
