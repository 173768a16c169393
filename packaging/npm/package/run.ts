import { execFile } from 'node:child_process';
import { binaryPath } from './binary.js';

const warned = new Set<string>();

/** Prints each warning once, however often a server refreshes. */
export function warn(message: string): void {
  if (warned.size > 1000) warned.clear();
  if (!warned.has(message)) console.warn(`huelint: ${message}`);
  warned.add(message);
}

/** Runs the binary on `input`, and gives its output. Exit code 2 only means that it found problems. */
export function run(flags: string[], input: string, cwd: string | undefined): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(binaryPath(), [...flags, '--no-color'], { cwd, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (error && error.code !== 2) return reject(new Error(`huelint: ${stderr.trim() || error.message}`));
      stderr.split('\n').filter(Boolean).forEach(warn);
      resolve(stdout);
    });
    // A binary that stops early closes the pipe, and its own message says why.
    child.stdin?.on('error', () => undefined).end(input);
  });
}
