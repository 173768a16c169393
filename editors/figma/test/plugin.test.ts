import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answer } from '../src/plugin';
import type { Mark } from '../src/messages';
import { alias, blue, collection, fakeFile, gradientStops, usual, variable, white, type Content } from './fake';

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
    { name: 'fade', type: 'solid', value: 'linear-gradient(90deg, rgb(0, 51, 255) 0%, rgba(0, 51, 255, 0) 100%)' },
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

/** Each group's values by name, and what was left out. */
async function published(content: Partial<Content>, marks: Record<string, Mark>) {
  const { host } = fakeFile({ ...usual, styles: [], ...content });
  for (const [id, mark] of Object.entries(marks)) await answer(host, { kind: 'mark', id, mark });
  const { theme, skipped } = await answer(host, { kind: 'load' });
  const groups = Object.entries(theme).map(([key, { list }]) => [key, Object.fromEntries(list.map(({ name, value }) => [name, value]))]);
  return { groups: Object.fromEntries(groups), skipped };
}

test("an extension of a library's collection is published, through its parent's overrides", async () => {
  const extension = (id: string, parent: string, parentModeId: string, variableOverrides: ExtendedVariableCollection['variableOverrides']) =>
    collection(id, id, [{ modeId: `${id}/m`, name: 'Mode 1', parentModeId }], { isExtension: true, rootVariableCollectionId: 'c2', parentVariableCollectionId: parent, variableOverrides, variableIds: ['v2'] });
  const collections = [...usual.collections, extension('acme', 'c2', 'm3', { v2: { 'acme/m': white } }), extension('kids', 'acme', 'acme/m', {})];
  const { groups } = await published({ collections, remote: ['c2'] }, { 'mode:kids:kids/m': 'light' });
  assert.deepEqual(groups, { kids: { blue: 'rgb(255, 255, 255)' } });
});

test('a Display P3 document keeps its colour space', async () => {
  const variables = [variable('v', 'a', 'c2', { m3: { ...blue, a: 0.5 } })];
  const { groups } = await published({ variables, profile: 'DISPLAY_P3' }, { 'mode:c2:m3': 'shared' });
  assert.deepEqual(groups, { palette: { a: 'color(display-p3 0 0.2 1 / 0.5)' } });
});

test('a shared colour that follows the theme goes into each theme, under the same CSS name', async () => {
  const variables = [...usual.variables.slice(0, 2), variable('v', 'focus', 'c2', { m3: alias('v1') })];
  const { groups } = await published({ variables }, { 'mode:c1:m1': 'light', 'mode:c1:m2': 'dark', 'mode:c2:m3': 'shared' });
  assert.deepEqual([groups.light['palette/focus'], groups.dark['palette/focus']], ['rgb(0, 51, 255)', 'rgb(255, 255, 255)']);
  assert.deepEqual(groups.palette, { blue: 'rgb(0, 51, 255)' });
});

test('what the format cannot hold is listed', async () => {
  const { skipped } = await published({
    styles: [
      { id: 'a', name: 'Light/gem', paints: [{ type: 'GRADIENT_DIAMOND', gradientStops, gradientTransform: [[1, 0, 0], [0, 1, 0]] }] },
      { id: 'b', name: 'loose', paints: [{ type: 'SOLID', color: blue }] },
    ],
    variables: [variable('v', 'gap', 'c2', { m3: 8 }, { resolvedType: 'FLOAT' })],
  }, { 'folder:Light': 'light' });
  assert.deepEqual(skipped.map((line) => line.split(':')[0]), ['Light/gem', 'loose', 'Variables that are not colours']);
});
