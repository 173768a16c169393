import { createRequire } from 'node:module';

/** The path of the binary, which npm installs as this platform's optional dependency. */
export function binaryPath() {
  const name = `huelint-${process.platform}-${process.arch}`;
  try {
    return createRequire(import.meta.url).resolve(`${name}/${process.platform === 'win32' ? 'huelint.exe' : 'huelint'}`);
  } catch (cause) {
    throw new Error(`the package ${name} is missing; install without --omit=optional, or build huelint with cargo if this platform has none`, { cause });
  }
}
