// Real libraries in Chromium: a fix changes no style in the light theme, and follows the dark one.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import tailwind4 from '@tailwindcss/postcss';
import { build } from 'esbuild';
import postcss from 'postcss';
import tailwind3 from 'tailwindcss3';
import { painted } from './chromium.js';
import { project, themed, tool } from './support.js';

async function check(folder, flags, compile, probes) {
  folder.huelint('theme build -o theme.css');
  await compile();
  const before = await painted(folder);
  assert.equal(before.length, probes);
  folder.huelint(`${flags} --fix`);
  await compile();
  assert.deepEqual(await painted(folder), before);
  (await painted(folder, 'theme-dark')).forEach((styles, index) => assert.notEqual(styles, before[index], `probe ${index} stays light`));
}

const PAGE = '<!doctype html><link rel=stylesheet href=theme.css>';

function checkScript(source, probes) {
  const folder = project({ ...themed, 'app.jsx': source, 'index.html': `${PAGE}<div id=root></div><script src=out/app.js></script>` });
  const bundle = () => build({ entryPoints: [folder.path('app.jsx')], outdir: folder.path('out'), bundle: true, jsx: 'automatic', nodePaths: [tool('')] });
  return check(folder, '--scripts app.jsx', bundle, probes);
}

test('React with styled-components', () => checkScript(`
  import { createRoot } from 'react-dom/client';
  import styled, { css } from 'styled-components';
  const Plain = styled.p\`color: #2457d6;\`;
  const Branch = styled.p\`border: 1px solid \${(p) => (p.$on ? '#f00' : 'blue')};\`;
  const Nested = styled.p\`\${(p) => p.$on && css\`color: rgb(36, 87, 214);\`}\`;
  const FromObject = styled.p({ color: '#f00' });
  createRoot(document.getElementById('root')).render(<>
    <Plain className="probe" /><Branch className="probe" $on /><Nested className="probe" $on /><FromObject className="probe" />
    <p className="probe" style={{ borderTop: '1px solid #2457d6' }} />
    <svg><path className="probe" fill="#2457d6" /></svg>
  </>);`, 6));

test('Lit', () => checkScript(`
  import { LitElement, css, html } from 'lit';
  customElements.define('x-note', class extends LitElement {
    static styles = css\`p { border: 1px solid #2457d6 } b { color: red }\`;
    render() { return html\`<p class="probe"></p><b class="probe"></b>\`; }
  });
  document.body.append(document.createElement('x-note'));`, 2));

function checkTailwind(version, plugin, source, classes) {
  const folder = project({
    ...themed,
    'package.json': JSON.stringify({ devDependencies: { tailwindcss: version } }),
    'app.css': `${source}\n.applied { @apply text-[#2457d6]; }`,
    'index.html': `${PAGE}<link rel=stylesheet href=out.css>${[...classes, 'applied'].map((name) => `<p class="probe ${name}"></p>`).join('\n')}`,
  });
  fs.mkdirSync(folder.path('node_modules'));
  fs.symlinkSync(tool(version === '3' ? 'tailwindcss3' : 'tailwindcss'), folder.path('node_modules/tailwindcss'));
  let builds = 0;
  const compile = async () => {
    // A new name each time, since Tailwind keeps what it has built for a file.
    const from = folder.path(`build-${builds++}.css`);
    folder.write('out.css', (await postcss([plugin(folder)]).process(folder.read('app.css'), { from })).css);
  };
  return check(folder, '--tailwind app.css index.html', compile, classes.length + 1);
}

const CLASSES = ['bg-[#2457d6]', 'text-[#2457d6]', 'border border-[#f00]', 'md:text-[rgb(255,0,0)]', '[color:#2457d6]', 'shadow-[0_1px_#2457d6]', 'fill-[#f00]'];

test('Tailwind 3', () => checkTailwind('3', (folder) => tailwind3({ content: [{ raw: folder.read('index.html') }] }), '@tailwind base; @tailwind utilities;', CLASSES));

test('Tailwind 4', () => checkTailwind('4', (folder) => tailwind4({ base: folder.root }), '@import "tailwindcss";', [...CLASSES, 'bg-[#2457d6]/50']));

/** Builds each stylesheet on its own, as a bundler does, before and after a fix. Gives the fixed page. */
async function checkNamedClasses(version, files, classes, sheets = ['app.css']) {
  const links = sheets.map((name) => `<link rel=stylesheet href=out/${name}>`).join('');
  const folder = project({
    'huelint.json': '{ "tokens": "app.css", "tailwind": true }',
    'package.json': '{ "devDependencies": { "tailwindcss": "*" } }',
    '.gitignore': 'out\nnode_modules',
    'index.html': `<!doctype html>${links}${classes.map((name) => `<p class="probe ${name}"></p>`).join('\n')}`,
    ...files,
  });
  fs.mkdirSync(folder.path('node_modules'));
  fs.symlinkSync(tool(version === 3 ? 'tailwindcss3' : 'tailwindcss'), folder.path('node_modules/tailwindcss'));
  const render = async (round) => {
    for (const name of sheets) {
      const plugin = version === 3
        ? tailwind3({ ...(await import(folder.path('tailwind.config.mjs'))).default, content: [{ raw: folder.read('index.html') }] })
        : tailwind4({ base: folder.root });
      folder.write(`out/${name}`, (await postcss([plugin]).process(folder.read(name), { from: folder.path(`${round}-${name}`) })).css);
    }
    const styles = await painted(folder);
    fs.rmSync(folder.path('out'), { recursive: true });
    return styles;
  };
  const before = await render('before');
  folder.huelint('--fix');
  assert.deepEqual(await render('after'), before);
  return folder.read('index.html');
}

test('Tailwind 3 with names that have a second meaning', async () => {
  const page = await checkNamedClasses(3, {
    'app.css': '@tailwind base; @tailwind utilities; :root { --a: #2457d6; --b: #1a7f37; --c: #cc3300 }',
    'tailwind.config.mjs': `export default { theme: { extend: {
      colors: { primary: 'var(--a)', body: 'var(--b)', dashed: 'var(--c)' },
      textColor: { primary: '#111' }, fontSize: { body: ['11px', '22px'] }, borderWidth: { body: '9px' },
    } } };`,
  }, ['text-[#2457d6]', 'text-[#1a7f37]', 'border-[#1a7f37]', 'border border-[#cc3300]', 'bg-[#2457d6]']);
  assert.match(page, /bg-primary/);
  assert.doesNotMatch(page, /#/);
});

test('Tailwind 4 with names that have a second meaning, and with stylesheets that are built apart', async () => {
  const page = await checkNamedClasses(4, {
    'app.css': `@import "tailwindcss";
      @theme { --color-a: #2457d6; --text-color-a: #111; --color-b: #1a7f37; --text-b: 11px; --color-c: #cc3300; --color-d: #663399 }
      @utility fill-a { font-size: 9px }
      .border-a { font-size: 8px }`,
    'alone.css': '@reference "tailwindcss"; .alone { @apply text-[#cc3300]; }',
    'known.css': '@reference "./app.css"; .known { @apply text-[#663399]; }',
  }, ['text-[#2457d6]', 'text-[#1a7f37]', 'fill-[#2457d6]', 'border-[#2457d6]', 'bg-[#2457d6]', 'alone', 'known'], ['app.css', 'alone.css', 'known.css']);
  assert.match(page, /bg-a/);
  assert.doesNotMatch(page, /#/);
});
