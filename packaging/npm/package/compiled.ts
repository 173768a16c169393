// Applies the safe fixes to compiled CSS. Only values change, so source maps stay right.
import path from 'node:path';
import type { Declaration, Helpers, Root } from 'postcss';
import { findingsIn, fixedValue } from './findings.js';
import { run } from './run.js';
import { themeFiles, VIRTUAL_CSS } from './theme.js';

export interface PostcssOptions {
  /** The folder from which the config is looked for. */
  cwd?: string;
  /** A config file, in place of the nearest huelint.json. */
  config?: string;
}

/**
 * A name that keeps the path's words, such as `print`, but that no ignore pattern for a folder hides.
 * A bundler begins a virtual module's name with a NUL, which no command line can hold.
 */
function standIn(file: string | undefined, cwd: string): string {
  const words = path.relative(cwd, file ?? path.join(cwd, 'input')).split(/[\\/.?\p{Cc}]+/u).filter(Boolean);
  return `${words.join('-').slice(-200)}.css`;
}

export async function fixCompiled(root: Root, { stringify, result }: Helpers, { cwd = process.cwd(), config }: PostcssOptions): Promise<void> {
  const file = root.source?.input.file;
  // The theme's own literals are its definitions.
  if (file?.includes(VIRTUAL_CSS)) return;

  let css = '';
  const values: { node: Declaration; start: number; text: string }[] = [];
  stringify(root, (part, node) => {
    if (node?.type === 'decl') {
      const text = node.raws.value?.value === node.value ? node.raws.value.raw : node.value;
      const start = part.indexOf(text, node.prop.length + (node.raws.between?.length ?? 1));
      if (start >= 0) values.push({ node, start: css.length + start, text });
    }
    css += part;
  });
  const flags = ['--stdin', `--stdin-filename=${standIn(file, cwd)}`, '--formatter=json', '--no-baseline'];
  if (config) flags.push(`--config=${config}`);
  const [report, theme] = await Promise.all([run(flags, css, cwd), themeFiles({ cwd, config })]);

  // Without these, a bundler would keep this result after a token has changed.
  const message = { plugin: 'huelint', parent: result.opts.from };
  for (const own of theme.files) result.messages.push({ ...message, type: 'dependency', file: own });
  for (const dir of theme.folders) result.messages.push({ ...message, type: 'dir-dependency', dir, glob: '**/*.{json,jsonc,json5,tokens,yaml,yml,css}' });

  let value = values.pop();
  // From the end, so that the offsets of the earlier ones still hold.
  for (const finding of findingsIn(css, report).reverse()) {
    while (value && value.start > finding.start) value = values.pop();
    const fixed = value && fixedValue(value.text, value.start, finding);
    if (value && fixed) value.node.value = value.text = fixed;
  }
}
