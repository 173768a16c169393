// The README's install lines, run as they are written in real projects, and Next.js builds on top of them.
// packaging/test-npm.sh runs this. The tools' versions are those of package-lock.json.
import assert from 'node:assert/strict';
import { exec, spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { after, test } from 'node:test';
import { promisify } from 'node:util';
import { backgrounds, eventually, showsBothThemes, THEME, themeServer, underlines } from './pages.js';
import { binary, project, repository, themed, tool } from './support.js';

const scratch = project({});
scratch.write('bin/pnpm', `#!/bin/sh\nexec node '${tool('pnpm/bin/pnpm.mjs')}' "$@"\n`);
fs.chmodSync(scratch.path('bin/pnpm'), 0o755);
const env = {
  ...process.env,
  PATH: scratch.path('bin') + path.delimiter + process.env.PATH,
  HUELINT_CACHE_DIR: scratch.path('cache'),
  NEXT_TELEMETRY_DISABLED: '1',
  npm_config_ignore_scripts: 'true',
  npm_config_prefer_offline: 'true',
  pnpm_config_ignore_scripts: 'true',
  pnpm_config_prefer_offline: 'true',
};

async function shell(line, cwd) {
  try {
    return (await promisify(exec)(line, { cwd, env })).stdout;
  } catch (error) {
    return assert.fail(`${line}\n${error.stdout}${error.stderr}`);
  }
}

const manual = fs.readFileSync(path.join(repository, 'README.md'), 'utf8').split('\n');
const documented = (start) => manual.find((line) => line.startsWith(start)) ?? assert.fail(`the README has no line "${start}"`);
const locked = (...names) => Object.fromEntries(names.map((name) => [name, JSON.parse(fs.readFileSync(tool(`${name}/package.json`))).version]));

// A stand-in for the checkout, in which cargo's part is done.
fs.symlinkSync(path.join(repository, 'packaging'), scratch.path('packaging'));
fs.mkdirSync(scratch.path('target/dist'), { recursive: true });
fs.symlinkSync(binary, scratch.path('target/dist/huelint'));
await shell(documented('packaging/npm/pack.mjs'), scratch.root);

const MANAGERS = { npm: { add: 'npm install', again: 'npm ci' }, pnpm: { add: 'pnpm add', again: 'pnpm install --frozen-lockfile' } };

async function installed(manager, dependencies, files = {}) {
  const app = project({ ...themed, 'package.json': JSON.stringify({ private: true, dependencies }), ...files });
  fs.cpSync(scratch.path('dist/huelint.tgz'), app.path('vendor/huelint.tgz'));
  await shell(documented(MANAGERS[manager].add), app.root);
  return app;
}

for (const manager of Object.keys(MANAGERS)) {
  for (const dependencies of [{ vite: '4.5.14', react: '18.3.1' }, locked('vite')]) {
    test(`${manager} installs it beside Vite ${dependencies.vite}, and again in a fresh clone`, async () => {
      const first = await installed(manager, dependencies, {
        'a.css': 'a { color: red }',
        'index.html': '<!doctype html><html><head></head><body></body></html>',
        'vite.config.mjs': "import huelint from 'huelint/vite';\nexport default { plugins: [huelint()] };",
      });
      const clone = project({});
      fs.cpSync(first.root, clone.root, { recursive: true, filter: (file) => path.basename(file) !== 'node_modules' });
      fs.rmSync(first.root, { recursive: true });
      await shell(MANAGERS[manager].again, clone.root);
      await shell('node_modules/.bin/huelint --fix a.css && node_modules/.bin/vite build', clone.root);
      assert.equal(clone.read('a.css'), 'a { color: var(--danger) }');
      assert.match(clone.read('dist/index.html'), /--bg-surface/);
    });
  }
}

/** Starts a server of Next.js's, and gives its address. */
async function serve(flags, cwd) {
  const running = spawn(process.execPath, flags, { cwd, env: { ...env, HOSTNAME: '127.0.0.1', PORT: String(await freePort()) } });
  after(() => running.kill('SIGKILL'));
  let log = '';
  for (const stream of [running.stdout, running.stderr]) stream.on('data', (data) => { log += data; });
  await eventually(() => log.includes('Ready') || (running.exitCode !== null && assert.fail(log)));
  return /http:\/\/127\.0\.0\.1:\d+/.exec(log)[0];
}

/** A standalone server takes port 0 for 3000. */
async function freePort() {
  const { url, stop } = await themeServer();
  stop();
  return new URL(url).port;
}

const NEXT_APP = {
  'app/layout.jsx': `import { Theme } from 'huelint/next';
    import './globals.css';
    export default function Layout({ children }) {
      return <html lang="en" suppressHydrationWarning><head><Theme /></head><body style={{ background: 'var(--bg-surface)' }}>{children}</body></html>;
    }`,
  'app/page.jsx': 'export default function Page() { return <p className="dark:underline">Hello</p>; }',
};
const withNewDark = THEME.replace(/rgb\(20, ?22, ?26\)/, 'rgb(1, 2, 3)');
const showsNewDark = (url) => eventually(async () => /#010203|rgb\(1, 2, 3\)/.test(await (await fetch(url)).text()));
const builtCss = (app) => fs.readdirSync(app.path('.next/static'), { recursive: true }).filter((name) => name.endsWith('.css')).map((name) => app.read(`.next/static/${name}`)).join();

test("create-next-app's defaults build with Turbopack, and a standalone copy follows its token file", async () => {
  const tokens = 'design/[site]/theme.json';
  const app = await installed('pnpm', locked('next', 'react', 'react-dom', 'tailwindcss', '@tailwindcss/postcss'), {
    ...NEXT_APP,
    'huelint.json': JSON.stringify({ tokens, revalidate: 0.005 }),
    [tokens]: THEME,
    'next.config.mjs': `import { withHuelint } from 'huelint/next';
      export default withHuelint(async () => ({ cacheComponents: true, partialPrefetching: true, output: 'standalone' }));`,
    'postcss.config.mjs': "export default { plugins: { '@tailwindcss/postcss': {}, 'huelint/postcss': {} } };",
    'app/globals.css': '@import "tailwindcss";\n@custom-variant dark (&:where(.dark, .dark *));\n.alert { color: red }',
  });
  await shell('node_modules/.bin/next build', app.root);
  assert.match(builtCss(app), /\.alert\{color:var\(--danger\)/);

  const deployed = project({});
  fs.renameSync(app.path('.next/standalone'), deployed.path('app'));
  fs.renameSync(app.path('.next/static'), deployed.path('app/.next/static'));
  fs.rmSync(app.root, { recursive: true });
  const url = await serve(['server.js'], deployed.path('app'));
  await showsBothThemes(url);
  assert.deepEqual(await underlines(url, ['dark', 'light']), ['underline', 'none']);
  assert.equal(deployed.read(`app/${tokens}`), THEME);
  deployed.write(`app/${tokens}`, withNewDark);
  await showsNewDark(url);
});

test('an app that webpack builds follows its theme server without a rebuild', async () => {
  const server = await themeServer();
  const app = await installed('npm', locked('next', 'react', 'react-dom'), {
    ...NEXT_APP,
    'huelint.json': JSON.stringify({ tokens: server.url, revalidate: 0.005 }),
    'next.config.mjs': "import { withHuelint } from 'huelint/next';\nexport default withHuelint({});",
    'postcss.config.mjs': "export default { plugins: { 'huelint/postcss': {} } };",
    'app/globals.css': '.alert { color: red }',
  });
  await shell('node_modules/.bin/next build --webpack', app.root);
  assert.match(builtCss(app), /\.alert\{color:var\(--danger\)/);
  const url = await serve(['node_modules/next/dist/bin/next', 'start', '-H', '127.0.0.1'], app.root);
  await showsBothThemes(url);

  server.body = withNewDark;
  await showsNewDark(url);
  server.stop();
  for (let round = 0; round < 2; round++) assert.deepEqual(await backgrounds(url, 'dark'), ['rgb(1, 2, 3)']);
});
