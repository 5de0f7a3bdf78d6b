import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, isAbsolute, join, sep } from 'node:path';

const OWNER_MAY_WRITE = 0o200;
const PERMISSIONS = 0o7777;
const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Failures that forbid a new file to take the old one's place, though the old one may still be written. */
const NOT_REPLACEABLE: readonly unknown[] = ['EACCES', 'EPERM', 'EBUSY', 'EINVAL', 'ENOTSUP', 'EROFS', 'EXDEV'];

/** Writes every byte or throws. One system call may write only some, and the failure then comes with the next. */
export function writeAll(descriptor: number, bytes: Buffer, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    const count = fs.writeSync(
      descriptor,
      bytes,
      done,
      bytes.length - done,
      position === undefined ? null : position + done,
    );
    if (count === 0) throw new Error('it takes no more data');
    done += count;
  }
}

/** Gives a file new content, or throws and leaves it as it was. Its links, its mode and its owner stay. */
export function storeBytes(path: string, bytes: Buffer): void {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  if (existing) requireWritable(path, existing);
  const target = behindLinks(path);
  uninterrupted(() => {
    // A new file would part the old one from its other names.
    if (existing && existing.nlink > 1) return overwrite(target, bytes);
    try {
      replace(target, bytes, existing);
    } catch (error) {
      if (!existing || !NOT_REPLACEABLE.includes((error as NodeJS.ErrnoException).code)) throw error;
      overwrite(target, bytes);
    }
  });
}

function requireWritable(path: string, existing: fs.Stats): void {
  if (existing.isDirectory()) throw new Error('it is a folder');
  if (!existing.isFile()) throw new Error('it is not a regular file');
  // The system lets root write anything, and lets anyone replace a file in a folder of their own.
  if ((existing.mode & OWNER_MAY_WRITE) === 0) throw new Error('it is read-only');
  fs.accessSync(path, fs.constants.W_OK);
}

/** Where a chain of symbolic links ends, whether or not a file is there yet. */
function behindLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const next = fs.readlinkSync(path);
  // `join` would cancel a `..` against a folder that is itself a link.
  return behindLinks(isAbsolute(next) ? next : dirname(path) + sep + next);
}

/** Keeps Ctrl+C and its like from ending the process halfway through a write. */
function uninterrupted(work: () => void): void {
  const ignore = (): void => undefined;
  for (const signal of INTERRUPTS) process.on(signal, ignore);
  try {
    work();
  } finally {
    for (const signal of INTERRUPTS) process.off(signal, ignore);
  }
}

function withOpen(path: string, flags: string, mode: number | undefined, work: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, flags, mode);
  try {
    work(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Writes a new file beside the target, and gives it the target's name once all of it is on the disk. */
function replace(target: string, bytes: Buffer, existing: fs.Stats | undefined): void {
  const temporary = join(fs.realpathSync.native(dirname(target)), `.fsm-lens-${randomBytes(6).toString('hex')}.tmp`);
  try {
    withOpen(temporary, 'wx', existing && 0o600, (descriptor) => {
      writeAll(descriptor, bytes);
      if (existing) {
        const { uid, gid } = fs.fstatSync(descriptor);
        if (uid !== existing.uid || gid !== existing.gid) fs.fchownSync(descriptor, existing.uid, existing.gid);
        fs.fchmodSync(descriptor, existing.mode & PERMISSIONS);
      }
      fs.fsyncSync(descriptor);
    });
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/**
 * Writes into the file itself. The last byte and all that lies past the old end go first, so that a full disk or a
 * limit on size shows before the old content is touched. After any failure the old content is put back.
 */
function overwrite(target: string, bytes: Buffer): void {
  withOpen(target, 'r+', undefined, (descriptor) => {
    const old = fs.readFileSync(target);
    const split = Math.max(Math.min(old.length, bytes.length - 1), 0);
    try {
      writeAll(descriptor, bytes.subarray(split), split);
      writeAll(descriptor, bytes.subarray(0, split), 0);
      fs.fsyncSync(descriptor);
      fs.ftruncateSync(descriptor, bytes.length);
    } catch (error) {
      restore(descriptor, target, old);
      throw error;
    }
  });
}

function restore(descriptor: number, target: string, old: Buffer): void {
  try {
    if (fs.fstatSync(descriptor).size > old.length) fs.ftruncateSync(descriptor, old.length);
    if (!fs.readFileSync(target).equals(old)) writeAll(descriptor, old, 0);
  } catch {
    throw new Error('the write failed partway and could not be undone, so the file may be damaged');
  }
}
