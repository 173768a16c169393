import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { test } from 'node:test';
import { project, themed, tool } from './support.js';

// Its install script, which is not run, would do this.
fs.chmodSync(tool(`@microsoft/sarif-multitool-${process.platform}/Sarif.Multitool`), 0o755);

function validate(folder, file) {
  const env = { ...process.env, DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1' };
  const run = spawnSync(tool('.bin/sarif-multitool'), ['validate', file, '--level', 'Error', '-o', `${file}.result`], { cwd: folder.root, env, encoding: 'utf8' });
  assert.equal(run.status, 0, run.stdout + run.stderr);
  return JSON.parse(folder.read(`${file}.result`).replace(/^\ufeff/, '')).runs[0].results;
}

test("Microsoft's validator accepts the SARIF report, and rejects a damaged one", () => {
  const folder = project({ ...themed, 'a b/é.css': 'a { color: red; fill: #fa0; stroke: #123 }', 'b.scss': '$a: red;' });
  folder.huelint('-f sarif -o good.sarif');
  assert.deepEqual(validate(folder, 'good.sarif'), []);
  folder.write('bad.sarif', folder.read('good.sarif').replace('"startLine":1', '"startLine":0'));
  assert.notDeepEqual(validate(folder, 'bad.sarif'), []);
});
