// The installed npm package in real Next.js, Vite and PostCSS builds. packaging/test.sh runs this
// in a project that has the packed tarballs installed.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { after, test } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import postcss from 'postcss';
import * as sass from 'sass';
import { SourceMapConsumer } from 'source-map-js';
import * as vite from 'vite';
import { browser } from './chromium.js';
import { fixture, tool } from './support.js';

const installed = (name) => import(pathToFileURL(path.resolve('node_modules/huelint', name)).href);
const THEME = fixture('cases/theme.json');
const [LIGHT, DARK] = ['rgb(255, 255, 255)', 'rgb(20, 22, 26)'];
Object.assign(process.env, { HUELINT_CACHE_DIR: path.resolve('cache'), NEXT_TELEMETRY_DISABLED: '1' });

function app(name, files) {
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(name, file)), { recursive: true });
    fs.writeFileSync(path.join(name, file), text);
  }
  return path.resolve(name);
}

async function themeServer() {
  const state = { body: THEME, requests: 0 };
  const server = http.createServer((_, response) => response.end((state.requests++, state.body))).listen(0, '127.0.0.1');
  await new Promise((resolve) => server.on('listening', resolve));
  const stop = () => server.close().closeAllConnections();
  after(stop);
  return Object.assign(state, { url: `http://127.0.0.1:${server.address().port}/theme`, stop });
}

async function eventually(holds) {
  for (let attempt = 0; !(await holds()); attempt++) {
    assert.ok(attempt < 600, `never true: ${holds}`);
    await pause(100);
  }
}

/** Every background that the body has, from the moment that it exists until the page has loaded. */
async function backgrounds(url, colorScheme, saved) {
  const context = await browser.newContext({ colorScheme });
  if (saved) await context.addCookies([{ name: 'theme', value: saved, url }]);
  const page = await context.newPage();
  page.on('pageerror', (error) => assert.fail(error));
  await page.addInitScript(() => {
    window.seen = new Set();
    window.look = () => document.body && window.seen.add(getComputedStyle(document.body).backgroundColor);
    new MutationObserver(window.look).observe(document, { subtree: true, childList: true, attributes: true });
  });
  await page.goto(url, { waitUntil: 'networkidle' });
  const seen = await page.evaluate(() => [...window.look()]);
  await context.close();
  return seen;
}

async function showsBothThemes(url) {
  assert.deepEqual(await backgrounds(url, 'light'), [LIGHT]);
  assert.deepEqual(await backgrounds(url, 'dark'), [DARK]);
  assert.deepEqual(await backgrounds(url, 'light', 'dark'), [DARK]);
  assert.deepEqual(await backgrounds(url, 'dark', 'no-such-theme'), [DARK]);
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

test('a Next.js app follows its theme server without a rebuild', async () => {
  const server = await themeServer();
  const cwd = app('next-app', {
    'package.json': '{ "private": true }',
    'huelint.json': JSON.stringify({ tokens: server.url, revalidate: 0.005 }),
    'next.config.mjs': "import { withHuelint } from 'huelint/next';\nexport default withHuelint({});",
    'app/layout.jsx': `import { Theme } from 'huelint/next';
      export default function Layout({ children }) {
        return <html lang="en" suppressHydrationWarning><head><Theme /></head><body style={{ background: 'var(--bg-surface)' }}>{children}</body></html>;
      }`,
    'app/page.jsx': 'export default function Page() { return <p>Hello</p>; }',
  });
  const next = tool('next/dist/bin/next');
  await promisify(execFile)(process.execPath, [next, 'build'], { cwd });
  const running = spawn(process.execPath, [next, 'start', '-H', '127.0.0.1', '-p', '0'], { cwd });
  after(() => running.kill('SIGKILL'));
  let log = '';
  running.stdout.on('data', (data) => { log += data; });
  await eventually(() => log.includes('Ready'));
  const url = /http:\/\/127\.0\.0\.1:\d+/.exec(log)[0];
  await showsBothThemes(url);

  server.body = THEME.replace(/rgb\(20, ?22, ?26\)/, 'rgb(1, 2, 3)');
  await eventually(async () => /#010203|rgb\(1, 2, 3\)/.test(await (await fetch(url)).text()));
  server.stop();
  for (let round = 0; round < 2; round++) assert.deepEqual(await backgrounds(url, 'dark'), ['rgb(1, 2, 3)']);
});

test('a Vite app is built with the theme, and reloads when a token changes', async () => {
  const body = '<body style="background: var(--bg-surface)"><p>Hello</p></body>';
  const root = app('vite-app', {
    'huelint.json': '{ "tokens": "theme.json" }',
    'theme.json': THEME,
    'vite.config.mjs': "import huelint from 'huelint/vite';\nexport default { plugins: [huelint()], build: { rollupOptions: { input: ['index.html', 'virtual.html'].map((name) => `${import.meta.dirname}/${name}`) } } };",
    'index.html': `<!doctype html><html><head><meta data-type="themeizer"></head>${body}</html>`,
    'virtual.html': `<!doctype html><html><head><script type="module">import 'virtual:huelint.css';</script></head>${body}</html>`,
  });
  const listen = { host: '127.0.0.1', port: 0 };
  await vite.build({ root, logLevel: 'error' });
  const preview = await vite.preview({ root, preview: listen });
  after(() => preview.close());
  await showsBothThemes(preview.resolvedUrls.local[0]);
  assert.equal((await backgrounds(`${preview.resolvedUrls.local[0]}virtual.html`, 'dark')).at(-1), DARK);

  const dev = await (await vite.createServer({ root, server: listen, logLevel: 'error' })).listen();
  after(() => dev.close());
  const page = await browser.newPage();
  await page.goto(`${dev.resolvedUrls.local[0]}virtual.html`, { waitUntil: 'networkidle' });
  fs.writeFileSync(path.join(root, 'theme.json'), THEME.replace(/rgb\(255, ?255, ?255\)/, 'rgb(4, 5, 6)'));
  await page.waitForFunction(() => getComputedStyle(document.body).backgroundColor === 'rgb(4, 5, 6)');
  await page.close();
});

test('PostCSS themes what Sass computed in node_modules, and keeps the source map', async () => {
  const { default: huelint } = await installed('postcss.js');
  const source = 'node_modules/kit/kit.scss';
  const cwd = app('postcss-app', {
    'huelint.json': '{ "tokens": "theme.json" }',
    'theme.json': THEME,
    [source]: '/* é😀 */\n.a {\n  border: 1px solid darken(#ff3333, 10%); box-shadow: 0 0 red, 0 1px #2457d6;\n  top: 7px;\n  fill: #fa0;\n}',
  });
  const from = path.join(cwd, source);
  const compiled = sass.compile(from, { sourceMap: true, style: 'compressed', logger: sass.Logger.silent });
  const { css, map } = await postcss([huelint({ cwd })]).process(compiled.css, { from, to: 'out.css', map: { prev: compiled.sourceMap, inline: false } });
  assert.match(css, /solid var\(--danger\);box-shadow:0 0 var\(--danger\),0 1px var\(--brand\);top:7px;fill:#fa0/);
  assert.equal(new SourceMapConsumer(map.toJSON()).originalPositionFor({ line: 1, column: css.indexOf('top:') }).line, 4);
});
