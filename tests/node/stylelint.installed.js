// Run by packaging/test-npm.sh in a folder where the npm package and Stylelint are installed.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import { test } from 'node:test';

/** Runs Stylelint's own command on one file, and gives its warnings and the file afterwards. */
async function stylelint(config, file, text, ...flags) {
  fs.writeFileSync('stylelint.config.mjs', `export default ${JSON.stringify({ plugins: ['huelint/stylelint'], ...config })}`);
  fs.writeFileSync(file, text);
  const command = ['node_modules/stylelint/bin/stylelint.mjs', file, '--formatter', 'json', ...flags];
  const report = await new Promise((resolve) => execFile(process.execPath, command, (_, __, stderr) => resolve(stderr)));
  return { report, warnings: report.startsWith('[') && JSON.parse(report)[0].warnings, text: fs.readFileSync(file, 'utf8') };
}

const rules = { 'huelint/variables': true };

test('it reports at the exact place, and fixes only what is safe', async () => {
  const css = 'a {\n  border: 1px solid /* é */ red; box-shadow: 0 0 red, 0 0 #2457d6 !important;\n  color: #fa0 }';
  const { warnings } = await stylelint({ rules }, 'p.css', css);
  assert.deepEqual(warnings.map(({ line, column }) => `${line}:${column}`).sort(), ['2:29', '2:50', '2:59', '3:10']);
  const fixed = await stylelint({ rules }, 'p.css', css, '--fix');
  assert.equal(fixed.text, css.replaceAll('red', 'var(--danger)').replace('#2457d6', 'var(--brand)'));
  assert.equal(fixed.warnings.length, 1);
});

test('a BOM or a lone CR moves no fix', async () => {
  for (const [file, css] of [
    ['p.css', '\uFEFFa { border: 1px solid #2457d6 }'],
    ['p.css', 'a { top: 0;\r  border: 1px solid #2457d6 }\nb { margin: 0; border: 10px solid #2457d6 }'],
    ['p.vue', '\uFEFF<style>a { border: 1px solid #2457d6 }</style>'],
  ]) {
    const { text } = await stylelint({ rules, customSyntax: file === 'p.vue' ? 'postcss-html' : undefined }, file, css, '--fix');
    assert.equal(text, css.replaceAll('#2457d6', 'var(--brand)'));
  }
});

test('it works with custom syntaxes', async () => {
  const scss = '$a: red;\na { fill: darken(red, 1%); // red\n  color: red }';
  assert.equal((await stylelint({ rules, customSyntax: 'postcss-scss' }, 'p.scss', scss, '--fix')).text, scss.replace('color: red', 'color: var(--danger)'));
  const vue = '<template><i style="color: red" /></template>\n<style>\na { color: red }\n</style>\n';
  assert.equal((await stylelint({ rules, customSyntax: 'postcss-html' }, 'p.vue', vue, '--fix')).text, vue.replaceAll('red', 'var(--danger)'));
});

test("it leaves Stylelint's comments and default severity to Stylelint", async () => {
  const css = 'a { color: red } /* stylelint-disable-line huelint/variables */\nb { color: red } /* huelint-disable-line */';
  const needed = await stylelint({ rules, reportNeedlessDisables: true }, 'p.css', css, '--fix');
  assert.deepEqual([needed.warnings, needed.text], [[], css]);
  const { warnings } = await stylelint({ rules, ignoreDisables: true, defaultSeverity: 'warning' }, 'p.css', css);
  assert.deepEqual(warnings.map(({ line, severity }) => `${line} ${severity}`), ['1 warning']);
});

test("it takes themeizer/variables' options", async (context) => {
  const theme = fs.readFileSync('theme.json');
  const server = http.createServer((request, response) => response.writeHead(request.headers.token === 'abcd' ? 200 : 401).end(theme));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  context.after(() => server.close());
  fs.rmSync('huelint.json');
  process.env.HUELINT_CACHE_DIR = 'cache';
  const options = { url: `http://127.0.0.1:${server.address().port}`, headers: { token: 'abcd' }, lookedTheme: 'dark' };
  const run = (more) => stylelint({ rules: { 'themeizer/variables': { ...options, ...more } } }, 'p.css', 'a { color: #7aa2ff }', '--fix');
  assert.equal((await run({})).text, 'a { color: var(--brand) }');
  assert.equal((await run({ autoFix: false })).warnings.length, 1);
  assert.match((await run({ headers: {} })).report, /401/);
});
