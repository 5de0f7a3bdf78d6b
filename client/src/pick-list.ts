import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { ProposeParams, ProposeResult } from '../../server/src/lsp/protocol';
import type { Rewriter } from './preview';
import { requestWithProgress } from './progress';

/** Has the server work out a command's rewrites, and applies the one that the user picks. */
export async function pickAndApply(
  client: LanguageClient,
  rewriter: Rewriter,
  title: string,
  params: ProposeParams,
): Promise<void> {
  const result = await requestWithProgress<ProposeResult>(client, title, 'fsmLens/propose', params);
  if (!result) return;
  if ('refused' in result) return void vscode.window.showInformationMessage(result.refused);

  const items = result.choices.map((choice) => ({
    label: choice.refused ? `$(circle-slash) ${choice.label}` : choice.label,
    description: choice.description,
    detail: choice.refused ?? choice.detail,
    choice,
  }));
  const { choice } = (await vscode.window.showQuickPick(items, { title, placeHolder: result.current })) ?? {};
  if (!choice) return;
  if (choice.refused) return void vscode.window.showInformationMessage(choice.refused);
  const { edits, preview, label, description } = choice;
  await rewriter.apply({ uri: params.uri, version: result.version, edits, preview, title: `${label}: ${description}` });
}
