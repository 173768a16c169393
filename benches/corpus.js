// The benchmark's inputs, fetched from npm into target/bench. None of it is committed.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const PACKAGES = ['bootstrap@3.4.1', 'bootstrap@4.6.2', 'bulma@0.9.4', 'semantic-ui-css@2.5.0', 'antd@4.24.16',
  'jquery-ui-themes@1.12.0', '@primer/css@21.5.1'];

export const root = path.resolve(import.meta.dirname, '..');
export const work = path.join(root, 'target', 'bench');

/** @type {string[]} */
const scratches = [];
process.on('exit', () => scratches.forEach((folder) => fs.rmSync(folder, { recursive: true })));

/** A new folder outside the repository, so that no ignore file of its own applies. */
export function scratch() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'huelint-bench-'));
  scratches.push(folder);
  return folder;
}

/** Runs the release build, or the binary that HUELINT names. @param {string} cwd @param {...string} flags */
export function huelint(cwd, ...flags) {
  const binary = path.resolve(process.env.HUELINT ?? path.join(root, 'target', 'release', 'huelint'));
  const { status, error, stderr } = spawnSync(binary, flags, { cwd, stdio: ['ignore', 'ignore', 'pipe'], maxBuffer: Infinity });
  if (status !== 0 && status !== 2) throw new Error(`huelint ${flags.join(' ')}: ${error ?? stderr}`);
}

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

const SCRIPT_PACKAGES = ['strapi-plugin-content-manager@3.6.11', '@blocksuite/blocks@0.19.5', '@mui/material@5.16.7', 'antd@4.24.16', 'echarts@5.5.1',
  'three@0.160.0'];

/** The texts of the packages' .js files outside `umd` and top-level `dist` bundles, until they make `bytes`. @param {number} bytes */
export function scripts(bytes) {
  const texts = [];
  for (const folder of SCRIPT_PACKAGES.map(unpack)) {
    const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
    for (const name of names.filter((own) => own.endsWith('.js') && !/^(umd\/|dist\/[^/]*$)|\.min\.js$/.test(own))) {
      if (bytes <= 0) return texts;
      texts.push(fs.readFileSync(path.join(folder, name), 'utf8'));
      bytes -= texts[texts.length - 1].length;
    }
  }
  throw new Error('the packages have too little JavaScript');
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
