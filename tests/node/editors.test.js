import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { test } from 'node:test';
import typescript from 'typescript';
import { binary, project, repository, themed } from './support.js';

test('Neovim with our set-up shows a diagnostic and applies its fix', () => {
  const drive = `
    local function diagnostics() return vim.diagnostic.get(0) end
    assert(vim.wait(30000, function() return #diagnostics() > 0 end), 'no diagnostic came')
    local shown = diagnostics()[1]
    io.stdout:write(shown.message)
    vim.api.nvim_win_set_cursor(0, { shown.lnum + 1, shown.col })
    vim.ui.select = function(items, _, choose) choose(items[1]) end
    vim.lsp.buf.code_action()
    assert(vim.wait(30000, function() return vim.bo.modified and #diagnostics() == 0 end), 'no fix came')
    vim.cmd('write')`;
  const folder = project({ ...themed, 'a.css': '/* é😀 */ a { color: red }\n', 'drive.lua': drive });
  const setUp = ['--cmd', `let g:huelint_path = '${binary}'`, '--cmd', `luafile ${path.join(repository, 'editors/neovim/huelint.lua')}`];
  const shown = execFileSync('nvim', ['--headless', '--clean', ...setUp, 'a.css', '-c', 'luafile drive.lua', '-c', 'qall!'], { cwd: folder.root, encoding: 'utf8', stdio: 'pipe' });
  assert.equal(shown, 'Use var(--danger) instead of red');
  assert.equal(folder.read('a.css'), '/* é😀 */ a { color: var(--danger) }\n');
});

test('the VS Code extension looks in its setting, then node_modules, then PATH', () => {
  const source = fs.readFileSync(path.join(repository, 'editors/vscode/src/binary.ts'), 'utf8');
  const installed = `app/node_modules/huelint-${process.platform}-${process.arch}/huelint`;
  const folder = project({
    'binary.cjs': typescript.transpile(source, { module: 'commonjs', target: 'es2022' }),
    'app/node_modules/huelint/package.json': '{}', [installed]: '', 'app/tools/own': '', 'bin/huelint': '',
  });
  const { findBinary } = createRequire(import.meta.url)(folder.path('binary.cjs'));
  process.env.PATH = folder.path('bin');
  assert.equal(findBinary('tools/own', [folder.path('app')]), folder.path('app/tools/own'));
  assert.equal(findBinary('missing', [folder.path('app')]), undefined);
  assert.equal(findBinary('', [folder.root, folder.path('app')]), fs.realpathSync(folder.path(installed)));
  assert.equal(findBinary('', [folder.root]), folder.path('bin/huelint'));
});
