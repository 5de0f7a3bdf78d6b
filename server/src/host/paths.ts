/**
 * Comparisons of paths by the platform's own rules. On Windows an editor may write `c:\rtl` where the system says
 * `C:\rtl`, so comparing them as strings goes wrong.
 */
import nativePaths, { type PlatformPath } from 'node:path';

/** One absolute spelling of a path, to be the key of a map. */
export function canonicalPath(path: string): string {
  const absolute = nativePaths.resolve(path);
  return process.platform === 'win32' ? absolute.toLowerCase() : absolute;
}

export function isSamePath(one: string, other: string, paths: PlatformPath = nativePaths): boolean {
  return paths.relative(one, other) === '';
}

/** The folders that hold a path at any depth, outermost first. */
export function foldersAround(path: string, folders: readonly string[], paths: PlatformPath = nativePaths): string[] {
  const holdsPath = (folder: string): boolean => {
    const way = paths.relative(folder, path);
    return way !== '' && way.split(paths.sep)[0] !== '..' && !paths.isAbsolute(way);
  };
  return folders
    .map((folder) => paths.resolve(folder))
    .filter(holdsPath)
    .sort((a, b) => a.length - b.length);
}
