// Applies the safe fixes to compiled CSS. Only values change, so source maps stay right.
import path from 'node:path';
import type { Declaration, Plugin, PluginCreator } from 'postcss';
import { run } from './run.js';

export interface PostcssOptions {
  /** The folder from which the config is looked for. */
  cwd?: string;
  /** A config file, in place of the nearest huelint.json. */
  config?: string;
}

interface Finding {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  fix?: { text: string; safe: boolean };
}

/** A name that keeps the path's words, such as `print`, but that no ignore pattern for a folder hides. */
function standIn(file: string | undefined, cwd: string): string {
  const words = path.relative(cwd, file ?? path.join(cwd, 'input')).split(/[\\/.?]+/).filter(Boolean);
  return `${words.join('-').slice(-200)}.css`;
}

function plugin({ cwd = process.cwd(), config }: PostcssOptions = {}): Plugin {
  return {
    postcssPlugin: 'huelint',
    async OnceExit(root, { stringify }) {
      let css = '';
      const values: { node: Declaration; start: number; text: string }[] = [];
      stringify(root, (part, node) => {
        if (node?.type === 'decl') {
          const text = node.raws.value?.value === node.value ? node.raws.value.raw : node.value;
          const start = css.length + part.indexOf(text, node.prop.length + (node.raws.between?.length ?? 1));
          values.push({ node, start, text });
        }
        css += part;
      });
      const flags = ['--stdin', `--stdin-filename=${standIn(root.source?.input.file, cwd)}`, '--formatter=json', '--no-baseline'];
      const report = JSON.parse(await run(config ? [...flags, `--config=${config}`] : flags, css, cwd));
      const findings: Finding[] = report[0]?.warnings ?? [];

      const lineStarts = [0, ...Array.from(css.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
      let value = values.pop();
      // From the end, so that the offsets of the earlier ones still hold.
      for (const { line, column, endLine, endColumn, fix } of findings.reverse()) {
        const [start, end] = [lineStarts[line - 1] + column - 1, lineStarts[endLine - 1] + endColumn - 1];
        while (value && value.start > start) value = values.pop();
        if (!fix?.safe || !value || end > value.start + value.text.length) continue;
        value.text = value.text.slice(0, start - value.start) + fix.text + value.text.slice(end - value.start);
        value.node.value = value.text;
      }
    },
  };
}

const huelint: PluginCreator<PostcssOptions> = Object.assign(plugin, { postcss: true as const });
export default huelint;
