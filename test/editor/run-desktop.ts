/** Runs the host suite in desktop VS Code, which is downloaded on first use. */
import { cpSync } from 'node:fs';
import { runTests } from '@vscode/test-electron';
import { scratchFile } from '../support/cli';
import { fixturePath } from '../support/designs';
import { buildSuite } from './build-suite';

async function main() {
  const workspace = scratchFile('examples');
  cpSync(fixturePath('.'), workspace, { recursive: true });
  const { root, module } = await buildSuite();
  await runTests({
    extensionDevelopmentPath: root,
    extensionTestsPath: module,
    launchArgs: [workspace, '--disable-extensions'],
  });
}

void main();
