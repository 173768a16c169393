#!/usr/bin/env node
// Times huelint beside its peers, all in one run.
// It needs Linux with Bash 5 and GNU time, and builds the `dist` profile first.
import { execFile, execFileSync } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { root, stylesheets, theme, unpack } from './corpus.js';
import { editLatencies } from './editor.js';

execFileSync('cargo', ['build', '--quiet', '--profile', 'dist'], { cwd: root, stdio: 'inherit' });
execFileSync('npm', ['ci', '--silent', '--ignore-scripts'], { cwd: import.meta.dirname, stdio: 'inherit' });
const huelint = path.join(root, 'target', 'dist', 'huelint');
const ripgrep = createRequire(import.meta.url)('@vscode/ripgrep').rgPath;
const stylelint = path.join(import.meta.dirname, 'node_modules', '.bin', 'stylelint');

// Outside the repository, so that no ignore file of its own applies.
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'huelint-bench-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true }));
process.chdir(folder);
process.env.HUELINT_CACHE_DIR = path.join(folder, 'cache');

/** @param {string} file @param {string} text */
function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

const texts = stylesheets().map((file) => fs.readFileSync(file, 'utf8'));
const all = texts.join('\n');
texts.forEach((text, index) => {
  write(`corpus/${index}.css`, text);
  for (let copy = 0; copy < 10; copy++) write(`tenfold/${copy}/${index}.css`, text);
});
write('lines.css', all.slice(0, 10e6));
write('one-line.css', all.slice(0, 10e6).replace(/[\r\n]/g, ' '));
const bootstrap = fs.readFileSync(path.join(unpack('bootstrap@3.4.1'), 'dist/css/bootstrap.css'), 'utf8');
write('small.css', bootstrap.slice(50_000, 70_000));
write('200.json', theme(all, 200, 200));
write('20000.json', theme(all, 200, 20_000));
write('editor/huelint.json', '{ "tokens": "../200.json" }');
write('stylelint.json', '{ "rules": { "color-no-hex": true, "color-named": "never" } }');
fs.cpSync(path.join(unpack('bootstrap@4.6.2'), 'scss'), 'sass/scss', { recursive: true });
write('sass/huelint.json', '{ "tokens": "../200.json" }');

const served = theme(all, 200, 2000);
const server = http.createServer((_, response) => response.end(served)).listen(0, '127.0.0.1');
await new Promise((resolve) => server.on('listening', resolve));
const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
write('cached.json', JSON.stringify({ tokens: `http://127.0.0.1:${port}/theme`, revalidate: null }));
await promisify(execFile)(huelint, ['theme', 'list', '-c', 'cached.json']);
server.close();

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

// Bash times the command, since starting a process from Node.js itself takes milliseconds.
// The output goes to a file: some tools do less for /dev/null.
const TIMER = 'exec 3> output.txt; start=$EPOCHREALTIME; "$@" >&3 2>&3; echo $? $start $EPOCHREALTIME';

/** @param {string[]} command */
function run([program, ...options]) {
  const timing = execFileSync('bash', ['-c', TIMER, 'bash', program, ...options], { encoding: 'utf8' });
  const [status, start, end] = timing.replaceAll(',', '.').split(' ').map(Number);
  if (status !== 0 && status !== 2) throw new Error(`${program} ${options.join(' ')} exited ${status}`);
  return end - start;
}

/** @param {...string} options */
const json = (...options) => [huelint, '-f', 'json', ...options];
/** Each row: its label, the row that it is compared with, its runs and its command. @type {[string, number, number, string[]][]} */
const rows = [
  ['ripgrep, each hex, rgb( and hsl( with its position', 0, 21, [ripgrep, '--vimgrep', '-o', '-i', '#[0-9a-f]{3,8}\\b|rgba?\\(|hsla?\\(', 'corpus']],
  ['huelint, JSON report', 0, 21, json('-u', '200.json', 'corpus')],
  ['huelint, default report', 1, 21, [huelint, '-u', '200.json', 'corpus']],
  ['huelint, --diff', 1, 21, [huelint, '-u', '200.json', '--diff', 'corpus']],
  ['huelint, ten times the corpus', 1, 7, json('-u', '200.json', 'tenfold')],
  ['huelint, a 20,000-token theme', 1, 21, json('-u', '20000.json', 'corpus')],
  ['huelint, one 10 MB file', 1, 11, json('-u', '200.json', 'lines.css')],
  ['huelint, the same file on one line', 6, 11, json('-u', '200.json', 'one-line.css')],
  ['huelint, 20 kB with a cached 2,000-token theme', -1, 21, [huelint, '-c', 'cached.json', 'small.css']],
  ["huelint, --follow-variables on Bootstrap 4's Sass", -1, 21, json('--follow-variables', 'sass')],
  ['Stylelint 16, color-no-hex and color-named, JSON', 1, 3, [stylelint, '-c', 'stylelint.json', '-f', 'json', 'corpus/*.css']],
];

// The rows take turns, so that a busy moment on the machine does not fall on one of them.
const times = rows.map(() => /** @type {number[]} */ ([]));
for (let round = 0; round < 21; round++) {
  rows.forEach(([, , runs, command], index) => round < runs && times[index].push(run(command)));
}
console.log(`${texts.length} files, ${(all.length / 1e6).toFixed(1)} MB; ${os.availableParallelism()} cores of ${os.cpus()[0].model}\n`);
console.log('| | median | ratio | peak memory |\n|-|-|-|-|');
rows.forEach(([label, other, , command], index) => {
  run(['/usr/bin/time', '-o', 'memory.txt', '-f', '%M', ...command]);
  const megabytes = Number(fs.readFileSync('memory.txt', 'utf8').trim().split('\n').at(-1)) / 1024;
  const reference = ['ripgrep', 'JSON report'][other] ?? 'with line breaks';
  const ratio = other < 0 || index === 0 ? '' : `${(median(times[index]) / median(times[other])).toFixed(2)} × ${reference}`;
  console.log(`| ${label} | ${(median(times[index]) * 1000).toFixed(1)} ms | ${ratio} | ${megabytes.toFixed(0)} MB |`);
});
const { seconds, diagnostics } = await editLatencies(huelint, path.resolve('editor/a.css'), bootstrap.split('\n').slice(0, 5000).join('\n'), 41);
console.log(`| huelint lsp, an edit to 5,000 lines (${diagnostics} diagnostics) | ${(median(seconds) * 1000).toFixed(1)} ms | | |`);
