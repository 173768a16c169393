// The theme for server rendering.
import { COOKIE, scriptFor, switchOf, type ScriptOptions } from './switch.js';
import { currentTheme, type ThemeOptions } from './theme.js';

export type { ScriptOptions, ThemeOptions };

declare global {
  interface Window {
    /** Applies a theme and saves it in a cookie; null goes back to the system's. `themeScript` defines it. */
    setTheme(name: string | null): void;
  }
}

/** The CSS of every theme. It is safe inside a `<style>` element. */
export async function themeCss(options: ThemeOptions = {}): Promise<string> {
  return (await currentTheme(options)).css;
}

/** For an inline `<script>` in the head: applies the saved or the system's theme before the first paint. */
export async function themeScript(options: ThemeOptions & ScriptOptions = {}): Promise<string> {
  return scriptFor(await currentTheme(options), options);
}

/** The saved theme in a Cookie header, with the attribute that selects it. Unknown names are ignored. */
export async function themeFromCookie(
  header: string | null | undefined,
  options: ThemeOptions = {},
): Promise<{ name: string; attribute: string; value: string } | undefined> {
  const { attribute, values } = switchOf(await currentTheme(options));
  const cookies = (header ?? '').split(';').map((cookie) => cookie.trim());
  const saved = values.find(([name]) => cookies.includes(`${COOKIE}=${encodeURIComponent(name)}`));
  return saved && { name: saved[0], attribute, value: saved[1] };
}
