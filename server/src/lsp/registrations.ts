import * as lsp from 'vscode-languageserver';
import { PROJECT_FILE } from '../host/project-file';
import { SECTION } from './editor-settings';
import type { Session } from './session';

/** Asks for what the client lets a server register. It may still refuse, and the server then does without. */
export function registerCapabilities(session: Session): void {
  const { client } = session.connection;
  const { workspace, textDocument } = session.client;
  const doWithout = (): void => undefined;
  if (workspace?.didChangeConfiguration?.dynamicRegistration) {
    client.register(lsp.DidChangeConfigurationNotification.type, { section: SECTION }).catch(doWithout);
  }
  // Registered for KISS2 alone, the formatter does not compete with those of VHDL extensions.
  if (textDocument?.formatting?.dynamicRegistration) {
    client.register(lsp.DocumentFormattingRequest.type, { documentSelector: [{ language: 'kiss2' }] }).catch(doWithout);
  }
  if (workspace?.didChangeWatchedFiles?.dynamicRegistration) {
    const watchers = [{ globPattern: `**/${PROJECT_FILE}` }, { globPattern: '**/*.{vhd,vhdl,VHD,VHDL}' }];
    client
      .register(lsp.DidChangeWatchedFilesNotification.type, { watchers })
      .then(() => (session.watchesFiles = true), doWithout);
  }
}
