import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answer } from '../src/plugin';
import { fakeFile } from './fake';

async function marked() {
  const file = fakeFile();
  const marks = [['folder:Light', 'light'], ['folder:Dark', 'dark'], ['folder:Brand', 'shared'], ['mode:c1:m1', 'light'], ['mode:c1:m2', 'dark']] as const;
  for (const [id, mark] of marks) await answer(file.host, { kind: 'mark', id, mark });
  return file;
}

test('marked folders and modes become one document', async () => {
  const { theme, skipped } = await answer((await marked()).host, { kind: 'load' });
  assert.deepEqual(Object.keys(theme), ['light', 'dark', 'brand']);
  assert.deepEqual(theme.light.list, [
    { name: 'bg/page', type: 'solid', value: 'rgb(255, 255, 255)' },
    { name: 'fade', type: 'linear', value: 'rgb(0, 51, 255) 0%, rgba(0, 51, 255, 0) 100%' },
    { name: 'text/link', type: 'solid', value: 'rgb(0, 51, 255)' },
  ]);
  assert.equal(theme.dark.list[0].value, 'rgba(0, 0, 0, 0.9)');
  assert.deepEqual(skipped.map((line) => line.split(': it')[0]), ['Light/photo', 'Theme: Light/loop']);
});

test('the selection or the page is switched, and shared styles stay', async () => {
  const { host, calls } = await marked();
  await answer(host, { kind: 'switch', id: 'folder:Dark', scope: 'selection' });
  assert.deepEqual(calls.splice(0), ['card mode m2', 'card fill s2', 'text 0-2 s2']);
  await answer(host, { kind: 'switch', id: 'mode:c1:m2', scope: 'page' });
  assert.deepEqual(calls, ['page mode m2', 'line stroke s2', 'card fill s2', 'text 0-2 s2']);
});

test('the server stays out of the file', async () => {
  const { host, inFile } = await marked();
  const server = { url: 'https://example.com/?key=secret', headers: 'Token: secret' };
  await answer(host, { kind: 'server', server });
  assert.deepEqual((await answer(host, { kind: 'load' })).server, server);
  assert.doesNotMatch([...inFile].join(), /secret|example/);
});
