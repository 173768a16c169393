#!/usr/bin/env node
// How often --fix picks the token that a design system's authors picked. See docs/choosing-tokens.md.
import fs from 'node:fs';
import path from 'node:path';
import postcss from 'postcss';
import { hex, normal, percent } from './colors.js';
import { huelint, scratch, unpack } from './corpus.js';

const PRIMER = '@primer/primitives@10.7.0:dist/css/functional/themes';
/** Each: its stylesheet, the rules of its light and its dark theme, and their files if those are others.
 * @type {[name: string, styles: string, light: RegExp, dark: RegExp, lightFile?: string, darkFile?: string][]} */
const SYSTEMS = [
  ['Primer 21.5.1', '@primer/css@21.5.1:dist/primer.css', /light/, /dark/, `${PRIMER}/light.css`, `${PRIMER}/dark.css`],
  ['Element Plus 2.9.1', 'element-plus@2.9.1:dist/index.css', /^:root$/, /^html\.dark$/, undefined, 'element-plus@2.9.1:theme-chalk/dark/css-vars.css'],
  ['Carbon 1.116.0', '@carbon/styles@1.116.0:css/styles.css', /^(:root|\.cds--white)$/, /^\.cds--g100$/],
  ['Polaris 13.9.5', '@shopify/polaris@13.9.5:build/esm/styles.css', /p-theme-light$/, /p-theme-dark-experimental$/],
  ['React Suite 6.2.4', 'rsuite@6.2.4:dist/rsuite.css', /^:root$/, /\.rs-theme-dark$/],
  ['Stream Chat 14.12.0', 'stream-chat-react@14.12.0:dist/css/index.css', /^\.str-chat(,|$)/, /^\.str-chat__theme-dark,/],
  ['Radix Themes 3.3.0', '@radix-ui/themes@3.3.0:components.css', /^:root(,|$)/, /^\.dark, \.dark-theme$/, '@radix-ui/themes@3.3.0:styles.css', '@radix-ui/themes@3.3.0:styles.css'],
];

/** @param {string} place */
function sheetAt(place) {
  const [spec, file] = place.split(':');
  return postcss.parse(fs.readFileSync(path.join(unpack(spec), file), 'utf8'));
}

/** @param {string} place @param {RegExp} selector @returns {[string, string][]} */
function variables(place, selector) {
  const rules = sheetAt(place).nodes.flatMap((node) => (node.type === 'rule' && selector.test(node.selector) ? node.nodes : []));
  return rules.flatMap((node) => (node.type === 'decl' && node.variable ? [[node.prop, node.value.trim()]] : []));
}

/** The variables that are a colour, or an alias of one. @param {Map<string, string>} written */
function colorsOf(written) {
  /** @type {Map<string, string>} */
  const colors = new Map();
  for (const [name, start] of written) {
    let value = start;
    for (let step = 0; step < 20 && value.startsWith('var('); step++) value = written.get(value.slice(4, -1).trim()) ?? '';
    const color = hex(value);
    if (color) colors.set(name, color);
  }
  return colors;
}

const pooled = { all: 0, fixed: 0, right: 0 };
/** @param {string} name @param {typeof pooled} counts */
const print = (name, { all, fixed, right }) => console.log(`| ${name} | ${all} | ${percent(right, fixed)} | ${percent(right, all)} |`);
console.log('| System | Declarations | Fixes that are right | Declarations fixed right |\n|-|-|-|-|');
for (const [name, styles, lightRule, darkRule, lightFile = styles, darkFile = styles] of SYSTEMS) {
  const own = variables(lightFile, lightRule);
  const written = [new Map(own), new Map([...own, ...variables(darkFile, darkRule)])];
  const [light, dark] = written.map(colorsOf);
  const rules = [light, dark].map((colors, mode) => [...colors.keys()].map((token) => `${token}: ${written[mode].get(token)};`).join('\n'));

  // No use of a token is left, so only names and selectors can tell which one was there.
  const sheet = sheetAt(styles);
  sheet.walk((node) => { if (node.type === 'comment' || (node.type === 'decl' && node.variable)) node.remove(); });
  /** @type {({ planted: string, inDark: string } | undefined)[]} */
  const truths = [];
  sheet.walkDecls((node) => {
    const planted = normal(node.value, (token) => (dark.has(token) ? light.get(token)?.replace(/ff$/, '') : undefined));
    const counts = planted !== normal(node.value, () => undefined) && !/#\w{6}00\b/.test(planted);
    truths.push(counts ? { planted, inDark: normal(node.value, (token) => dark.get(token)) } : undefined);
    node.value = counts ? planted : 'initial';
  });
  const folder = scratch();
  fs.writeFileSync(path.join(folder, 'theme.css'), `:root {\n${rules[0]}\n}\n.dark {\n${rules[1]}\n}\n`);
  fs.writeFileSync(path.join(folder, 'styles.css'), sheet.toString());
  huelint(folder, '-u', 'theme.css', '--fix', 'styles.css');

  const counts = { all: 0, fixed: 0, right: 0 };
  postcss.parse(fs.readFileSync(path.join(folder, 'styles.css'), 'utf8')).walkDecls(({ value }) => {
    const truth = truths.shift();
    for (const sum of truth ? [counts, pooled] : []) {
      sum.all++;
      if (value === truth?.planted) continue;
      sum.fixed++;
      if (normal(value, (token) => dark.get(token)) === truth?.inDark) sum.right++;
    }
  });
  print(name, counts);
}
print('**All**', pooled);
