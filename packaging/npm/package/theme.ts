// Asks the binary for the theme, and keeps the answer.
import { run, warn } from './run.js';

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
}

export async function readTheme({ cwd, config, tokens = [], headers, revalidate }: ThemeOptions): Promise<Theme> {
  const flags = ['theme', 'for-page', ...(config ? [`--config=${config}`] : [])];
  return JSON.parse(await run(flags, JSON.stringify({ tokens: [tokens].flat(), headers, revalidate }), cwd));
}

interface Entry {
  theme?: Theme;
  readAt: number;
  refresh?: Promise<Theme>;
}

const entries = new Map<string, Entry>();

/** Only the first call waits. Later ones get the last good copy, and start one refresh if it is old. */
export async function currentTheme(options: ThemeOptions): Promise<Theme> {
  const key = JSON.stringify([options.cwd, options.config, options.tokens, options.headers, String(options.revalidate)]);
  const entry = entries.get(key) ?? { readAt: 0 };
  entries.set(key, entry);
  if (entry.theme && performance.now() - entry.readAt < entry.theme.revalidateSeconds * 1000) return entry.theme;
  entry.refresh ??= refresh(entry, options);
  return entry.theme ?? entry.refresh;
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
