import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { Refusal } from '../model/refusal';
import { storeBytes } from './store-bytes';

/** How a file's text is stored, so that a rewrite can store it the same way. */
export interface Storage {
  readonly encoding: 'utf8' | 'utf16le' | 'utf16be' | 'utf32le' | 'utf32be' | 'win1252' | 'latin1';
  readonly mark: boolean;
}

export interface TextFile {
  readonly path: string;
  readonly text: string;
  readonly storage: Storage;
}

const PLAIN: Storage = { encoding: 'utf8', mark: false };
/** The first byte of it. */
const MARK_OF_UTF8 = 0xef;
const MAX_FILE_BYTES = 32 * 2 ** 20;

const MARKS: readonly (readonly [Storage['encoding'], string])[] = [
  ['utf32le', 'fffe0000'],
  ['utf32be', '0000feff'],
  ['utf8', 'efbbbf'],
  ['utf16le', 'fffe'],
  ['utf16be', 'feff'],
];

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would pass the limit on the size of a file',
  EPERM: 'permission is denied',
  EBADF: 'it is not open for that',
  EIO: 'the device reports an error',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'its name is too long',
  EROFS: 'the file system is read-only',
};

/** A failure of the file system as a refusal that names the file and the cause. */
export function fileRefusal(verb: 'read' | 'written', path: string, error: NodeJS.ErrnoException): Refusal {
  return new Refusal(`${path} cannot be ${verb}: ${REASONS[error.code ?? ''] ?? error.message}.`);
}

/** Runs a file operation, and turns its failure into a refusal. */
export function withFile<T>(verb: 'read' | 'written', path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (!(error instanceof Error) || error instanceof Refusal) throw error;
    throw fileRefusal(verb, path, error);
  }
}

/** The likely ways in which the bytes are stored, best first. Latin-1 comes last because it takes any byte. */
function candidates(bytes: Buffer): Storage[] {
  const head = bytes.subarray(0, 4).toString('hex');
  const marked = MARKS.find(([, mark]) => head.startsWith(mark));
  if (marked) return [{ encoding: marked[0], mark: true }];
  const sample = bytes.subarray(0, 400);
  const zerosAt = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(1) > sample.length / 4) return [{ encoding: 'utf16le', mark: false }];
  if (zerosAt(0) > sample.length / 4) return [{ encoding: 'utf16be', mark: false }];
  return [PLAIN, { encoding: 'win1252', mark: false }, { encoding: 'latin1', mark: false }];
}

function encode(text: string, { encoding, mark }: Storage): Buffer {
  return iconv.encode(text, encoding, { addBOM: mark });
}

/** Decodes a file by the first encoding that gives the same bytes back, so that nothing is lost in a rewrite. */
export function decode(path: string, bytes: Buffer): TextFile {
  // Most files are plain UTF-8, which needs no second look.
  const isPlain = isUtf8(bytes) && !bytes.includes(0) && bytes[0] !== MARK_OF_UTF8;
  if (isPlain) return { path, text: bytes.toString(), storage: PLAIN };
  for (const storage of candidates(bytes)) {
    const text = iconv.decode(bytes, storage.encoding);
    const lossy = storage.encoding === 'win1252' && text.includes('\ufffd');
    if (lossy || !encode(text, storage).equals(bytes)) continue;
    if (text.includes('\0')) break;
    return { path, text, storage };
  }
  throw new Refusal(`${path} is not text: it is a binary file, or its bytes do not fit the encoding that it marks.`);
}

export function readTextFile(path: string): TextFile {
  return withFile('read', path, () => {
    if (statSync(path).size > MAX_FILE_BYTES) {
      throw new Refusal(`${path} is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB.`);
    }
    return decode(path, readFileSync(path));
  });
}

/** Writes a whole file or nothing. Text that the encoding cannot hold is stored as UTF-8. */
export function writeTextFile(path: string, text: string, storage: Storage = PLAIN): void {
  const bytes = encode(text, storage);
  const lossless = iconv.decode(bytes, storage.encoding) === text;
  withFile('written', path, () => storeBytes(path, lossless ? bytes : encode(text, PLAIN)));
}
