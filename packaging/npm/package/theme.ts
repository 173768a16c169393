// Asks the binary for the theme, and keeps the answer.
import { spawnSync } from 'node:child_process';
import { binaryPath } from './binary.js';
import { run, warn } from './run.js';

/** The module that holds the theme in Vite. */
export const VIRTUAL_CSS = 'virtual:huelint.css';

export interface ThemeOptions {
  /** The folder from which the config is looked for. */
  cwd?: string;
  /** A config file, in place of the nearest huelint.json. */
  config?: string;
  /** Token files or URLs, in place of the config's. */
  tokens?: string | string[];
  headers?: Record<string, string>;
  /** Minutes until the theme is read again; null means never. */
  revalidate?: number | null;
}

export interface Theme {
  css: string;
  themes: { name: string; isDark: boolean }[];
  /** Such as `.theme-{name}`. */
  selector: string;
  revalidateSeconds: number;
  /** The local files that it was read from. */
  files: string[];
  usesTailwind: boolean;
}

/** The flags and the input with which the binary is asked. */
function question({ config, tokens = [], headers, revalidate }: ThemeOptions, filesOnly: boolean): [flags: string[], input: string] {
  const flags = ['theme', 'for-page', ...(config ? [`--config=${config}`] : [])];
  return [flags, JSON.stringify({ tokens: [tokens].flat(), headers, revalidate, filesOnly })];
}

export async function readTheme(options: ThemeOptions): Promise<Theme> {
  return JSON.parse(await run(...question(options, false), options.cwd));
}

/** The theme's local files, and the folders in which a new file would join it. No server is asked. */
export async function themeFiles(options: ThemeOptions): Promise<{ files: string[]; folders: string[] }> {
  return JSON.parse(await run(...question(options, true), options.cwd));
}

/** The same files, for a caller that cannot wait. A bad config gives none: reading the theme will report it. */
export function themeFilesNow(options: ThemeOptions): string[] {
  const [flags, input] = question(options, true);
  const { status, stdout } = spawnSync(binaryPath(), flags, { input, cwd: options.cwd, encoding: 'utf8', maxBuffer: Infinity });
  return status === 0 ? JSON.parse(stdout).files : [];
}

interface Entry {
  theme?: Theme;
  readAt: number;
  refresh?: Promise<Theme>;
}

const entries = new Map<string, Entry>();

/** Equal for options that give the same theme. */
export function keyOf({ cwd, config, tokens, headers, revalidate }: ThemeOptions): string {
  return JSON.stringify([cwd, config, tokens, headers, String(revalidate)]);
}

/** Only the first call waits. Later ones get the last good copy, and start one refresh if it is old. */
export async function currentTheme(options: ThemeOptions): Promise<Theme> {
  const key = keyOf(options);
  const entry = entries.get(key) ?? { readAt: 0 };
  entries.set(key, entry);
  if (entry.theme && performance.now() - entry.readAt < entry.theme.revalidateSeconds * 1000) return entry.theme;
  entry.refresh ??= refresh(entry, options);
  return entry.theme ?? entry.refresh;
}

/** Waits for the refresh too, for a caller that keeps the answer itself. */
export async function refreshedTheme(options: ThemeOptions): Promise<Theme> {
  const theme = await currentTheme(options);
  const entry = entries.get(keyOf(options));
  return entry?.refresh ?? entry?.theme ?? theme;
}

async function refresh(entry: Entry, options: ThemeOptions): Promise<Theme> {
  try {
    entry.theme = await readTheme(options);
  } catch (error) {
    if (!entry.theme) throw error;
    warn(`${error instanceof Error ? error.message.replace(/^huelint: (error: )?/, '') : error}; serving the last good theme`);
  } finally {
    entry.readAt = performance.now();
    entry.refresh = undefined;
  }
  return entry.theme;
}
