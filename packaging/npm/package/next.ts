// The theme in a Next.js app.
import path from 'node:path';
import type { NextConfig } from 'next';
import { connection } from 'next/server.js';
import { createElement, Fragment, type ReactElement } from 'react';
import { binaryPath } from './binary.js';
import { themeCss, themeScript, type ThemeOptions } from './runtime.js';

/** Keeps huelint out of the bundle, where it could not find its binary, and ships what it reads. */
export function withHuelint(config: NextConfig = {}): NextConfig {
  const binary = path.relative(process.cwd(), path.dirname(binaryPath())).replaceAll('\\', '/');
  const included = config.outputFileTracingIncludes ?? {};
  return {
    ...config,
    serverExternalPackages: [...(config.serverExternalPackages ?? []), 'huelint'],
    outputFileTracingIncludes: { ...included, '/**': [...(included['/**'] ?? []), `${binary}/*`, 'huelint.json', '*.tokens.json'] },
  };
}

export interface ThemeProps extends ThemeOptions {
  /** For a Content Security Policy. */
  nonce?: string;
  /** Lets Next.js prerender the page. It then keeps the theme of that moment until it is revalidated. */
  prerender?: boolean;
}

/** A server component for the root layout's `<head>`. */
export async function Theme({ nonce, prerender, ...options }: ThemeProps): Promise<ReactElement> {
  if (!prerender) await connection();
  const [css, script] = await Promise.all([themeCss(options), themeScript(options)]);
  return createElement(
    Fragment,
    null,
    createElement('style', { nonce, 'data-type': 'themeizer', dangerouslySetInnerHTML: { __html: css } }),
    createElement('script', { nonce, dangerouslySetInnerHTML: { __html: script } }),
  );
}
