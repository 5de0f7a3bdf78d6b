/** Small designs that invite a false warning or a harmful rewrite. The first line of each has its right answer. */
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const FOLDER = join(__dirname, '../cases/sound');

export const SOUND_CASES = readdirSync(FOLDER).map((file) => basename(file, '.vhd'));

export function soundCase(name) {
  return readFileSync(join(FOLDER, `${name}.vhd`), 'utf8');
}
