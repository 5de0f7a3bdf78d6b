import assert from 'node:assert/strict';
import { cli, scratchFile } from '../support/cli';

const TRAP = '- a b 0\n- b b 1\n';

function runOf(name, text) {
  return JSON.parse(cli('check', scratchFile(name, text), '--format', 'sarif').stdout).runs[0];
}

describe('SARIF for code scanning', () => {
  it('describes every rule, with help from the manual', () => {
    const { rules } = runOf('described.kiss2', TRAP).tool.driver;
    for (const { id, shortDescription, fullDescription, help } of rules) {
      for (const { text } of [shortDescription, fullDescription]) assert.match(text, /^.{10,1024}$/, id);
      assert.ok(help.text.length >= fullDescription.text.length, id);
      assert.doesNotMatch(help.markdown, /\]\((?!https:)|^## /m, id);
    }
    const { fullDescription, help } = rules.find(({ id }) => id === 'trap-state');
    assert.match(fullDescription.text, /^A reachable state that no transition leaves\./);
    assert.match(help.markdown, /```kiss2/);
    assert.doesNotMatch(help.text, /```/);
  });
});
