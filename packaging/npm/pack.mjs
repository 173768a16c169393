#!/usr/bin/env node
// Makes npm tarballs. The version comes from Cargo.toml.
//   pack.mjs OUT                  the main package; it needs `npm ci` in tests/node, for TypeScript
//   pack.mjs OUT PLATFORM BINARY  one platform's package, such as linux-x64
import { execFileSync, execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const PLATFORMS = ['linux-x64', 'linux-arm64', 'darwin-x64', 'darwin-arm64', 'win32-x64'];

const [out, platform, binary] = process.argv.slice(2);
if (!out || (platform && !(PLATFORMS.includes(platform) && binary))) {
  throw new Error(`usage: pack.mjs OUT [PLATFORM BINARY], where PLATFORM is one of ${PLATFORMS.join(', ')}`);
}
const root = path.resolve(import.meta.dirname, '../..');
const version = /^version = "(.+)"/m.exec(fs.readFileSync(path.join(root, 'Cargo.toml'), 'utf8'))?.[1];
const template = JSON.parse(fs.readFileSync(path.join(import.meta.dirname, 'package/package.json'), 'utf8'));
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'huelint-pack-'));

/** @type {object} */
let manifest;
if (platform) {
  const [system, cpu] = platform.split('-');
  const target = path.join(folder, system === 'win32' ? 'huelint.exe' : 'huelint');
  fs.copyFileSync(binary, target);
  fs.chmodSync(target, 0o755);
  const description = `The huelint binary for ${platform}`;
  manifest = { name: `huelint-${platform}`, version, description, license: template.license, os: [system], cpu: [cpu], preferUnplugged: true };
} else {
  fs.cpSync(path.join(import.meta.dirname, 'package'), folder, { recursive: true, filter: (file) => !file.endsWith('.ts') });
  const tsc = path.join(root, 'tests/node/node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', import.meta.dirname, '--outDir', folder], { stdio: ['ignore', process.stderr, 'inherit'] });
  fs.copyFileSync(path.join(root, 'docs/huelint.schema.json'), path.join(folder, 'schema.json'));
  fs.copyFileSync(path.join(root, 'README.md'), path.join(folder, 'README.md'));
  manifest = { ...template, version, optionalDependencies: Object.fromEntries(PLATFORMS.map((name) => [`huelint-${name}`, version])) };
}
fs.copyFileSync(path.join(root, 'LICENSE'), path.join(folder, 'LICENSE'));
fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
const tarball = execSync('npm pack --silent', { cwd: folder, encoding: 'utf8' }).trim();
fs.mkdirSync(out, { recursive: true });
fs.copyFileSync(path.join(folder, tarball), path.join(out, tarball));
fs.rmSync(folder, { recursive: true });
console.log(path.join(out, tarball));
