// Puts the theme's CSS into a page's HTML.

const MARKER = /<meta\s[^>]*?data-type=["']?themeizer\b[^>]*>/i;
/** What `theme build --inject` leaves in the marker's place. */
const INJECTED = /<style\s[^>]*?data-type=["']?themeizer\b/i;
/** The page's own styles come after the theme, so that they can override it. */
const FIRST_STYLES = /<style[\s>]|<link\s[^>]*?rel=["']?stylesheet|<\/head\s*>|<body[\s>]|$/i;
/** Markup in these is only text, or applies only sometimes. */
const INERT = /<!--.*?-->|<(script|noscript|template|title)\b.*?<\/\1\s*>/gis;

/** Replaces the marker. A page without one gets the theme too, unless it has it in another way. */
export function withTheme(html: string, css: string, importsTheme: boolean): string {
  const style = `<style data-type="themeizer">${css}</style>`;
  const live = html.replace(INERT, (text) => ' '.repeat(text.length));
  const marker = MARKER.exec(live);
  if (marker) return html.slice(0, marker.index) + style + html.slice(marker.index + marker[0].length);
  if (importsTheme || INJECTED.test(live)) return html;
  const place = live.search(FIRST_STYLES);
  return html.slice(0, place) + style + html.slice(place);
}
