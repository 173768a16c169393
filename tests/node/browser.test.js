// Chromium: built themes switch, a migration changes no pixel, and the audit's page works.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { open, style } from './chromium.js';
import { fixture, project, themed, tool } from './support.js';

test('the demo switches themes after --fix and theme build', async () => {
  const demo = project(Object.fromEntries(['app.css', 'huelint.json', 'index.html', 'theme.json'].map((name) => [name, fixture(`demo/${name}`)])));
  demo.huelint('--fix');
  demo.huelint('theme build');
  const page = await open(demo.path('index.html'));
  assert.equal(await style(page, '.card', 'background-color'), 'rgb(255, 255, 255)');
  await page.click('button');
  assert.equal(await style(page, '.card', 'background-color'), 'rgb(24, 27, 33)');
  assert.equal(await style(page, '.button', 'color'), 'rgb(11, 16, 32)');
});

test('an alias follows a nested theme, and the system setting only without a class', async () => {
  const html = '<meta data-type="themeizer"><style>p { color: var(--color-text) }</style><p id=a><div class=theme-light><p id=b><div class=theme-dark><p id=c>';
  const folder = project({ 't.json': fixture('themes/every-type.resolver.json'), 'a.html': html });
  folder.huelint('theme build -u t.json --prefers-color-scheme --inject a.html');
  const page = await open(folder.path('a.html'), { colorScheme: 'dark' });
  const colors = await Promise.all(['#a', '#b', '#c'].map((id) => style(page, id, 'color')));
  assert.deepEqual(colors, ['rgb(238, 238, 238)', 'rgb(17, 17, 17)', 'rgb(238, 238, 238)']);
});

test('a proposed theme replaces two thirds of Bootstrap 3 and changes no pixel', async () => {
  const each = (render) => ['default', 'primary', 'success', 'info', 'warning', 'danger'].map(render).join('');
  const components = `<!doctype html><link rel=stylesheet href=theme.css><link rel=stylesheet href=bootstrap.css>
    ${['default', 'inverse'].map((kind) => `<nav class="navbar navbar-${kind}"><a class=navbar-brand>Brand</a><ul class="nav navbar-nav"><li class=active><a>One</a><li><a>Two</a></ul></nav>`).join('')}
    <div class=jumbotron><h1>Title <small>small</small></h1><a href=#>link</a> <code>code</code> <kbd>kbd</kbd> <mark>mark</mark> <span class=badge>4</span></div>
    ${each((kind) => `<button class="btn btn-${kind}">Button</button><button class="btn btn-${kind} active">Active</button><span class="label label-${kind}">Label</span>`)}
    ${each((kind) => `<div class="alert alert-${kind} text-${kind}">Alert</div><div class="panel panel-${kind}"><div class=panel-heading>Head</div><div class=panel-footer>Foot</div></div>
      <div class=progress><div class="progress-bar progress-bar-${kind} progress-bar-striped" style="width: 60%"></div></div>
      <div class="has-${kind}"><input class=form-control placeholder=Input></div><a class="list-group-item list-group-item-${kind}">Item</a>`)}
    <table class="table table-bordered table-striped">${each((kind) => `<tr class=${kind}><td>Cell`)}</table>
    <ul class="nav nav-tabs"><li class=active><a>Tab</a></ul><ul class=pagination><li class=active><a>1</a><li class=disabled><a>2</a></ul>
    <ol class=breadcrumb><li>Home<li class=active>Here</ol><div class=well><pre>pre</pre><blockquote>Quote</blockquote></div>
    <ul class=dropdown-menu style="display: block; position: static"><li class=active><a>Item</a><li class=divider></ul>
    <div class=modal-content style="clear: both"><div class=modal-header><button class=close>×</button>Modal</div></div>`;
  // Without its licence banner, `init` takes it for the project's own.
  const css = fs.readFileSync(tool('bootstrap/dist/css/bootstrap.css'), 'utf8').replace(/\/\*[^]*?\*\//g, '');
  const folder = project({ 'bootstrap.css': css });
  const literals = () => folder.read('bootstrap.css').match(/#[0-9a-f]{3,8}\b|rgba?\(/gi).length;
  const screenshot = async () => {
    folder.write('page.html', components);
    const picture = await (await open(folder.path('page.html'))).screenshot({ fullPage: true });
    fs.rmSync(folder.path('page.html'));
    return picture;
  };

  const [before, count] = [await screenshot(), literals()];
  folder.huelint('init --from-styles --yes');
  folder.huelint('--fix');
  console.log(`${count} literals became ${literals()}`);
  assert.ok(literals() <= count / 3);
  assert.ok(before.equals(await screenshot()));
  folder.write('theme.css', '');
  assert.ok(!before.equals(await screenshot()), 'the page must depend on the theme');
});

test("the audit's page works by keyboard, in both schemes, with 50,000 uses and hostile names", async () => {
  const rules = Array.from({ length: 50_000 }, (_, index) => `.r${index} { color: #${(index % 3000).toString(16).padStart(3, '0')} }`);
  const hostile = '[title="</script><img src=x onerror=alert(1)>"] { color: red }';
  const folder = project({ ...themed, 'app/big.css': rules.join('\n'), 'lib/<b>.css': hostile });
  folder.huelint('audit -f html -o audit.html');
  const page = await open(folder.path('audit.html'));
  assert.match(await page.textContent('#headline'), /in 50,001 literals/);
  assert.ok(await page.evaluate(() => document.querySelectorAll('*').length) < 10_000, 'only a page of each list is in the document');

  await page.keyboard.press('/');
  await page.keyboard.type('onerror');
  assert.equal(await page.textContent('#matches'), '1 place');
  assert.match(await page.textContent('#places'), /lib\/<b>\.css.*<\/script><img/);
  assert.equal(await page.locator('img').count(), 0);

  await page.fill('#search', 'big.css');
  for (const key of ['Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  assert.match(await page.textContent('#matches'), /^1[67] places with #/);

  const light = await style(page, 'body', 'background-color');
  await page.emulateMedia({ colorScheme: 'dark' });
  assert.notEqual(await style(page, 'body', 'background-color'), light);
});

test('two commands leave the light page the same to the pixel, and give a dark one', async () => {
  const site = project({ 'index.html': fixture('legacy/index.html'), 'site.css': fixture('legacy/site.css') });
  const before = await (await open(site.path('index.html'))).screenshot();
  site.huelint('init --from-styles --dark --yes');
  site.huelint('--fix');
  assert.doesNotMatch(site.read('site.css'), /#\w{3}|rgba/);
  const page = await open(site.path('index.html'));
  assert.ok(before.equals(await page.screenshot()));
  await page.evaluate(() => document.documentElement.classList.add('theme-dark'));
  assert.equal(await style(page, 'body', 'background-color'), 'rgb(25, 25, 25)');
  assert.equal(await style(page, '.btn-warning', 'color'), 'rgb(36, 41, 47)');

  site.huelint('audit -f html -o audit.html');
  const audit = await open(site.path('audit.html'));
  const samples = audit.locator('#pairs tr', { hasText: 'var(--text-default) on var(--bg-default)' }).locator('.sample');
  assert.deepEqual(await samples.evaluateAll((all) => all.map((one) => one.style.background)), ['rgb(255, 255, 255)', 'rgb(25, 25, 25)']);
});
