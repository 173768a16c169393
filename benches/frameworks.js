#!/usr/bin/env node
// Fixes published frameworks, compiles them, and says how much is themed. See docs/preprocessors.md.
// It fails if the compiled CSS differs once the variables are filled in again.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import less from 'less';
import postcss from 'postcss';
import * as sass from 'sass';
import { normal, percent } from './colors.js';
import { huelint, scratch, unpack } from './corpus.js';

const FRAMEWORKS = [
  ['Bootstrap 3.4.1, Less', 'bootstrap@3.4.1', 'less', 'bootstrap.less'],
  ['Bootstrap 4.6.2, SCSS', 'bootstrap@4.6.2', 'scss', 'bootstrap.scss'],
  ['Bulma 0.9.4, Sass', 'bulma@0.9.4', '.', 'bulma.sass'],
  ['Element UI 2.15.14, SCSS', 'element-ui@2.15.14', 'packages/theme-chalk/src', 'index.scss'],
  ['Framework7 5.7.14, Less', 'framework7@5.7.14', '.', 'framework7.bundle.less'],
  ['GOV.UK Frontend 4.8.0, SCSS', 'govuk-frontend@4.8.0', 'govuk', 'all.scss'],
];

/** @param {string} file @returns {Promise<string>} */
async function compile(file) {
  if (file.endsWith('.less')) return (await less.render(fs.readFileSync(file, 'utf8'), { filename: file, math: 'always' })).css;
  return file.endsWith('.css') ? fs.readFileSync(file, 'utf8') : sass.compile(file, { logger: sass.Logger.silent }).css;
}

/** @param {string} css @param {Parameters<typeof normal>[1]} variable @param {Parameters<typeof normal>[2]} [onColor] */
function declarations(css, variable, onColor) {
  /** @type {string[]} */
  const all = [];
  postcss.parse(css).walkDecls(({ prop, value }) => { all.push(`${prop}:${normal(value, variable, onColor)}`.replace(/\s/g, '')); });
  return all;
}

console.log('| | `--fix` | with `--follow-variables` | on the compiled CSS |\n|-|-|-|-|');
for (const [name, spec, inner, entry] of FRAMEWORKS) {
  const css = await compile(path.join(unpack(spec), inner, entry));
  /** @type {Map<string, number>} */
  const counts = new Map();
  const before = declarations(css, () => undefined, (color) => color.endsWith('00') || counts.set(color, (counts.get(color) ?? 0) + 1));
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, 24);
  const tokens = new Map(commonest.map(([color], index) => [`--swatch-${index + 1}`, color]));

  const shares = [];
  for (const [file, ...flags] of [[`source/${entry}`, 'source'], [`source/${entry}`, 'source', '--follow-variables'], ['compiled.css', 'compiled.css']]) {
    const folder = scratch();
    if (file === 'compiled.css') fs.writeFileSync(path.join(folder, file), css);
    else fs.cpSync(path.join(unpack(spec), inner), path.join(folder, 'source'), { recursive: true });
    fs.writeFileSync(path.join(folder, 'theme.json'), JSON.stringify(Object.fromEntries(tokens)));
    huelint(folder, '-u', 'theme.json', '--fix', ...flags);
    let themed = 0;
    const after = declarations(await compile(path.join(folder, file)), (token) => (tokens.has(token) ? (themed++, tokens.get(token)) : undefined));
    assert.deepEqual(after.filter((own, index) => own !== before[index]), [], `${name} changed`);
    assert.equal(after.length, before.length);
    shares.push(percent(themed, commonest.reduce((sum, [, count]) => sum + count, 0)));
  }
  console.log(`| ${name} | ${shares.join(' | ')} |`);
}
