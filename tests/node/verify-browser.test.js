// `theme verify` in Chromium: logins, --offline, pages that fail, and the browser's end.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { project } from './support.js';
import { from, page, serve, start, themeFiles, verify } from './verify.js';

/** The processes whose command line names this folder. */
const processesIn = (folder) => fs.readdirSync('/proc').filter((id) => {
  try {
    return fs.readFileSync(`/proc/${id}/cmdline`, 'utf8').includes(folder);
  } catch {
    return false;
  }
});

test("a login goes only to the page's origin, and is not shown even where the page shows it", async () => {
  const other = await serve(from({}));
  const site = await serve((request, response) => {
    if (request.url === '/away') return response.writeHead(302, { location: `${other.url}/redirected` }).end();
    const shown = `<style>p { color: #111 }</style><p>${request.headers.cookie}<p style="color: #222">${request.headers.authorization}`;
    return from({ ...themeFiles, 'index.html': page(`${shown}<img src=${other.url}/picture><img src=/away>`) })(request, response);
  });
  const folder = project({ ...themeFiles, 'huelint.json': JSON.stringify({ tokens: 'theme.css', verify: { pages: site.url, cookies: { id: '${SESSION}' } } }) });
  const run = await start(folder, ['-H', 'Authorization: Bearer hush-header'], { SESSION: 'hush-cookie' }, { offline: false }).done;

  assert.equal(run.status, 2, run.stderr);
  assert.doesNotMatch(run.stdout + run.stderr, /hush/);
  assert.match(run.stdout, /id=\*\*\*/);
  const login = ({ headers }) => [headers.cookie, headers.authorization];
  assert.deepEqual(login(site.requests[0]), ['id=hush-cookie', 'Bearer hush-header']);
  assert.deepEqual(other.requests.map(({ url }) => url).sort(), ['/picture', '/redirected']);
  for (const request of other.requests) assert.deepEqual(login(request), [undefined, undefined]);
});

test('--offline lets nothing reach another origin, from a server or from a folder', async () => {
  const other = await serve(from({}));
  const html = page(`<link rel=stylesheet href=${other.url}/a.css><img src=${other.url}/a.png><iframe src=${other.url}/frame></iframe><p>A
    <script>fetch('${other.url}/data'); new WebSocket('${other.url.replace('http', 'ws')}/socket')</script>`);
  const site = await serve(from({ ...themeFiles, 'index.html': html }));
  const run = await verify(project({ ...themeFiles, 'a.html': html }), [site.url, 'a.html']);
  assert.match(run.stdout, /No problems on 2 pages/);
  assert.match(run.stderr, /a.html: checked without what did not load: .*a.css/);
  assert.deepEqual(other.requests.map(({ url }) => url), []);
});

test('a page that hangs or is missing does not stop the others', async () => {
  const site = await serve(from({}));
  const folder = project({
    ...themeFiles,
    'hangs.html': page('<script>for (;;);</script>'),
    'good.html': page('<script>alert(1)</script><p style="color: #111">A'),
  });
  const run = await verify(folder, ['--timeout', '10', 'hangs.html', `${site.url}/gone`, 'good.html']);
  assert.equal(run.status, 1);
  assert.match(run.stderr, /hangs.html: it timed out after 10 s/);
  assert.match(run.stderr, /gone: the server answers 404/);
  assert.match(run.stdout, /good.html:2:\d+: error/);
});

for (const signal of ['SIGINT', 'SIGKILL']) {
  test(`the browser ends with the command on ${signal}`, async () => {
    const site = await serve(() => {});
    const temporary = project({}).root;
    const { child, done } = start(project(themeFiles), [site.url], { TMPDIR: temporary });
    while (site.requests.length === 0 && child.exitCode === null) await sleep(20);
    assert.notDeepEqual(processesIn(temporary), []);
    child.kill(signal);
    assert.equal((await done).signal, signal);
    for (let tries = 0; tries < 300 && processesIn(temporary).length > 0; tries++) await sleep(100);
    assert.deepEqual(processesIn(temporary), []);
    if (signal === 'SIGINT') assert.deepEqual(fs.readdirSync(temporary), []);
  });
}
