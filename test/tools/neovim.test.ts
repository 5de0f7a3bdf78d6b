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

describe('Neovim, set up as the manual says', () => {
  it('shows diagnostics and a hover, and applies a fix', () => {
    const [, setUp] = /```lua\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/editor.md'), 'utf8'));
    const init = scratchFile(
      'init.lua',
      setUp.replace("cmd = { 'fsm-lens'", `cmd = { '${process.execPath}', '${CLI}'`),
    );
    const path = scratchFile('in neovim.kiss2', fixture('vending.kiss2'));
    const output = tool(
      'nvim',
      '--headless',
      '-n',
      '-i',
      'NONE',
      '-u',
      init,
      path,
      '-c',
      `luafile ${scratchFile('user.lua', SCRIPT)}`,
      '-c',
      'qa!',
    );
    const { codes, hover, action } = JSON.parse(output);
    assert.match(`${codes} ${hover} ${action}`, /equivalent-states.*Equivalent to `ten`.*Merge/s);
    assert.doesNotMatch(readFileSync(path, 'utf8'), /^[01-]+ +ten_by_fives/m);
  });
});
