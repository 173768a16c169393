// The Figma plugin's window in Chromium, joined to its logic on a fake file and to a loopback server.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { browser } from './chromium.js';
import { binary, project, repository } from './support.js';

const plugin = path.join(repository, 'editors/figma');
execFileSync(process.execPath, ['build.js'], { cwd: plugin });

let published;
const server = http.createServer(async (request, response) => {
  response.setHeader('Access-Control-Allow-Origin', '*').setHeader('Access-Control-Allow-Headers', '*');
  if (request.url === '/figma') return response.setHeader('Content-Type', 'text/html').end('<iframe sandbox=allow-scripts height=600></iframe>');
  if (request.method === 'OPTIONS') return response.end();
  if (request.headers.token !== 'secret') return response.end('{ "status": 400, "error": "no token" }');
  if (request.method === 'POST') published = (await request.toArray()).join('');
  response.writeHead(published ? 200 : 404).end(published);
}).listen(0, '127.0.0.1');
await new Promise((resolve) => server.on('listening', resolve));
after(() => server.close().closeAllConnections());
const url = `http://127.0.0.1:${server.address().port}`;

test('marks, switches, compares and publishes what huelint reads', async () => {
  const contents = `import { answer } from './src/plugin'; import { fakeFile } from './test/fake';
    const { host } = fakeFile(); let answered = Promise.resolve();
    onmessage = ({ data, source }) => { answered = answered.then(async () => source.postMessage({ pluginMessage: await answer(host, data.pluginMessage) }, '*')); };`;
  const page = await browser.newPage();
  await page.goto(`${url}/figma`);
  await page.addScriptTag({ content: buildSync({ stdin: { contents, resolveDir: plugin }, bundle: true, write: false }).outputFiles[0].text });
  await page.$eval('iframe', (frame, html) => { frame.srcdoc = html; }, fs.readFileSync(path.join(plugin, 'out/ui.html'), 'utf8'));
  const ui = page.frameLocator('iframe');
  const click = async (button, expected) => {
    await ui.getByRole('button', { name: button }).click();
    await ui.getByText(expected).waitFor();
  };

  await click('Publish', 'Mark a group');
  for (const [index, mark] of ['light', 'dark', 'shared'].entries()) await ui.locator('#groups select').nth(index).selectOption(mark);
  await ui.getByLabel('Theme', { exact: true }).selectOption('Dark');
  await click('Switch page', 'Changes made: 3.');
  await ui.getByLabel('URL').fill(`${url}/theme`);
  await click('Publish', 'The server answered 400');
  await ui.getByLabel('Headers').fill('Token: secret');
  await click('Compare', 'Add brand/<b>logo: rgb(0, 51, 255)');
  await click('Publish', 'Published, without:');
  await click('Compare', 'The server has this theme.');

  const { root } = project({});
  const flags = ['theme', 'build', '-u', `${url}/theme`, '--headers', '{ "Token": "secret" }'];
  const { stdout } = await promisify(execFile)(binary, flags, { cwd: root, env: { ...process.env, HUELINT_CACHE_DIR: root } });
  assert.match(stdout, /\.theme-dark \{\n {2}color-scheme: dark;\n {2}--bg-page: rgba\(0, 0, 0, 0\.9\)/);
});

test('publishes the values that huelint reads from the REST API', async () => {
  const folder = project({});
  const contents = "export { answer } from './src/plugin'; export * from './test/fake';";
  buildSync({ stdin: { contents, resolveDir: plugin }, bundle: true, format: 'esm', outfile: folder.path('plugin.mjs') });
  const { answer, fakeFile, alias, collection, variable, gradientStops, black, blue, white } = await import(pathToFileURL(folder.path('plugin.mjs')).href);
  const modes = (id, parent) => ['Light', 'Dark'].map((name) => ({ name, modeId: id + name, parentModeId: parent && parent + name }));
  const red = { r: 1, g: 0, b: 0 };
  const collections = [
    collection('t', 'Theme', modes('t')),
    collection('k', 'Kit', modes('k')),
    collection('p', 'Palette', [{ modeId: 'p1', name: 'Mode 1' }]),
    collection('x', 'Acme', modes('x', 't'), { isExtension: true, parentVariableCollectionId: 't', rootVariableCollectionId: 't', variableOverrides: { brand: { xDark: red } } }),
  ];
  const variables = [
    variable('blue', 'blue', 'p', { p1: blue }, { codeSyntax: { WEB: '--blue-500' } }),
    variable('brand', 'brand', 't', { tLight: alias('blue'), tDark: white }, { codeSyntax: { WEB: 'var(--ds-brand)' } }),
    variable('faint', 'faint', 't', { tLight: 20, tDark: 40 }, { resolvedType: 'FLOAT' }),
    variable('veil', 'veil', 't', { tLight: { color: alias('brand'), opacity: 60 }, tDark: { color: alias('brand'), opacity: alias('faint') } }),
    variable('button', 'button/fill', 'k', { kLight: black, kDark: alias('brand') }),
  ];
  // The plugin API gives a transform, and the REST API the two ends.
  const linear = (gradientTransform, ...ends) => ({ type: 'GRADIENT_LINEAR', gradientStops, gradientTransform, gradientHandlePositions: ends.map(([x, y]) => ({ x, y })) });
  const styles = Object.entries({
    down: linear([[0, 1, 0], [-1, 0, 1]], [0.5, 0], [0.5, 1]),
    left: linear([[-1, 0, 1], [0, -1, 1]], [1, 0.5], [0, 0.5]),
    corner: linear([[0.5, 0.5, 0], [-0.5, 0.5, 0.5]], [0, 0], [1, 1]),
    glow: { type: 'GRADIENT_RADIAL', gradientStops },
    wheel: { type: 'GRADIENT_ANGULAR', gradientStops },
    bound: { type: 'SOLID', color: blue, boundVariables: { color: alias('brand') } },
  }).map(([id, paint]) => ({ id, name: `art/${id}`, paints: [paint] }));

  const { host } = fakeFile({ styles, collections, variables });
  for (const { id, label } of (await answer(host, { kind: 'load' })).groups) {
    await answer(host, { kind: 'mark', id, mark: /light|dark/.exec(label.toLowerCase())?.[0] ?? 'shared' });
  }
  const { theme, skipped } = await answer(host, { kind: 'load' });
  assert.deepEqual(skipped, ['Variables that are not colours: 1']);
  folder.write('plugin.json', JSON.stringify(theme));
  const byId = (list, value = (own) => own) => Object.fromEntries(list.map((own) => [own.id, value(own)]));
  folder.write('rest.json', JSON.stringify({
    meta: { variableCollections: byId(collections), variables: byId(variables), styles: styles.map(({ id, name }) => ({ node_id: id, name, style_type: 'FILL' })) },
    nodes: byId(styles, ({ paints }) => ({ document: { fills: paints } })),
  }));

  /** Each theme's tokens as Chromium computes them, so that notations do not matter. */
  const page = await browser.newPage();
  const computed = (file) => page.evaluate((themes) => Object.entries(themes).flatMap(([name, tokens]) =>
    Object.entries(tokens).filter(([token]) => token !== '--faint').map(([token, value]) => {
      document.body.style.cssText = `background: ${value}`;
      return `${name.toLowerCase().replace(' ', '-')} ${token} ${getComputedStyle(document.body).background}`;
    })).sort(), JSON.parse(folder.huelint(`theme list -f json -u ${file}`)));
  const expected = await computed('rest.json');
  assert.ok(expected.some((line) => line.startsWith('acme-dark --veil rgba(255, 0, 0, 0.4)')), expected.join('\n'));
  assert.deepEqual(await computed('plugin.json'), expected);
});
