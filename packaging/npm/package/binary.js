import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of the binary: the one that is bundled, or else this platform's optional dependency. */
export function binaryPath() {
  const platform = `${process.platform}-${process.arch}`;
  const file = process.platform === 'win32' ? 'huelint.exe' : 'huelint';
  const bundle = path.join(path.dirname(fileURLToPath(import.meta.url)), 'bin');
  if (fs.existsSync(path.join(bundle, platform, file))) return path.join(bundle, platform, file);
  try {
    return createRequire(import.meta.url).resolve(`huelint-${platform}/${file}`);
  } catch (cause) {
    const problem = fs.existsSync(bundle)
      ? `this tarball of huelint has no binary for ${platform}; pack it again with --bundle ${platform}=BINARY`
      : `the package huelint-${platform} is missing; install without --omit=optional, or build huelint with cargo if this platform has none`;
    throw new Error(problem, { cause });
  }
}
