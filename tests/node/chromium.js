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
