// The real compilers: a fix changes only colours in their output, and they accept built themes.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import less from 'less';
import postcss from 'postcss';
import * as sass from 'sass';
import stylus from 'stylus';
import { fixture, project, repository, themed, tool } from './support.js';

async function compile(file) {
  const text = fs.readFileSync(file, 'utf8');
  if (file.endsWith('.less')) return (await less.render(text, { filename: file })).css;
  if (file.endsWith('.styl')) return stylus(text, { filename: file, cache: false }).render();
  return sass.compile(file, { logger: sass.Logger.silent }).css;
}

/** One spelling for each colour of the fixtures' theme, whether a literal or its variable. */
const SPELLINGS = [
  [/var\(--brand\)/g, '#2457d6'],
  [/var\(--danger\)|(?<![-\w])red\b|#f00\b/g, '#ff0000'],
  [/var\(--border-subtle\)/g, '#ddd'],
  [/var\(--shadow-soft\)|rgba\(0, ?0, ?0, ?0?\.2\)/g, '#0003'],
];
const canonical = (css) => SPELLINGS.reduce((text, [pattern, color]) => text.replace(pattern, color), css);

async function assertSameOutput(files, entries, flags) {
  const folder = project({ ...themed, ...files });
  const compileAll = () => Promise.all(entries.map((name) => compile(folder.path(name))));
  const before = await compileAll();
  folder.huelint(flags);
  const after = await compileAll();
  assert.deepEqual(after.map(canonical), before.map(canonical));
  return after.join().split('var(--').length - 1;
}

for (const name of fs.readdirSync(path.join(repository, 'fixtures/preprocessors'))) {
  test(`${name} compiles to the same CSS after each kind of fix`, async () => {
    const files = { [name]: fixture(`preprocessors/${name}`) };
    const plain = await assertSameOutput(files, [name], '--fix');
    const followed = await assertSameOutput(files, [name], '--fix --follow-variables');
    assert.ok(plain > 0 && followed > plain, `${plain} fixes, and ${followed} when following`);
  });
}

for (const block of fixture('cases/following.txt').split(/^== /m).slice(1)) {
  const [, entry, options, title, body] = /^(\S+) (.*?) : (.*?)\n(.*)$/s.exec(block);
  if (options.includes('uncompiled')) continue;
  test(`following in ${entry}: ${title}`, async () => {
    const texts = `${entry}\n${body}`.replace(/⟦(.*?)→.*?⟧/g, '$1').split('\n-- ');
    const files = Object.fromEntries(texts.map((text) => /^(.*?)\n(.*)$/s.exec(text).slice(1)));
    await assertSameOutput(files, Object.keys(files).filter((name) => /^[ab]\./.test(name)), '--fix --follow-variables');
  });
}

for (const theme of ['every-type.resolver.json', 'hostile.json']) {
  const built = (format, file) => {
    const folder = project({ 't.json': fixture(`themes/${theme}`) });
    folder.huelint(`theme build -u t.json --descriptions --format ${format} -o ${file}`);
    return folder;
  };

  for (const [format, pattern] of [['scss', /^\$[\w-]+(?=: [^(])/gm], ['less', /^@[\w-]+(?=: [^{])/gm]]) {
    test(`${format} built from ${theme} compiles, each value in its place`, async () => {
      const folder = built(format, `tokens.${format}`);
      const names = folder.read(`tokens.${format}`).match(pattern);
      folder.write(`main.${format}`, `@import "tokens";\na { ${names.map((name, index) => `p${index}: ${name};`).join(' ')} }`);
      const { nodes } = postcss.parse(await compile(folder.path(`main.${format}`)));
      assert.ok(names.length > 5);
      assert.deepEqual(nodes.map((rule) => [rule.selector, rule.nodes.length]), [['a', names.length]]);
    });
  }

  test(`TypeScript built from ${theme} passes tsc`, () => {
    const folder = built('ts', 'tokens.ts');
    folder.write('main.ts', 'import { themes, vars, type ThemeName } from "./tokens";\nexport const all: string[] = Object.keys(vars).concat(Object.keys(themes) as ThemeName[]);');
    assert.equal(execFileSync(tool('.bin/tsc'), ['--strict', '--noEmit', 'main.ts'], { cwd: folder.root, encoding: 'utf8' }), '');
  });
}
