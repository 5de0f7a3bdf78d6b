import { execFileSync } from 'node:child_process';
import { startEditor } from '../test/editor/code-server';
import { Workbench } from '../test/editor/workbench';
import { report } from './measure';

/** What VS Code itself reports under "Show Running Extensions". */
export async function run() {
  execFileSync('npm', ['run', 'package'], { stdio: 'ignore' });
  const editor = await startEditor();
  const window = new Workbench(await editor.openWindow());
  await window.openFile('vending.kiss2');
  await window.lens('7 states').waitFor();
  await window.command('Developer: Show Running Extensions');
  const entry = window.page.locator('.runtime-extensions-editor .monaco-list-row', { hasText: 'FSM Lens' });
  report('activation', Number(/Activation: (\d+)ms/.exec(await entry.innerText())[1]), 'ms');
  await editor.close();
}
