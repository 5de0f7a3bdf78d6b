import type * as lsp from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { isSamePath } from '../host/paths';

export const FOLDER_CAPABILITIES: lsp.ServerCapabilities = {
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** The paths of those folders that are on disk. A virtual folder's path would name an unrelated place there. */
function pathsOf(folders: readonly { uri: string }[]): string[] {
  return folders
    .map(({ uri }) => URI.parse(uri))
    .filter(({ scheme }) => scheme === 'file')
    .map(({ fsPath }) => fsPath);
}

/** The workspace's folders at the start, by the newest of the protocol's three ways that the client uses. */
export function initialRoots({ workspaceFolders, rootUri, rootPath }: lsp.InitializeParams): string[] {
  if (workspaceFolders) return pathsOf(workspaceFolders);
  if (rootUri) return pathsOf([{ uri: rootUri }]);
  return rootPath ? [rootPath] : [];
}

export function changedRoots(roots: readonly string[], { added, removed }: lsp.WorkspaceFoldersChangeEvent): string[] {
  const gone = pathsOf(removed);
  return [...roots.filter((root) => !gone.some((path) => isSamePath(path, root))), ...pathsOf(added)];
}
