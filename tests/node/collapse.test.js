// Chromium judges `theme collapse` on rules and classes that are drawn at random, and often compete.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import tailwind4 from '@tailwindcss/postcss';
import postcss from 'postcss';
import tailwind3 from 'tailwindcss3';
import { browser } from './chromium.js';
import { project, tool } from './support.js';

const CASES = 150;
const DARK_QUERY = '@media (prefers-color-scheme: dark)';
let seed = 1;
const below = (count) => Math.floor(((seed = (seed * 48271) % 2147483647) / 2147483647) * count);
const pick = (...options) => options[below(options.length)];
const some = (most, make) => Array.from({ length: 1 + below(most) }, make);

/** Each paragraph's colours, in both themes and each state. An attribute stands in for a state. */
async function painted(html, css) {
  const page = await browser.newPage();
  await page.setContent(`<style>${css.replace(/(?<!\\):(hover|focus)(?![\w\\-]|: )/g, '[$1]')}</style>${html}`);
  const seen = [];
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    seen.push(...await page.$$eval('p', (elements, scheme) => {
      document.documentElement.className = scheme;
      const pen = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
      const bytes = (color) => {
        for (pen.fillStyle of ['#888', color]) pen.fillRect(0, 0, 1, 1);
        return [...pen.getImageData(0, 0, 1, 1).data];
      };
      return elements.flatMap((element) => [[], ['hover'], ['focus'], ['hover', 'focus']].map((states) => {
        for (const state of ['hover', 'focus']) element.toggleAttribute(state, states.includes(state));
        const { color, backgroundColor, borderTopColor, borderLeftColor } = getComputedStyle(element);
        return { place: `${element.id} in ${scheme} ${states}`, colors: [color, backgroundColor, borderTopColor, borderLeftColor].flatMap(bytes) };
      }));
    }, colorScheme));
  }
  await page.close();
  return seen;
}

/** `mark` is what each override has once. */
async function check(folder, file, mark, compile) {
  const count = () => folder.read(file).split(mark).length - 1;
  const [source, overrides, before] = [folder.read(file), count(), await painted(folder.read('index.html'), await compile())];
  folder.huelint('theme collapse');
  (await painted(folder.read('index.html'), await compile())).forEach(({ place, colors }, index) => {
    const lines = (text) => text.split('\n').filter((line) => line.includes(place.split(' ')[0])).join('\n');
    // An opacity that becomes part of a token is rounded to a byte.
    const isSame = colors.every((byte, at) => Math.abs(byte - before[index].colors[at]) <= 1);
    if (!isSame) assert.fail(`${place}:\n${lines(source)}\nbecame\n${lines(folder.read(file))}`);
  });
  assert.ok(count() < 0.8 * overrides, `${count()} of ${overrides} are left`);
  assert.equal(folder.huelint('theme collapse --diff'), '');
}

const theme = (byClass) => `:root { --brand: #00f }\n${byClass ? '.dark { --brand: #88f }' : `${DARK_QUERY} { :root { --brand: #88f } }`}\n`;
const COLORS = [['#fff', '#000'], ['#ddd', '#444'], ['#f00', '#f88']];

for (const byClass of [true, false]) {
  test(`rules under ${byClass ? 'a class' : 'a media query'}`, () => {
    let [css, html] = ['', '<link rel="stylesheet" href="theme.css"><link rel="stylesheet" href="a.css">\n'];
    for (let index = 0; index < CASES; index++) {
      const id = `n${index}n`;
      const rules = some(4, () => {
        const selector = pick(`.${id}a`, `.${id}b`, `.${id}a:hover`, `p.${id}b`, `.${id}a.${id}b`, `.${id}a, .${id}b`, `.${id}c`);
        const [[light, dark], property] = [pick(...COLORS), pick('background', 'background-color', 'border-color', 'border-top-color')];
        const inner = `${selector.replace(/^|, /g, byClass ? `$&${pick('', 'html')}.dark ` : '$&')} { ${property}: ${dark} }`;
        return [`${selector} { ${property}: ${light} }`, ...(below(4) ? [byClass ? inner : `${DARK_QUERY} { ${inner} }`] : [])];
      });
      const lines = pick(rules.flat(), [...rules.map(([base]) => base), ...rules.flatMap(([, dark]) => dark ?? [])]);
      css += `${lines.join('\n')}\n`;
      html += ['a', 'b', 'c', pick('a', `a ${id}b`, `b ${id}c`)].map((classes) => `<p id="${id}" class="${id}${classes}">\n`).join('');
    }
    const folder = project({ 'huelint.json': '{ "tokens": "theme.css" }', 'theme.css': theme(byClass), 'a.css': css, 'index.html': html });
    return check(folder, 'a.css', 'dark', () => folder.read('theme.css') + folder.read('a.css'));
  });
}

function classLists() {
  const classes = () => {
    const [variants, utility] = [pick('', '', 'hover:', 'focus:', 'sm:', 'sm:hover:'), pick('bg', 'text', 'border', 'border-t')];
    const [light, dark] = pick(['white', 'gray-900'], ['gray-200', 'gray-700'], ['red-500/50', 'red-300/50'], ['white', 'white/10']);
    const both = [`${variants}${utility}-${light}`, `dark:${variants}${utility}-${dark}`];
    return pick(both, both, both, both.slice(0, 1), both.slice(1));
  };
  const paragraphs = Array.from({ length: 2 * CASES }, (_, index) => `<p id="n${index}n" class="${some(4, classes).flat().join(' ')}">\n`);
  return `<link rel="stylesheet" href="app.css">\n${paragraphs.join('')}`;
}

const SETUPS = {
  'Tailwind 4 with the system': [4, ''],
  'Tailwind 4 with :where()': [4, '@custom-variant dark (&:where(.dark, .dark *));'],
  'Tailwind 4 with :is()': [4, '@custom-variant dark (&:is(.dark *));'],
  'Tailwind 3 with a class': [3, "darkMode: 'class',"],
};
for (const [name, [major, dark]] of Object.entries(SETUPS)) {
  test(name, () => {
    const entry = major === 4 ? `@import "tailwindcss";\n${dark}\n` : '@tailwind base;\n@tailwind utilities;\n';
    const folder = project({ 'huelint.json': '{ "tokens": "app.css", "tailwind": true }', 'app.css': entry + theme(dark), 'index.html': classLists() });
    if (major === 3) folder.write('tailwind.config.js', `module.exports = {\n  ${dark}\n};\n`);
    fs.mkdirSync(folder.path('node_modules'));
    fs.symlinkSync(tool(major === 4 ? 'tailwindcss' : 'tailwindcss3'), folder.path('node_modules/tailwindcss'));
    let builds = 0;
    return check(folder, 'index.html', 'dark:', async () => {
      const config = () => new Function('module', `${folder.read('tailwind.config.js')} return module.exports`)({});
      const plugin = major === 4 ? tailwind4({ base: folder.root }) : tailwind3({ ...config(), content: [{ raw: folder.read('index.html') }] });
      // Each build has a name of its own, since Tailwind remembers the classes of the last one.
      return (await postcss([plugin]).process(folder.read('app.css'), { from: folder.path(`app${builds++}.css`) })).css;
    });
  });
}
