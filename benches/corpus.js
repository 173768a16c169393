// The benchmark's inputs, fetched from npm into target/bench. None of it is committed.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const PACKAGES = ['bootstrap@3.4.1', 'bootstrap@4.6.2', 'bulma@0.9.4', 'semantic-ui-css@2.5.0', 'antd@4.24.16',
  'jquery-ui-themes@1.12.0', '@primer/css@21.5.1'];

export const root = path.resolve(import.meta.dirname, '..');
export const work = path.join(root, 'target', 'bench');

/** The unpacked folder of an npm package; nothing in it is run. @param {string} spec */
export function unpack(spec) {
  const folder = path.join(work, 'packages', spec.replaceAll('/', '+'));
  if (!fs.existsSync(path.join(folder, 'package.json'))) {
    fs.mkdirSync(folder, { recursive: true });
    const tarball = execFileSync('npm', ['pack', '--silent', spec], { cwd: folder, encoding: 'utf8' }).trim();
    execFileSync('tar', ['xzf', tarball, '--strip-components=1'], { cwd: folder });
    fs.rmSync(path.join(folder, tarball));
  }
  return folder;
}

/** Every non-empty .css file of the packages that is not named as minified. */
export function stylesheets() {
  return PACKAGES.map(unpack).flatMap((folder) =>
    fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.css') && !name.endsWith('.min.css'))
      .sort()
      .map((name) => path.join(folder, name))
      .filter((file) => fs.statSync(file).isFile() && fs.statSync(file).size > 0));
}

/**
 * The commonest hex colours, filled up to `count` with scattered ones, as a Themeizer document.
 * @param {string} css @param {number} common @param {number} count
 */
export function theme(css, common, count) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const [, digits] of css.toLowerCase().matchAll(/#([0-9a-f]{6}|[0-9a-f]{3})\b/g)) {
    const color = `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`;
    counts.set(color, (counts.get(color) ?? 0) + 1);
  }
  const colors = [...counts].sort((a, b) => b[1] - a[1]).slice(0, common).map(([color]) => color);
  while (colors.length < count) colors.push(`#${(Math.imul(colors.length, 2654435761) >>> 8).toString(16).padStart(6, '0')}`);
  const list = colors.map((value, index) => ({ name: `swatch-${index + 1}`, type: 'solid', value }));
  return JSON.stringify({ light: { type: 'light', list } });
}
