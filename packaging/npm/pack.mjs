#!/usr/bin/env node
// Makes npm tarballs. The version comes from Cargo.toml. The first two need `npm ci` in tests/node, for TypeScript.
//   pack.mjs OUT --bundle [PLATFORM=]BINARY...  huelint.tgz, which holds the binaries and needs no registry
//   pack.mjs OUT                                for publishing: the main package
//   pack.mjs OUT PLATFORM BINARY                for publishing: one platform's package, such as linux-x64
import { execFileSync, execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const PLATFORMS = ['linux-x64', 'linux-arm64', 'darwin-x64', 'darwin-arm64', 'win32-x64'];

const root = path.resolve(import.meta.dirname, '../..');
const version = /^version = "(.+)"/m.exec(fs.readFileSync(path.join(root, 'Cargo.toml'), 'utf8'))?.[1];
const template = JSON.parse(fs.readFileSync(path.join(import.meta.dirname, 'package/package.json'), 'utf8'));
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'huelint-pack-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true }));

/** @param {string} problem @returns {never} */
function fail(problem) {
  console.error(`error: ${problem}`);
  process.exit(1);
}

/** @param {string} binary @param {string} platform @param {string} into */
function addBinary(binary, platform, into) {
  if (!fs.existsSync(binary)) fail(`${binary} does not exist; build it with cargo first`);
  const target = path.join(into, platform.startsWith('win32') ? 'huelint.exe' : 'huelint');
  fs.mkdirSync(into, { recursive: true });
  fs.copyFileSync(binary, target);
  fs.chmodSync(target, 0o755);
}

function addScripts() {
  fs.cpSync(path.join(import.meta.dirname, 'package'), folder, { recursive: true, filter: (file) => !/\.c?ts$/.test(file) });
  const tsc = path.join(root, 'tests/node/node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', import.meta.dirname, '--outDir', folder], { stdio: ['ignore', process.stderr, 'inherit'] });
  fs.copyFileSync(path.join(root, 'docs/huelint.schema.json'), path.join(folder, 'schema.json'));
  fs.copyFileSync(path.join(root, 'README.md'), path.join(folder, 'README.md'));
}

/** @param {object} manifest @param {string} out @param {string} [name] */
function pack(manifest, out, name) {
  fs.copyFileSync(path.join(root, 'LICENSE'), path.join(folder, 'LICENSE'));
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
  const tarball = execSync('npm pack --silent', { cwd: folder, encoding: 'utf8' }).trim();
  const target = path.join(out, name ?? tarball);
  fs.mkdirSync(out, { recursive: true });
  fs.copyFileSync(path.join(folder, tarball), target);
  console.log(target);
}

const [out, kind, ...binaries] = process.argv.slice(2);
if (out && kind === '--bundle' && binaries.length) {
  for (const written of binaries) {
    const [, platform = `${process.platform}-${process.arch}`, binary] = /^(?:(\w+-\w+)=)?(.*)$/s.exec(written) ?? [];
    if (written !== binary && !PLATFORMS.includes(platform)) fail(`${platform} is none of ${PLATFORMS.join(', ')}`);
    addBinary(binary, platform, path.join(folder, 'bin', platform));
  }
  addScripts();
  pack({ ...template, version, preferUnplugged: true }, out, 'huelint.tgz');
} else if (out && !kind) {
  addScripts();
  pack({ ...template, version, optionalDependencies: Object.fromEntries(PLATFORMS.map((name) => [`huelint-${name}`, version])) }, out);
} else if (PLATFORMS.includes(kind) && binaries.length === 1) {
  addBinary(binaries[0], kind, folder);
  const [system, cpu] = kind.split('-');
  const description = `The huelint binary for ${kind}`;
  pack({ name: `huelint-${kind}`, version, description, license: template.license, os: [system], cpu: [cpu], preferUnplugged: true }, out);
} else {
  fail(`usage: pack.mjs OUT [--bundle [PLATFORM=]BINARY... | PLATFORM BINARY], where PLATFORM is one of ${PLATFORMS.join(', ')}`);
}
