/** Runs inside the extension host, of desktop VS Code or of code-server, on a copy of the examples. */
import assert from 'node:assert/strict';
import { renameSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import Mocha from 'mocha';
import * as vscode from 'vscode';

const inWorkspace = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);

async function until(condition) {
  while (!(await condition())) await setTimeout(50);
}

async function show(document) {
  await vscode.window.showTextDocument(document);
  await until(() => vscode.languages.getDiagnostics(document.uri).length > 0);
  return document;
}

const TESTS = {
  async 'fixes all findings'() {
    const document = await show(await vscode.workspace.openTextDocument(inWorkspace('wide_codes.kiss2')));
    await vscode.commands.executeCommand('fsmLens.fixAll');
    assert.match(document.getText(), /\.code done {2}10\n/);
  },

  async 'analyses an untitled buffer, and follows a setting'() {
    const { uri } = await show(
      await vscode.workspace.openTextDocument({ language: 'kiss2', content: '- a b 0\n- b b 1\n' }),
    );
    assert.equal(vscode.languages.getDiagnostics(uri)[0].severity, vscode.DiagnosticSeverity.Warning);
    await vscode.workspace.getConfiguration('fsmLens').update('rules', { 'trap-state': 'error' });
    await until(() => vscode.languages.getDiagnostics(uri)[0]?.severity === vscode.DiagnosticSeverity.Error);
  },
};

export async function run() {
  const mocha = new Mocha({ timeout: 60_000 });
  for (const [title, test] of Object.entries(TESTS)) mocha.suite.addTest(new Mocha.Test(title, test));
  const report = { passed: 0, failures: [] };
  await new Promise((resolve) => {
    mocha
      .run(resolve)
      .on('pass', () => report.passed++)
      .on('fail', (test, error) => report.failures.push(`${test.title}: ${error.stack}`));
  });
  writeFileSync(inWorkspace('report.tmp').fsPath, JSON.stringify(report));
  renameSync(inWorkspace('report.tmp').fsPath, inWorkspace('report.json').fsPath);
  assert.deepEqual(report.failures, []);
}
