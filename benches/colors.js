// Colours in CSS values, for the scripts that measure fixes.
import { formatHex8, parse } from 'culori';
import valueParser from 'postcss-value-parser';

/** As `#rrggbbaa`, if the text is one colour. @param {string} text */
export function hex(text) {
  // The parser would take a bare `100` for hex, and throws on other functions.
  const isLikeColor = /^(#\w+|[a-z]+|(rgba?|hsla?|oklch|color)\([^()]+\))$/i.test(text) && !/^[a-f]+$/i.test(text);
  return isLikeColor ? formatHex8(parse(text.toLowerCase().replace(/\s+/g, ' ')) ?? '') : undefined;
}

/**
 * The value with every colour as hex, and every `var()` as `variable` gives it, without its fallback.
 * @param {string} value @param {(name: string) => string | undefined} variable @param {(color: string) => void} [onColor]
 */
export function normal(value, variable, onColor) {
  return valueParser.stringify(valueParser(value).nodes, (node) => {
    if (node.type === 'function' && node.value === 'var') return variable(node.nodes[0].value) ?? `var(${node.nodes[0].value})`;
    const color = node.type === 'word' || node.type === 'function' ? hex(valueParser.stringify(node)) : undefined;
    if (color) onColor?.(color);
    return color;
  });
}

/** @param {number} part @param {number} whole */
export const percent = (part, whole) => `${((100 * part) / (whole || 1)).toFixed(1)}%`;
