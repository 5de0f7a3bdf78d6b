import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import type { InitializationOptions } from '../../server/src/lsp/protocol';
import { pickAndApply } from './pick-list';
import { LANGUAGE_IDS, targetOf } from './target';

/** The commands that show a pick list, with its title. */
const PICK_LISTS = { 'fsmLens.encodeStates': 'Encode states', 'fsmLens.minimizeStates': 'Minimize states' };

let client: LanguageClient | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const initializationOptions: InitializationOptions = {
    clientCommands: ['fsmLens.fixAll', ...Object.keys(PICK_LISTS)],
  };
  const server = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
  // Another extension may give VHDL files a language id of its own.
  const documentSelector = [...LANGUAGE_IDS.map((language) => ({ language })), { pattern: '**/*.{vhd,vhdl}' }];
  const started = new LanguageClient('fsmLens', 'FSM Lens', server, { documentSelector, initializationOptions });
  client = started;

  const register = (command: string, run: (argument: unknown) => unknown): void => {
    context.subscriptions.push(vscode.commands.registerCommand(command, run));
  };
  for (const [command, title] of Object.entries(PICK_LISTS)) {
    register(command, (argument) => pickAndApply(started, title, { ...targetOf(argument), command }));
  }
  register('fsmLens.fixAll', (argument) =>
    started.sendRequest('workspace/executeCommand', { command: 'fsmLens.fixAll', arguments: [targetOf(argument)] }),
  );
  // Requests wait for the server by themselves, so activation does not.
  void started.start();
}

export async function deactivate(): Promise<void> {
  await client?.dispose();
}
