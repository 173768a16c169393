// A light site of palette classes, built by the real Tailwind before and after it gets a dark theme.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import tailwind4 from '@tailwindcss/postcss';
import postcss from 'postcss';
import tailwind3 from 'tailwindcss3';
import { painted } from './chromium.js';
import { project, tool } from './support.js';

const CHANGING = [
  'bg-white', 'bg-gray-100/80', 'bg-black/5', 'text-gray-600', 'text-red-600', 'border border-gray-300',
  'ring-2 ring-gray-300', 'fill-gray-700', 'md:bg-red-50', 'bg-paper', 'applied',
];
// In each, the class that wins has to stay the winner.
const RIVALS = ['bg-white bg-red-500', 'bg-gray-50 bg-gray-100', 'text-gray-600 text-blue-600', 'text-gray-500 text-red-600', 'bg-gray-100 bg-transparent'];
// Its colour suits both themes, so its class has to go on working beside the new `text-red`.
const KEPT = ['text-red-100'];

for (const [version, source, own] of [
  [3, '@tailwind base;\n@tailwind utilities;', ['border', 'bg-gray-200 bg-opacity-50']],
  [4, '@import "tailwindcss";\n@theme { --color-paper: #fdf6e3 }', []],
]) {
  test(`Tailwind ${version}`, async () => {
    const probes = [...CHANGING, ...own, ...RIVALS, ...KEPT].map((list) => `<p class="probe ${list}"></p>`);
    const folder = project({
      'package.json': '{ "devDependencies": { "tailwindcss": "*" } }',
      '.gitignore': 'out\nnode_modules',
      'app.css': `${source}\n.applied { @apply bg-gray-50; }\n`,
      'index.html': `<!doctype html><link rel=stylesheet href=out/app.css><style>body { color: var(--kept, green) }</style>${probes.join('\n')}`,
    });
    if (version === 3) folder.write('tailwind.config.mjs', "export default {\n  theme: { extend: { colors: { paper: '#fdf6e3' } } },\n};\n");
    fs.mkdirSync(folder.path('node_modules'));
    fs.symlinkSync(tool(version === 3 ? 'tailwindcss3' : 'tailwindcss'), folder.path('node_modules/tailwindcss'));

    const render = async (round, className) => {
      const plugin = version === 3
        ? tailwind3({ ...(await import(`${folder.path('tailwind.config.mjs')}?${round}`)).default, content: [{ raw: folder.read('index.html') }] })
        : tailwind4({ base: folder.root });
      // Version 3 leaves imports to the bundler.
      const css = folder.read('app.css').replace(/^@import ".\/theme.css";/, () => folder.read('theme.css'));
      folder.write('out/app.css', (await postcss([plugin]).process(css, { from: folder.path(`${round}.css`) })).css);
      const styles = await painted(folder, className);
      fs.rmSync(folder.path('out'), { recursive: true });
      return styles;
    };
    const before = await render('before');
    folder.huelint('init --from-styles --dark --yes');
    folder.huelint('--fix');
    assert.deepEqual(await render('after'), before);
    const dark = await render('dark', 'theme-dark');
    [...CHANGING, ...own].forEach((list, index) => assert.notEqual(dark[index], before[index], `${list} stays light`));
    assert.doesNotMatch(folder.read('index.html'), /var\(--(bg|text|border)|-\(--/);
  });
}
