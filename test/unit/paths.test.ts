import assert from 'node:assert/strict';
import { posix, win32 } from 'node:path';
import { foldersAround, isSamePath } from '../../server/src/host/paths';

describe('paths', () => {
  it('compare without case on Windows only', () => {
    assert.ok(isSamePath('c:\\rtl\\a.vhd', 'C:/rtl/a.vhd', win32));
    assert.ok(!isSamePath('c:\\rtl\\a.vhd', 'd:\\rtl\\a.vhd', win32));
    assert.ok(!isSamePath('/rtl/a.vhd', '/RTL/a.vhd', posix));
  });

  it('lie in a folder whatever the case of its drive letter', () => {
    const folders = ['C:\\chip\\rtl\\', 'D:\\chip', 'c:\\chip', 'C:\\', 'C:\\chip\\r', '\\\\server\\chip'];
    assert.deepEqual(foldersAround('c:\\chip\\rtl\\a.vhd', folders, win32), ['C:\\', 'c:\\chip', 'C:\\chip\\rtl']);
  });

  it('lie in the root, and not in themselves or a namesake', () => {
    const folders = ['/chip/..rtl', '/chip/..rtl/a.vhd', '/chip', '/chi', '/', '/chip/other'];
    assert.deepEqual(foldersAround('/chip/..rtl/a.vhd', folders, posix), ['/', '/chip', '/chip/..rtl']);
  });
});
