import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';

const FILE_NAME = process.platform === 'win32' ? 'huelint.exe' : 'huelint';

/** The binary that the setting names, else the project's own, else the one on PATH. */
export function findBinary(setting: string, folders: string[]): string | undefined {
  if (setting) {
    const candidates = [...folders.map((folder) => path.resolve(folder, setting)), ...onPath(setting)];
    return path.isAbsolute(setting) ? [setting].find(existsSync) : candidates.find(existsSync);
  }
  return folders.map(inNodeModules).find(Boolean) ?? onPath(FILE_NAME).find(existsSync);
}

function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, name));
}

/** Resolved from the main package, since pnpm shows its dependencies to it alone. */
function inNodeModules(folder: string): string | undefined {
  try {
    const manifest = createRequire(path.join(folder, 'package.json')).resolve('huelint/package.json');
    return createRequire(manifest).resolve(`huelint-${process.platform}-${process.arch}/${FILE_NAME}`);
  } catch {
    return undefined;
  }
}
