// `theme verify` in Chromium: what it finds, and the line that it names.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as sass from 'sass';
import { project } from './support.js';
import { BASE, DARK, LIGHT, findings, from, marked, page, serve, themeFiles, verify } from './verify.js';

const places = (found) => Object.keys(found).sort();

test('each fault is traced to the declaration that wins, and nothing else is reported', async () => {
  const files = {
    ...themeFiles,
    'imported.css': '.imported { color: #222 } /* FAULT */',
    'site.css': `@import "imported.css";
      .price { color: #111 }
      p.price { color: #2b1a10 } /* FAULT */
      .loud { color: #202020 !important } /* FAULT */
      #loud { color: #212121 }
      .plain { color: #232323 } /* FAULT */
      @layer late { #plain { color: #242424 } }
      .outer { .inner {
        color: #252525 } } /* FAULT */
      mark { color: inherit;
        background: #ffe066 } /* FAULT */
      .tab:hover { background: #f7f7fa } /* FAULT */
      .field:focus { color: #111 } /* FAULT */
      .badge::after { content: "New"; color: #333 } /* FAULT */
      .hint::placeholder { color: #444 } /* FAULT */
      .patch { width: 200px; height: 80px; background: #eee } /* FAULT */
      .note { color: var(--txet) } /* FAULT */
      .hook { color: var(--unset, var(--text)) }
      .fine { color: #fff; background: #b0124a }
      .faint { color: #ccc }
      .photo { color: #111; background: url("data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg'/%3E") }
      .unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; color: #111 }
      .unused { color: #000; top: var(--nowhere) }`,
    'index.html': page(`<link rel=stylesheet href=site.css>
      <style>
        .own { color: #262626 } /* FAULT */
      </style>
      <p style="color: #272727">Inline</p> <!-- FAULT -->
      <x-card><template shadowrootmode=open><style>
        b { color: #282828 } /* FAULT */
      </style><b>In a shadow root</b></template></x-card>
      <p class=own>Own<p class=imported>Imported<p class=price>12.00<p class=loud id=loud>Loud<p class=plain id=plain>Plain
      <p class=outer><i class=inner>Nested</i><p><mark>Found</mark> <a class=tab href=#>Tab</a> <input class=field value=Typed>
      <input class=hint placeholder=Search><p class=badge><div class=patch></div><p class=note>Note<p class=hook>Hook<p class=fine>Sale
      <p class=faint>Faint<p class=photo>Caption<p class=unseen>For screen readers</p>
      <script>document.body.insertAdjacentHTML('beforeend', '<p class=price>9.00')</script>`),
  };
  const found = await findings(project(files), ['.']);
  assert.deepEqual(places(found), marked(files));
  assert.match(found['site.css:3'], /unreadable in dark.*use var\(--text\).*Seen on 2 elements/);
  assert.match(found['site.css:12'], /when hovered.*use var\(--panel\)/);
  assert.match(found['site.css:13'], /when focused/);
  assert.match(found['site.css:16'], /light patch/);
  assert.match(found['site.css:17'], /did you mean --text\?/);
});

test('a theme is switched as its own selector or media query says', async () => {
  for (const [scope, inDark] of [
    ['[data-mode="dark"] { $ }', '[data-mode="dark"] .mended { color: #eee }'],
    ['body.night-mode { $ }', 'body.night-mode .mended { color: #eee }'],
    ['@media (prefers-color-scheme: dark) { :root { $ } }', '@media (prefers-color-scheme: dark) { .mended { color: #eee } }'],
  ]) {
    const files = {
      ...themeFiles,
      'theme.css': `:root { ${LIGHT} }\n${scope.replace('$', DARK)}\n${BASE}`,
      'index.html': page(`<style>.mended { color: #111 } ${inDark}\n.left { color: #111 } /* FAULT */</style><p class=mended>A<p class=left>B`),
    };
    assert.deepEqual(places(await findings(project(files), ['index.html'])), marked(files), scope);
  }
});

test('a served page is traced through its source map, or by its declaration where it has none', async () => {
  const sources = {
    'src/cards.scss': '.card {\n  .inner {\n    background: #fafafa; // FAULT\n  }\n}',
    'src/price.scss': '.shop {\n  &-price {\n    color: #2B1A10; // FAULT\n  }\n}',
  };
  const folder = project({ ...themeFiles, ...sources });
  const [cards, price] = Object.keys(sources).map((name) => sass.compile(folder.path(name), { sourceMap: true, style: 'compressed' }));
  const { url } = await serve(from({
    ...themeFiles,
    'a-1f3c.css': `${cards.css}\n/*# sourceMappingURL=a.map */`,
    'a.map': JSON.stringify({ ...cards.sourceMap, sources: ['webpack://app/./src/cards.scss'] }),
    'b-77d0.css': price.css,
    'index.html': page('<link rel=stylesheet href=a-1f3c.css><link rel=stylesheet href=b-77d0.css><div class=card><p class=inner>A</div><p class=shop-price>B'),
  }));
  assert.deepEqual(places(await findings(folder, [url])), marked(sources));
});

test("the config's pages get the theme with --add-theme, and fail without it", async () => {
  const files = {
    ...themeFiles,
    'huelint.json': '{ "tokens": "theme.css", "verify": { "pages": "dist" } }',
    'dist/a.html': `<!doctype html><style>${BASE}\np { color: #111 } /* FAULT */</style><p>A`,
  };
  const folder = project(files);
  const without = await verify(folder, []);
  assert.equal(without.status, 1);
  assert.match(without.stderr, /dist\/a.html: it does not load the theme.*--add-theme/);
  assert.deepEqual(places(await findings(folder, ['--add-theme'])), marked(files));
});

test('--against lists what changed since --save, and fails only for the reference theme', async () => {
  const folder = project({ ...themeFiles, 'a.css': 'p { color: #1b1f24 }', 'a.html': page('<link rel=stylesheet href=a.css><p>A') });
  assert.equal((await verify(folder, ['a.html', '--save', 'before.json'])).status, 0);

  folder.write('a.css', 'p { color: var(--text) }');
  const fixed = await verify(folder, ['a.html', '--against', 'before.json']);
  assert.equal(fixed.status, 0);
  assert.match(fixed.stdout, /a.css:1:5: warning: In dark, color changed from #1b1f24 to #e6edf3/);

  folder.write('a.css', 'p { color: #1b1f24 }\np:hover { color: var(--link) }');
  const broken = await verify(folder, ['a.html', '--against', 'before.json']);
  assert.equal(broken.status, 2);
  assert.match(broken.stdout, /a.css:2:11: error: In light when hovered, color changed from #1b1f24 to #2457d6.*changed-color/);
});

test("-f html shows both themes with the fault marked, and a page's text stays text", async () => {
  const folder = project({
    ...themeFiles,
    'a.html': page(`<style>p { color: #111 }</style><p class='"><i>'>&lt;script>go()&lt;/script></p><div style="background: url(a.png)">On a picture</div>`),
  });
  const run = await verify(folder, ['a.html', '-f', 'html', '-o', 'report.html']);
  assert.equal(run.status, 2);
  assert.match(run.stdout, /1 text judged, and 1 unknown/);
  const html = folder.read('report.html').replace(/data:image\/webp;base64,[^"]+/g, 'PICTURE');
  assert.equal(html.match(/src="PICTURE"/g).length, 2);
  assert.equal(html.match(/<a href="#f0-1"/g).length, 1);
  assert.match(html, /&#60;script&#62;go\(\)/);
  assert.doesNotMatch(html, /<script|<i>|https?:/);
});

test('--fix mends the derived dark theme, and leaves the light one and what a person set', async () => {
  const folder = project({
    'site.css': `body { color: #222; background: #fff } a { color: #2457d6 } .mine { color: #7a1f1f }`,
    'index.html': `<!doctype html><link rel=stylesheet href=site.css><p>Text <a href=#>Link</a> <b class=mine>Mine</b></p>
      <script>document.write('<div style="background: #fafafa; height: 90px">Late</div><p style="background: #fc0">Offer <a href=#>More</a>')</script>`,
  });
  folder.huelint('init --from-styles --dark --yes');
  folder.write('index.html', folder.read('index.html').replace('<p>', '<link rel=stylesheet href=theme.css><p>'));
  folder.huelint('--fix');
  const mine = folder.read('site.css').match(/mine { color: var\(--(.*?)\)/)[1];
  const dark = JSON.parse(folder.read('dark.tokens.json'));
  dark[mine].$value = '#402020';
  folder.write('dark.tokens.json', JSON.stringify(dark));
  folder.huelint('theme build');
  const flags = ['index.html'];
  const sources = () => ['site.css', 'design.tokens.json', 'dark.tokens.json'].map(folder.read);
  const before = sources();
  assert.ok(places(await findings(folder, flags)).length > 1);
  await verify(folder, [...flags, '--save', 'before.json']);

  const fixed = await verify(folder, [...flags, '--fix']);
  assert.match(fixed.stderr, /Added \d rules to dark.rules.css/);
  assert.deepEqual(sources(), before);
  const left = Object.values(await findings(folder, flags));
  assert.equal(left.length, 1, left.join('\n'));
  assert.match(left[0], /#402020/);
  assert.equal((await verify(folder, [...flags, '--against', 'before.json'])).status, 0);
  assert.match((await verify(folder, [...flags, '--fix'])).stderr, /Nothing was changed/);
  assert.doesNotMatch(folder.huelint('-f unix'), /dark.rules.css/);
});
