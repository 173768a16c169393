#!/usr/bin/env node
import { spawnSync } from 'node:child_process';
import { binaryPath } from './binary.js';

try {
  const { error, signal, status } = spawnSync(binaryPath(), process.argv.slice(2), { stdio: 'inherit' });
  if (error) throw error;
  if (signal) process.kill(process.pid, signal);
  process.exitCode = status ?? 1;
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
