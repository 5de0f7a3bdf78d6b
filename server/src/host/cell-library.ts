import { readGenlib } from '../languages/genlib/read';
import type { Cell } from '../model/cell';
import { readTextFile } from './text-file';

export function readCellLibrary(path: string): Cell[] {
  return readGenlib(path, readTextFile(path).text);
}
