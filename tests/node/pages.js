// What the tests of the installed npm package share: a theme's server, and a look at a served page.
import assert from 'node:assert/strict';
import http from 'node:http';
import { after } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import { browser } from './chromium.js';
import { fixture } from './support.js';

export const THEME = fixture('cases/theme.json');
export const [LIGHT, DARK] = ['rgb(255, 255, 255)', 'rgb(20, 22, 26)'];

/** What the page's element with the class `dark:underline` shows after `setTheme`, for each name. */
export async function underlines(url, names) {
  const page = await browser.newPage();
  await page.goto(url);
  const seen = await page.evaluate((all) => all.map((name) => {
    window.setTheme(name);
    return getComputedStyle(document.querySelector('.dark\\:underline')).textDecorationLine;
  }), names);
  await page.close();
  return seen;
}

export async function themeServer() {
  const state = { body: THEME, requests: 0 };
  const server = http.createServer((_, response) => response.end((state.requests++, state.body))).listen(0, '127.0.0.1');
  await new Promise((resolve) => server.on('listening', resolve));
  const stop = () => server.close().closeAllConnections();
  after(stop);
  return Object.assign(state, { url: `http://127.0.0.1:${server.address().port}/theme`, stop });
}

export async function eventually(holds) {
  for (let attempt = 0; !(await holds()); attempt++) {
    assert.ok(attempt < 600, `never true: ${holds}`);
    await pause(100);
  }
}

/** Every background that the body has, from the moment that it exists until the page has loaded. */
export async function backgrounds(url, colorScheme, saved) {
  const context = await browser.newContext({ colorScheme });
  if (saved) await context.addCookies([{ name: 'theme', value: saved, url }]);
  const page = await context.newPage();
  page.on('pageerror', (error) => assert.fail(error));
  await page.addInitScript(() => {
    window.seen = new Set();
    window.look = () => document.body && window.seen.add(getComputedStyle(document.body).backgroundColor);
    new MutationObserver(window.look).observe(document, { subtree: true, childList: true, attributes: true });
  });
  await page.goto(url, { waitUntil: 'networkidle' });
  const seen = await page.evaluate(() => [...window.look()]);
  await context.close();
  return seen;
}

export async function showsBothThemes(url) {
  assert.deepEqual(await backgrounds(url, 'light'), [LIGHT]);
  assert.deepEqual(await backgrounds(url, 'dark'), [DARK]);
  assert.deepEqual(await backgrounds(url, 'light', 'dark'), [DARK]);
  assert.deepEqual(await backgrounds(url, 'dark', 'no-such-theme'), [DARK]);
}
