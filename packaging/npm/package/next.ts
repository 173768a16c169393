// The theme in a Next.js app.
import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { NextConfig } from 'next';
import { unstable_cache } from 'next/cache.js';
import { workAsyncStorage } from 'next/dist/server/app-render/work-async-storage.external.js';
import { connection } from 'next/server.js';
import { createElement, Fragment, type ReactElement } from 'react';
import { binaryPath } from './binary.js';
import { scriptFor, type ScriptOptions } from './switch.js';
import { currentTheme, keyOf, refreshedTheme, themeFilesNow, type Theme as Tokens, type ThemeOptions } from './theme.js';

type ConfigFunction<Parameters extends unknown[]> = (...parameters: Parameters) => NextConfig | Promise<NextConfig>;

/**
 * Keeps huelint out of the bundle, where it could not find its binary, and ships what it reads.
 * If `<Theme>` is given `cwd`, `config` or `tokens`, give the same as `options`.
 */
export function withHuelint<Parameters extends unknown[]>(config: ConfigFunction<Parameters>, options?: ThemeOptions): (...parameters: Parameters) => Promise<NextConfig>;
export function withHuelint(config: Promise<NextConfig>, options?: ThemeOptions): Promise<NextConfig>;
export function withHuelint(config?: NextConfig, options?: ThemeOptions): NextConfig;
export function withHuelint(config: NextConfig | Promise<NextConfig> | ConfigFunction<unknown[]> = {}, options: ThemeOptions = {}): unknown {
  if (typeof config === 'function') return async (...parameters: unknown[]) => withHuelint(await config(...parameters), options);
  if (config instanceof Promise) return config.then((own: NextConfig) => withHuelint(own, options));
  const included = config.outputFileTracingIncludes ?? {};
  const shipped = [binaryPath(), ...themeFilesNow(options)].map(globFor);
  return {
    ...config,
    serverExternalPackages: [...(config.serverExternalPackages ?? []), 'huelint'],
    outputFileTracingIncludes: { ...included, '/**': [...(included['/**'] ?? []), ...shipped, 'huelint.json', '*.tokens.json'] },
  };
}

/** Next.js turns a backslash into a slash, so the brackets of `app/[site]` cannot be escaped. `?` matches them. */
function globFor(file: string): string {
  return path.relative(process.cwd(), file).replaceAll('\\', '/').replace(/[*[\](){}!]/g, '?');
}

export interface ThemeProps extends ThemeOptions, ScriptOptions {
  /** For a Content Security Policy. */
  nonce?: string;
  /** Lets Next.js prerender the page. It then keeps the theme of that moment until it is revalidated. */
  prerender?: boolean;
}

/** Next.js's cache outlives a build, and must not bring back the tokens of an earlier one. */
const THIS_PROCESS = randomUUID();

/**
 * With `cacheComponents`, the head may wait only for cached data. The page is then static, and is
 * made again as often as the theme is to be read. A package cannot say 'use cache' unless it is bundled.
 */
async function cachedTheme(options: ThemeOptions): Promise<Tokens> {
  const key = ['huelint', THIS_PROCESS, keyOf(options)];
  const seconds = await unstable_cache(async () => (await currentTheme(options)).revalidateSeconds, [...key, 'lifetime'])();
  const year = 365 * 86_400;
  const revalidate = seconds < year && Math.max(Math.ceil(seconds), 1);
  return unstable_cache(() => refreshedTheme(options), key, { revalidate })();
}

async function themeToRender(options: ThemeOptions, prerender: boolean | undefined): Promise<Tokens> {
  // Next.js has no public way to ask this.
  if (workAsyncStorage.getStore()?.cacheComponentsEnabled) return cachedTheme(options);
  if (!prerender) await connection();
  return currentTheme(options);
}

/** A server component for the root layout's `<head>`. */
export async function Theme({ nonce, prerender, ...options }: ThemeProps): Promise<ReactElement> {
  const theme = await themeToRender(options, prerender);
  return createElement(
    Fragment,
    null,
    createElement('style', { nonce, 'data-type': 'themeizer', dangerouslySetInnerHTML: { __html: theme.css } }),
    createElement('script', { nonce, dangerouslySetInnerHTML: { __html: scriptFor(theme, options) } }),
  );
}
