import * as vscode from 'vscode';
import type { Target } from '../../server/src/lsp/protocol';

export const LANGUAGE_IDS = ['kiss2', 'vhdl', 'blif', 'bench', 'pla'];

/** What a command applies to: the target that a lens passed, or the cursor's place in the active editor. */
export function targetOf(argument: unknown): Target {
  if (typeof argument === 'object' && argument !== null && 'uri' in argument) return argument as Target;
  const editor = vscode.window.activeTextEditor;
  const uri = (argument instanceof vscode.Uri ? argument : editor?.document.uri)?.toString() ?? '';
  if (editor?.document.uri.toString() !== uri) return { uri };
  const { line, character } = editor.selection.active;
  return { uri, position: { line, character } };
}
