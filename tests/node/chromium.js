// One Chromium for each test file.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after } from 'node:test';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
// Repainting part of a tile rounds a few edge pixels differently, so one page would give two pictures.
export const browser = await chromium.launch({ executablePath, args: ['--disable-partial-raster'] });
after(() => browser.close());

export async function open(file, options = {}) {
  const page = await (await browser.newContext({ offline: true, ...options })).newPage();
  page.on('pageerror', (error) => assert.fail(error));
  await page.goto(pathToFileURL(file).href);
  return page;
}

export const style = (page, selector, property) =>
  page.$eval(selector, (element, name) => getComputedStyle(element).getPropertyValue(name), property);

/** Each `.probe`'s colours as painted bytes, since one colour has many computed spellings. */
export async function painted(folder, className = '') {
  const page = await open(folder.path('index.html'));
  await page.evaluate((name) => { document.documentElement.className = name; }, className);
  await page.waitForSelector('.probe', { state: 'attached' });
  return page.$$eval('.probe', (elements) => {
    const pen = new OffscreenCanvas(1, 1).getContext('2d');
    const bytes = (color) => {
      pen.clearRect(0, 0, 1, 1);
      pen.fillStyle = color;
      pen.fillRect(0, 0, 1, 1);
      return pen.getImageData(0, 0, 1, 1).data.join();
    };
    const properties = ['color', 'backgroundColor', 'borderTopColor', 'borderTopWidth', 'fontSize', 'fill', 'boxShadow'];
    return elements.map((element) => properties.map((name) => getComputedStyle(element)[name].replace(/(rgba?|oklab|oklch|color)\([^)]*\)/g, bytes)).join(' '));
  });
}
