import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, scratchFile } from '../support/cli';
import { fixture, ROOT } from '../support/designs';
import { tool } from '../support/tools';

const SCRIPT = `
vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)
local function ask(method, params)
  for _, answer in pairs(vim.lsp.buf_request_sync(0, method, params, 30000)) do return answer.result end
end
local document = { uri = vim.uri_from_bufnr(0) }
local place = { line = 17, character = 6 }
local hover = ask('textDocument/hover', { textDocument = document, position = place })
local actions = ask('textDocument/codeAction', { textDocument = document, range = { start = place, ['end'] = place }, context = { diagnostics = {} } })
vim.lsp.util.apply_workspace_edit(actions[1].edit, 'utf-16')
vim.cmd('silent write')
io.stdout:write(vim.json.encode({ codes = vim.tbl_map(function(own) return own.code end, found), hover = hover.contents.value, action = actions[1].title }))
`;

const FORMAT = `
vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end)
if vim.lsp.buf.format then vim.lsp.buf.format({ timeout_ms = 30000 }) else vim.lsp.buf.formatting_sync(nil, 30000) end
vim.cmd('silent write')
io.stdout:write(vim.bo.filetype)
`;

const SEVERITY = `
local function isError() return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) > 0 end
io.stdout:write(tostring((vim.wait(30000, isError))))
`;

/** Opens a file with the manual's set-up, runs a script, and gives what that prints. */
function inNeovim(path, script, adapt = (setUp) => setUp) {
  const [, setUp] = /```lua\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/editor.md'), 'utf8'));
  const built = setUp.replace("cmd = { 'fsm-lens'", `cmd = { '${process.execPath}', '${CLI}'`);
  const [init, user] = [scratchFile('init.lua', adapt(built)), scratchFile('user.lua', script)];
  return tool('nvim', '--headless', '-n', '-i', 'NONE', '-u', init, path, '-c', `luafile ${user}`, '-c', 'qa!');
}

describe('Neovim, set up as the manual says', () => {
  it('shows diagnostics and a hover, and applies a fix', () => {
    const path = scratchFile('in neovim.kiss2', fixture('vending.kiss2'));
    const { codes, hover, action } = JSON.parse(inNeovim(path, SCRIPT));
    assert.match(`${codes} ${hover} ${action}`, /equivalent-states.*Equivalent to `ten`.*Merge/s);
    assert.doesNotMatch(readFileSync(path, 'utf8'), /^[01-]+ +ten_by_fives/m);
  });

  it('formats a table', () => {
    const path = scratchFile('ragged.kiss', '-   a long 0\n- long long 1\n');
    assert.equal(inNeovim(path, FORMAT), 'kiss2');
    assert.equal(readFileSync(path, 'utf8'), '- a    long 0\n- long long 1\n');
  });

  it('passes its settings on', () => {
    const path = scratchFile('trap.kiss2', '- a b 0\n- b b 1\n');
    const stricter = (setUp) => setUp.replace('analysis = { delay = 300 }', "rules = { ['trap-state'] = 'error' }");
    assert.equal(inNeovim(path, SEVERITY, stricter), 'true');
  });
});
