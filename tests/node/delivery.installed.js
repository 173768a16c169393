// The installed npm package in real Vite and PostCSS builds. packaging/test-npm.sh runs this
// in a project that has the packed tarballs installed.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { after, test } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import tailwind from '@tailwindcss/postcss';
import postcss from 'postcss';
import * as sass from 'sass';
import { SourceMapConsumer } from 'source-map-js';
import * as vite from 'vite';
import { browser } from './chromium.js';
import { backgrounds, DARK, LIGHT, showsBothThemes, THEME, themeServer, underlines } from './pages.js';
import { themed } from './support.js';

const installed = (name) => import(pathToFileURL(path.resolve('node_modules/huelint', name)).href);
const listen = { host: '127.0.0.1', port: 0 };
process.env.HUELINT_CACHE_DIR = path.resolve('cache');

function app(name, files) {
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(name, file)), { recursive: true });
    fs.writeFileSync(path.join(name, file), text);
  }
  return path.resolve(name);
}

test('the runtime shares one request, and outlives its server and its cache', async () => {
  const { themeCss, themeFromCookie } = await installed('runtime.js');
  const server = await themeServer();
  const options = { tokens: server.url, revalidate: 0 };
  const [css] = await Promise.all(Array.from({ length: 20 }, () => themeCss(options)));
  assert.equal(server.requests, 1);
  assert.deepEqual(await themeFromCookie('a=b; theme=dark', options), { name: 'dark', attribute: 'class', value: 'theme-dark' });
  assert.equal(await themeFromCookie('theme="><script>', options), undefined);
  server.stop();
  for (let round = 0; round < 5; round++) {
    fs.rmSync('cache', { recursive: true, force: true, maxRetries: 5 });
    assert.equal(await themeCss(options), css);
    await pause(200);
  }
  await assert.rejects(themeCss({ tokens: 'absent.json' }), /absent\.json/);
});

test('a Vite app is built with the theme, and reloads when a token changes', async () => {
  const body = '<body style="background: var(--bg-surface)"><p>Hello</p></body>';
  const root = app('vite-app', {
    ...themed,
    'vite.config.mjs': `import huelint from 'huelint/vite';
      const input = ['index.html', 'virtual.html', 'bare.html'].map((name) => import.meta.dirname + '/' + name);
      export default { plugins: [huelint()], build: { rollupOptions: { input } } };`,
    'postcss.config.mjs': "import huelint from 'huelint/postcss';\nexport default { plugins: [huelint({ cwd: import.meta.dirname })] };",
    'index.html': `<!doctype html><html><head><meta data-type="themeizer"></head>${body}</html>`,
    'virtual.html': `<!doctype html><html><head><script type="module">import 'virtual:huelint.css'; import './a.css';</script></head>${body}</html>`,
    'bare.html': `<!doctype html><html><head><!-- <meta data-type="themeizer"> --></head>${body}</html>`,
    'a.css': 'p { color: red }',
  });
  await vite.build({ root, logLevel: 'error' });
  const preview = await vite.preview({ root, preview: listen });
  after(() => preview.close());
  await showsBothThemes(preview.resolvedUrls.local[0]);
  assert.equal((await backgrounds(`${preview.resolvedUrls.local[0]}virtual.html`, 'dark')).at(-1), DARK);
  assert.doesNotMatch(fs.readFileSync(path.join(root, 'dist/virtual.html'), 'utf8'), /<style/);
  assert.deepEqual(await backgrounds(`${preview.resolvedUrls.local[0]}bare.html`, 'dark'), [DARK]);

  const dev = await (await vite.createServer({ root, server: listen, logLevel: 'error' })).listen();
  after(() => dev.close());
  const page = await browser.newPage();
  await page.goto(`${dev.resolvedUrls.local[0]}virtual.html`, { waitUntil: 'networkidle' });
  fs.writeFileSync(path.join(root, 'theme.json'), THEME.replace(/rgb\(255, ?255, ?255\)/, 'rgb(4, 5, 6)'));
  await page.waitForFunction(() => getComputedStyle(document.body).backgroundColor === 'rgb(4, 5, 6)');
  // The literal was fixed to --danger. Once that has another value, it must be itself again.
  fs.writeFileSync(path.join(root, 'theme.json'), THEME.replace(/rgb\(255, ?0, ?0\)/, 'rgb(7, 8, 9)'));
  await page.waitForFunction(() => getComputedStyle(document.body).getPropertyValue('--danger').includes('7, 8, 9') && getComputedStyle(document.querySelector('p')).color === 'rgb(255, 0, 0)');
  await page.close();
});

/** Builds with the plugin, and gives the warnings. */
async function viteWarnings(root, config) {
  const { default: huelint } = await installed('vite.js');
  const warnings = [];
  const customLogger = { ...vite.createLogger('silent'), warn: (message) => warnings.push(message) };
  await vite.build({ root, plugins: [huelint()], customLogger, ...config });
  return warnings.join('\n');
}

test('a Vite build without a page says that it lacks the theme', async () => {
  const root = app('vite-library', { ...themed, 'main.js': 'export default 1;' });
  const config = { build: { lib: { entry: 'main.js', formats: ['es'], fileName: 'out' } } };
  assert.match(await viteWarnings(root, config), /import 'virtual:huelint\.css'/);
  app(root, { 'main.js': "export { default } from 'virtual:huelint.css?inline';" });
  assert.equal(await viteWarnings(root, config), '');
  assert.match((await import(pathToFileURL(path.join(root, 'dist/out.mjs')).href)).default, /--bg-surface/);
});

test("setTheme switches Tailwind's dark: classes, or the build says why it cannot", async () => {
  const root = app('vite-tailwind', {
    ...themed,
    'package.json': '{ "devDependencies": { "tailwindcss": "4" } }',
    'index.html': '<!doctype html><html><head><link rel="stylesheet" href="a.css"></head><body><p class="dark:underline">Hello</p></body></html>',
    'a.css': '@import "tailwindcss";',
  });
  const config = () => ({ css: { postcss: { plugins: [tailwind({ base: root })] } } });
  assert.match(await viteWarnings(root, config()), /@custom-variant dark/);
  app(root, { 'a.css': '@import "tailwindcss";\n@custom-variant dark (&:where(.dark, .dark *));' });
  assert.equal(await viteWarnings(root, config()), '');
  const preview = await vite.preview({ root, preview: listen });
  after(() => preview.close());
  assert.deepEqual(await underlines(preview.resolvedUrls.local[0], ['dark', 'light', 'dark', null]), ['underline', 'none', 'underline', 'none']);
});

test('the script marks a dark theme as it is told to, and otherwise not without Tailwind', async () => {
  const { themeScript } = await installed('runtime.js');
  const cwd = app('plain', themed);
  const root = async (options) => {
    const page = await browser.newPage({ colorScheme: 'dark' });
    await page.setContent(`<script>${await themeScript({ cwd, ...options })}</script>`);
    return /<html.*?>/.exec(await page.content())[0];
  };
  assert.equal(await root({}), '<html class="theme-dark">');
  assert.equal(await root({ darkSelector: '[data-mode=dark]' }), '<html class="theme-dark" data-mode="dark">');
});

test('a theme for a shadow root works inside one', async () => {
  const { themeCss } = await installed('runtime.js');
  for (const [index, selector] of [':host(.{name})', ':host-context(.{name})'].entries()) {
    const cwd = app(`shadow-${index}`, {
      'huelint.json': JSON.stringify({ tokens: 'palette.json', themes: { light: 'day.json', dark: 'night.json' }, build: [{ selector, prefersColorScheme: true }] }),
      'palette.json': JSON.stringify({ paper: LIGHT, coal: DARK }),
      'day.json': '{ "page": "{paper}" }',
      'night.json': '{ "page": "{coal}" }',
    });
    const shadow = `<template shadowrootmode="open"><style>${await themeCss({ cwd })}</style><p style="color: var(--page)"></p></template>`;
    const page = await browser.newPage();
    await page.setContent(['', 'light', 'dark'].map((name) => `<div class="${name}">${shadow}</div>`).join(''));
    const colors = () => page.$$eval('p', (all) => all.map((own) => getComputedStyle(own).color));
    assert.deepEqual(await colors(), [LIGHT, LIGHT, DARK], selector);
    await page.emulateMedia({ colorScheme: 'dark' });
    assert.deepEqual(await colors(), [DARK, LIGHT, DARK], selector);
  }
});

test('PostCSS themes what Sass computed in node_modules, and keeps the source map', async () => {
  const { default: huelint } = await installed('postcss.js');
  const source = 'node_modules/kit/kit.scss';
  const cwd = app('postcss-app', {
    ...themed,
    [source]: '/* é😀 */\n.a {\n  border: 1px solid darken(#ff3333, 10%); box-shadow: 0 0 red, 0 1px #2457d6;\n  top: 7px;\n  fill: #fa0;\n}',
  });
  const from = path.join(cwd, source);
  const compiled = sass.compile(from, { sourceMap: true, style: 'compressed', logger: sass.Logger.silent });
  const { css, map } = await postcss([huelint({ cwd })]).process(compiled.css, { from, to: 'out.css', map: { prev: compiled.sourceMap, inline: false } });
  assert.match(css, /solid var\(--danger\);box-shadow:0 0 var\(--danger\),0 1px var\(--brand\);top:7px;fill:#fa0/);
  assert.equal(new SourceMapConsumer(map.toJSON()).originalPositionFor({ line: 1, column: css.indexOf('top:') }).line, 4);
});

test('PostCSS fixes the literal and nothing else after a BOM, and depends on the theme', async () => {
  const huelint = createRequire(path.resolve('index.js'))('huelint/postcss');
  const cwd = app('postcss-bom', { 'huelint.json': '{ "tokens": "design" }', 'design/theme.json': THEME });
  const { css: compressed } = sass.compileString('a { content: "é"; border: 1px solid #2457d6 }', { style: 'compressed' });
  assert.ok(compressed.startsWith('\uFEFF'));
  for (const source of [compressed, '\uFEFFa{top:0;\rborder:1px solid #2457d6;\r\nborder-top:1px solid #2457d6}']) {
    const { css, messages } = await postcss([huelint({ cwd })]).process(source, { from: path.join(cwd, 'a.css') });
    assert.equal(css, source.replaceAll('#2457d6', 'var(--brand)'));
    assert.deepEqual(messages.map(({ type, file, dir }) => `${type} ${path.relative(cwd, file ?? dir)}`), ['dependency design/theme.json', 'dependency huelint.json', 'dir-dependency design']);
  }
});

test('no fix is made in a text that is not the one reported on', async () => {
  const { findingsIn } = await installed('findings.js');
  const at = (column) => ({ line: 1, column, endLine: 1, endColumn: column + 3, fix: { text: 'var(--danger)', replaces: 'red', safe: true } });
  const fixes = (...warnings) => findingsIn('a{color:red;fill:red}', JSON.stringify([{ warnings }])).filter(({ fix }) => fix).length;
  assert.equal(fixes(at(9), at(18)), 2);
  assert.equal(fixes(at(9), at(17)), 0);
});
