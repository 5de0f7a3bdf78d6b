import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { CompareParams, CompareResult } from '../../server/src/lsp/protocol';
import { requestWithProgress } from './progress';

const PROMPTS = { match: 'Match with which file?', repair: 'Which file is the specification?' };

/** Offers the netlists and tables beside a file first. */
async function pickFile(own: vscode.Uri, title: string): Promise<vscode.Uri | undefined> {
  const folder = vscode.Uri.joinPath(own, '..');
  const entries = own.scheme === 'untitled' ? [] : await vscode.workspace.fs.readDirectory(folder);
  const files = entries
    .map(([label]) => ({ label, uri: vscode.Uri.joinPath(folder, label) }))
    .filter(({ label, uri }) => /\.(blif|pla|bench)$/i.test(label) && uri.path !== own.path);
  const picked = await vscode.window.showQuickPick([...files, { label: 'Browse…', uri: undefined }], { title });
  return picked && (picked.uri ?? (await vscode.window.showOpenDialog({ title }))?.at(0));
}

/** Asks for a second file, and opens the server's answer about the two beside the first. */
export async function compareWithFile(client: LanguageClient, kind: CompareParams['kind'], uri: string): Promise<void> {
  if (uri === '') return void vscode.window.showInformationMessage('Open a netlist or a PLA first.');
  const picked = await pickFile(vscode.Uri.parse(uri), PROMPTS[kind]);
  const prompt = 'Where may logic be added? Give inputs, outputs or nets, separated by commas.';
  const places =
    picked && (kind === 'repair' ? await vscode.window.showInputBox({ prompt, value: 'inputs, outputs' }) : '');
  if (!picked || places === undefined) return;
  const other = { path: picked.path, text: (await vscode.workspace.openTextDocument(picked)).getText() };
  const params: CompareParams = { uri, kind, other, at: places.split(/[\s,]+/).filter(Boolean) };
  const result = await requestWithProgress<CompareResult>(client, 'Comparing the two files', 'fsmLens/compare', params);
  if (!result) return;
  if ('refused' in result) return void vscode.window.showInformationMessage(result.refused);
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument(result), vscode.ViewColumn.Beside);
}
