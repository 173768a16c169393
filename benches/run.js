#!/usr/bin/env node
// Times huelint beside its peers, all in one run.
// It needs Linux with Bash 5, GNU time and Chromium, and builds the `dist` profile first, unless HUELINT names a binary.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { root, scratch, scripts, stylesheets, theme, unpack } from './corpus.js';
import { editLatencies } from './editor.js';

if (!process.env.HUELINT) execFileSync('cargo', ['build', '--quiet', '--profile', 'dist'], { cwd: root, stdio: 'inherit' });
execFileSync('npm', ['ci', '--silent', '--ignore-scripts'], { cwd: import.meta.dirname, stdio: 'inherit' });
const huelint = path.resolve(process.env.HUELINT ?? path.join(root, 'target', 'dist', 'huelint'));
const ripgrep = createRequire(import.meta.url)('@vscode/ripgrep').rgPath;
const stylelint = path.join(import.meta.dirname, 'node_modules', '.bin', 'stylelint');

const folder = scratch();
process.chdir(folder);
process.env.HUELINT_CACHE_DIR = path.join(folder, 'cache');

/** @param {string} file @param {string} text */
function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

const texts = stylesheets().map((file) => fs.readFileSync(file, 'utf8'));
const all = texts.join('\n');
const bootstrap = fs.readFileSync(path.join(unpack('bootstrap@3.4.1'), 'dist/css/bootstrap.css'), 'utf8');
const small = bootstrap.slice(50_000, 70_000);
const primer = path.join(unpack('@primer/primitives@10.7.0'), 'dist/css/functional/themes');
const PRIMER = {
  themes: { light: path.join(primer, 'light.css'), dark: path.join(primer, 'dark.css') },
  rules: { 'no-broken-theme': 'error' },
};
write('flat.json', theme(all, 200, 200));

/** Each folder is a project of its own, so that no survey reads another row's files.
 * @param {string} name @param {object} config @param {string[]} contents @param {string} ending */
function project(name, config, contents, ending = 'css') {
  write(`${name}/huelint.json`, JSON.stringify(config));
  contents.forEach((text, index) => write(`${name}/${Math.floor(index / 50)}/${index}.${ending}`, text));
}

// Cut between top-level rules, into 2,000 files of about the same size.
const rules = all.split(/(?<=\n\}\n)/);
const pieces = Array.from({ length: 2000 }, (_, index) =>
  rules.slice(Math.floor((index * rules.length) / 2000), Math.floor(((index + 1) * rules.length) / 2000)).join(''));
project('primer', PRIMER, texts);
project('flat', { tokens: '../flat.json' }, texts);
project('tenfold', PRIMER, Array(10).fill(texts).flat());
project('alone', PRIMER, [small]);
project('many', PRIMER, [small, ...pieces.slice(1)]);
project('editor', PRIMER, pieces);
project('scripts', { ...PRIMER, scripts: true }, scripts(20e6), 'js');
// A whole application in Vue and Sass, set up as a new user would.
fs.cpSync(unpack('@rancher/shell@3.0.4'), 'application', { recursive: true });
execFileSync(huelint, ['init', '--yes'], { cwd: 'application', stdio: 'ignore' });
project('sass', { tokens: '../flat.json', followVariables: true }, []);
fs.cpSync(path.join(unpack('bootstrap@4.6.2'), 'scss'), 'sass/scss', { recursive: true });
/** Components that each `@use` one file of variables, which in turn uses a palette.
 * @param {string} name @param {number} entries @param {number} variables */
function modules(name, entries, variables) {
  const colors = [...new Set(all.match(/#[0-9a-f]{6}\b/g))].slice(0, 100);
  const rule = (/** @type {number} */ index) => `@use "../tones";\n.c${index} { color: tones.$v${index % variables} }\n`;
  project(name, { tokens: '../flat.json', followVariables: true }, Array.from({ length: entries }, (_, index) => rule(index)), 'scss');
  write(`${name}/_hues.scss`, colors.map((color, index) => `$h${index}: ${color};\n`).join(''));
  const tones = Array.from({ length: variables }, (_, index) => `$v${index}: hues.$h${index % colors.length};\n`);
  write(`${name}/_tones.scss`, `@use "hues";\n${tones.join('')}`);
}
modules('modules', 300, 500);
modules('more-modules', 3000, 5000);
// A table in Bootstrap 4, whose own colours stay as they are, so that most of its text is at fault.
/** @param {number} id */
const order = (id) => `<tr><td><a href="#${id}">Order ${id}</a><td><span>Paid</span><td><code>${id}</code><td><b>12.00</b><td>Sent`;
/** Each row has ten elements. @param {number} length */
const table = (length) => `<!doctype html><link rel=stylesheet href=bootstrap.css><link rel=stylesheet href=theme.css>
<table class="table table-hover">${Array.from({ length }, (_, id) => order(id)).join('')}</table>`;
write('pages/huelint.json', '{ "tokens": "theme.css" }');
write('pages/theme.css', ':root { --text: #1b1f24; --page: #fff } .dark { --text: #e6edf3; --page: #12161c } body { color: var(--text); background: var(--page) }');
fs.copyFileSync(path.join(unpack('bootstrap@4.6.2'), 'dist/css/bootstrap.css'), 'pages/bootstrap.css');
write('pages/small.html', table(1));
write('pages/large.html', table(500));
write('stylelint.json', '{ "rules": { "color-no-hex": true, "color-named": "never" } }');

const staged = pieces.map((_, index) => `${Math.floor(index / 50)}/${index}.css`).filter((_, index) => index % 10 === 0);
/** @param {...string} flags */
const git = (...flags) => execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com', ...flags], { cwd: 'many' });
git('init', '-q');
git('add', '.');
git('rm', '-q', '--cached', ...staged);
git('commit', '-qm', 'The rest');
// huelint caches nothing about a file that changed within the last two seconds, and git is as wary.
await pause(2500);
git('add', '.');

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

// Bash times the command, since starting a process from Node.js itself takes milliseconds.
// The output goes to a pipe whose reader is running already: some tools do less for /dev/null.
const TIMER = 'exec 3> >(cat > /dev/null); sleep 0.01; start=$EPOCHREALTIME; "$@" >&3 2>&3; echo $? $start $EPOCHREALTIME';

/** @typedef {{ label: string, cwd: string, command: string[], against?: string, runs?: number, isCold?: boolean }} Row */

/** @param {Row} row @param {string[]} wrapper */
function run({ cwd, command, isCold }, wrapper = []) {
  if (isCold) fs.rmSync('cold', { recursive: true, force: true });
  const env = isCold ? { ...process.env, HUELINT_CACHE_DIR: path.resolve('cold') } : process.env;
  const timing = execFileSync('bash', ['-c', TIMER, 'bash', ...wrapper, ...command], { cwd, env, encoding: 'utf8' });
  const [status, start, end] = timing.replaceAll(',', '.').split(' ').map(Number);
  if (status !== 0 && status !== 2) throw new Error(`${command.join(' ')} exited ${status}`);
  return end - start;
}

const json = [huelint, '-f', 'json'];
const search = [ripgrep, '--vimgrep', '-o', '-i', '#[0-9a-f]{3,8}\\b|rgba?\\(|hsla?\\(', '.'];
/** @type {Record<string, Row>} */
const rows = {
  ripgrep: { label: 'ripgrep over the corpus', cwd: 'primer', command: search },
  cold: { label: "**JSON report, Primer's theme, empty cache**", cwd: 'primer', command: json, against: 'ripgrep', isCold: true },
  'the JSON report': { label: 'the same with a filled cache', cwd: 'primer', command: json, against: 'ripgrep' },
  flat: { label: 'JSON report, flat theme', cwd: 'flat', command: json, against: 'ripgrep' },
  human: { label: 'default report', cwd: 'primer', command: [huelint], against: 'the JSON report' },
  diff: { label: '`--diff`', cwd: 'primer', command: [huelint, '--diff'], against: 'the JSON report', runs: 7 },
  tenfold: { label: 'ten times the corpus', cwd: 'tenfold', command: json, against: 'the JSON report', runs: 5 },
  'ripgrep on it': { label: 'ripgrep over an application', cwd: 'application', command: search },
  application: { label: 'JSON report on it, with its scripts, empty cache', cwd: 'application', command: json, against: 'ripgrep on it', isCold: true },
  warmApplication: { label: 'the same with a filled cache', cwd: 'application', command: json, against: 'ripgrep on it' },
  '`--version`': { label: '`huelint --version`', cwd: 'alone', command: [huelint, '--version'] },
  alone: { label: 'one 20 kB file, alone', cwd: 'alone', command: [huelint, '0/0.css'], against: '`--version`' },
  'ripgrep there': { label: 'ripgrep over 2,000 files', cwd: 'many', command: search },
  among: { label: 'the 20 kB file among those', cwd: 'many', command: [huelint, '0/0.css'], against: 'ripgrep there' },
  'naming them': { label: '200 of those, named', cwd: 'many', command: [huelint, ...staged] },
  staged: { label: 'the same with `--staged`', cwd: 'many', command: [huelint, '--staged'], against: 'naming them' },
  'ripgrep on them': { label: 'ripgrep over 20 MB of JavaScript', cwd: 'scripts', command: search },
  scripts: { label: 'JSON report with `--scripts`', cwd: 'scripts', command: json, against: 'ripgrep on them' },
  sass: { label: "`--follow-variables` on Bootstrap 4's Sass", cwd: 'sass', command: json },
  '300 files': { label: '`--follow-variables` on 300 files that `@use` 500 variables', cwd: 'modules', command: json },
  moreModules: { label: 'the same with ten times the files and variables', cwd: 'more-modules', command: json, against: '300 files', runs: 5 },
  'that page': { label: '`theme verify` on a page of 10 elements', cwd: 'pages', command: [huelint, 'theme', 'verify', '--offline', 'small.html'], runs: 5 },
  verify: { label: 'the same with 5,000 elements', cwd: 'pages', command: [huelint, 'theme', 'verify', '--offline', 'large.html'], against: 'that page', runs: 5 },
  stylelint: { label: 'Stylelint 16, `color-no-hex` and `color-named`', cwd: '.', command: [stylelint, '-c', 'stylelint.json', '-f', 'json', 'primer/**/*.css'], against: 'the JSON report', runs: 1 },
};

// The rows take turns, so that a busy moment on the machine does not fall on one of them.
// The first round fills the caches, and is not counted.
const times = new Map(Object.keys(rows).map((name) => [name, /** @type {number[]} */ ([])]));
for (let round = 0; round <= 21; round++) {
  for (const [name, row] of Object.entries(rows)) if (round <= (row.runs ?? 21)) times.get(name)?.push(run(row));
}
/** @param {string} name */
const time = (name) => median(times.get(name)?.slice(1) ?? []);

console.log(`${texts.length} files, ${(all.length / 1e6).toFixed(1)} MB; ${os.availableParallelism()} cores of ${os.cpus()[0].model}\n`);
console.log('| | median | ratio | peak memory |\n|-|-|-|-|');
for (const [name, row] of Object.entries(rows)) {
  run(row, ['/usr/bin/time', '-o', path.resolve('memory.txt'), '-f', '%M']);
  const megabytes = Number(fs.readFileSync('memory.txt', 'utf8').trim().split('\n').at(-1)) / 1024;
  const ratio = row.against ? `${(time(name) / time(row.against)).toFixed(2)} × ${row.against}` : '';
  console.log(`| ${row.label} | ${(time(name) * 1000).toFixed(1)} ms | ${ratio} | ${megabytes.toFixed(0)} MB |`);
}
const { seconds, diagnostics } = await editLatencies(huelint, path.resolve('editor/a.css'), bootstrap.split('\n').slice(0, 5000).join('\n'), 41);
console.log(`| an edit to 5,000 lines in the editor, among 2,000 files (${diagnostics} diagnostics) | ${(median(seconds) * 1000).toFixed(1)} ms | | |`);
