// The Figma plugin's window in Chromium, joined to its logic on a fake file and to a loopback server.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { after, test } from 'node:test';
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
