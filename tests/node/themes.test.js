// A theme in Sass or Less: each token has the real compiler's value, or is left out with a warning.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import less from 'less';
import * as sass from 'sass';
import { binary, fixture, project } from './support.js';

function listed(folder, source) {
  const run = spawnSync(binary, ['theme', 'list', '-f', 'json', '-u', source], { cwd: folder.root, encoding: 'utf8' });
  return { themes: JSON.parse(run.stdout || '{}'), warning: run.stderr };
}

/** One spelling for a colour, with its channels rounded as a browser rounds them. */
function canonical(value) {
  if (!/^(#\w+|(rgb|hsl)a?\([^()]*\))$/.test(value)) return value.replace('deg', '');
  const channels = ['red', 'green', 'blue'].map((name) => `math.round(color.channel(${value}, "${name}", $space: rgb))`);
  return sass.compileString(`@use "sass:color"; @use "sass:math"; a { b: ${channels.join(' ')} math.round(color.alpha(${value}) * 255) }`).css;
}

for (const block of fixture('cases/preprocessed-themes.txt').split(/^== /m).slice(1)) {
  const [, entry, missing, title, body] = /^(\S+)(.*?) : (.*?)\n(.*)$/s.exec(block);
  test(`${entry}: ${title}`, async () => {
    const texts = `${entry}\n${body.replace(/^=> .*\n/gm, '')}`.split('\n-- ');
    const folder = project(Object.fromEntries(texts.map((text) => /^(.*?)\n(.*)$/s.exec(text).slice(1))));
    const { themes, warning } = listed(folder, entry);
    folder.write('built.css', entry.endsWith('.less')
      ? (await less.render(folder.read(entry), { filename: folder.path(entry) })).css
      : sass.compile(folder.path(entry), { logger: sass.Logger.silent }).css);
    const expected = listed(folder, 'built.css').themes;
    assert.equal(warning !== '', missing !== '', warning);
    if (missing.includes('partial')) return;
    assert.equal(Object.keys(themes).length, Object.keys(expected).length);
    for (const [theme, tokens] of Object.entries(expected)) {
      for (const [name, value] of Object.entries(tokens)) {
        if (missing.split(' ').includes(name)) assert.equal(themes[theme][name], undefined, name);
        else assert.equal(canonical(themes[theme][name]), canonical(value), `${name}: ${themes[theme][name]} is not ${value}`);
      }
    }
  });
}
