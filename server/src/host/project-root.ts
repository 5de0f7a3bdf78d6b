import { existsSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { isSamePath } from './paths';
import { PROJECT_FILE } from './project-file';

/** Whether a folder holds all sorts of things, and so is no one project's. */
function isCommon(folder: string): boolean {
  return [tmpdir(), homedir(), dirname(homedir()), dirname(folder)].some((common) => isSamePath(common, folder));
}

/** The top of the repository or project around a folder; or else the folder above it, unless that is a common one. */
export function projectRoot(own: string): string {
  for (let folder = own; !isCommon(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, '.git')) || existsSync(join(folder, PROJECT_FILE))) return folder;
  }
  return isCommon(own) || isCommon(dirname(own)) ? own : dirname(own);
}
