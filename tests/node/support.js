import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const repository = path.resolve(import.meta.dirname, '../..');
export const binary = path.resolve(repository, process.env.HUELINT ?? 'target/debug/huelint');
export const fixture = (name) => fs.readFileSync(path.join(repository, 'fixtures', name), 'utf8');
export const tool = (name) => path.join(import.meta.dirname, 'node_modules', name);

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'huelint-test-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));

export const themed = { 'huelint.json': '{ "tokens": "theme.json" }', 'theme.json': fixture('cases/theme.json') };

/** A folder with these files, to run huelint in. */
export function project(files) {
  const root = fs.mkdtempSync(path.join(scratch, 'project-'));
  const self = {
    root,
    path: (name) => path.join(root, name),
    read: (name) => fs.readFileSync(self.path(name), 'utf8'),
    write(name, text) {
      fs.mkdirSync(path.dirname(self.path(name)), { recursive: true });
      fs.writeFileSync(self.path(name), text);
    },
    huelint(flags) {
      const run = spawnSync(binary, flags.split(' '), { cwd: root, encoding: 'utf8', maxBuffer: Infinity });
      if (run.status !== 0 && run.status !== 2) throw new Error(`huelint ${flags}: ${run.error ?? run.stderr}`);
      return run.stdout;
    },
  };
  Object.entries(files).forEach(([name, text]) => self.write(name, text));
  return self;
}
