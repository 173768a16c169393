// A Stylelint plugin that asks the huelint binary. It answers to `huelint/variables`, and to
// `themeizer/variables` so that an existing config only has to change its `plugins` line.
import { spawnSync } from 'node:child_process';
import stylelint from 'stylelint';
import { binaryPath } from './binary.js';
import { findingsIn, fixedValue } from './findings.js';
import { warn } from './run.js';

/**
 * @typedef {{ url?: string, headers?: object, revalidate?: number | null, lookedTheme?: string,
 *   autoFix?: boolean, severity?: 'error' | 'warning' }} Options
 * @typedef {{ line: number, column: number }} Position
 * @typedef {import('./findings.js').Finding} Finding
 * @typedef {import('postcss').Declaration | import('postcss').AtRule} Statement
 */

/** @param {string} text @param {string | undefined} file @param {Options} options @returns {Finding[]} */
function lint(text, file, { url, headers, revalidate, lookedTheme }) {
  const flags = ['check', '--stdin', '--formatter=json', '--no-color'];
  if (file) flags.push(`--stdin-filename=${file}`);
  if (lookedTheme) flags.push(`--theme=${lookedTheme}`);
  // Headers go through the environment, since other users can read a command line.
  const env = url ? { ...process.env, THEMEIZER_OPTIONS: JSON.stringify({ url, headers, revalidate }) } : process.env;
  const { error, status, stdout, stderr } = spawnSync(binaryPath(), flags, { input: text, env, encoding: 'utf8', maxBuffer: Infinity });
  if (error || (status !== 0 && status !== 2)) throw new Error(`huelint: ${error?.message ?? stderr.trim()}`);
  stderr.split('\n').filter(Boolean).forEach(warn);
  return findingsIn(text, stdout);
}

/**
 * Stylelint has to see what its own comments hide, or it would call them needless. So huelint also
 * reads the text with those comments defused. Only the findings of the real text are fixed, since
 * a fix may be safe only together with a neighbour that a comment holds back.
 * @param {string} text @param {string | undefined} file @param {Options} options
 * @param {string} ruleName @param {boolean} ignoresDisables
 */
function lintForStylelint(text, file, options, ruleName, ignoresDisables) {
  const defused = text.replace(/stylelint-((?:dis|en)able[\w-]*)(.*?)(?=\*\/|\s--|$)/gm, (whole, action, rules) =>
    (!rules.trim() || rules.split(/[\s,]+/).includes(ruleName) ? `stylelint_${action}${rules}` : whole));
  const all = lint(defused, file, options);
  if (defused === text || ignoresDisables) return all;
  const shown = lint(text, file, options);
  return all.map((finding) => shown.find((own) => own.start === finding.start) ?? { ...finding, fix: undefined });
}

/** Converts between offsets and PostCSS's positions, whose lines end only at a line feed. @param {string} text */
function linesOf(text) {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), (match) => match.index + 1)];
  return {
    offset: (/** @type {Position} */ { line, column }) => starts[line - 1] + column - 1,
    /** @param {number} offset @param {number} firstLine A line that is not after it. @returns {Position} */
    position(offset, firstLine) {
      let line = firstLine;
      while (starts[line] <= offset) line++;
      return { line, column: offset - starts[line - 1] + 1 };
    },
  };
}

/**
 * Replaces ranges of the source inside a statement's value, from the last to the first.
 * Gives `undefined` if another rule has changed the value, so that the ranges no longer hold.
 * @param {Statement} node @param {string} source @param {number} nodeStart
 */
function editorOf(node, source, nodeStart) {
  const field = node.type === 'decl' ? 'value' : 'params';
  const fields = /** @type {Record<string, any>} */ (node);
  /** @type {string} */
  let value = fields.raws[field]?.scss ?? fields.raws[field]?.raw ?? fields[field];
  const valueStart = source.indexOf(value, nodeStart + (node.type === 'decl' ? node.prop : node.name).length);
  const isUnchanged = valueStart >= 0 && !/[;{}]/.test(source.slice(nodeStart, valueStart).replace(/[#@]\{.*?\}/g, ''));
  if (!isUnchanged) return undefined;
  return (/** @type {Finding} */ finding) => {
    const fixed = fixedValue(value, valueStart, finding);
    if (!fixed) return;
    value = fixed;
    fields[field] = value;
    delete fields.raws[field];
  };
}

/** @param {string} ruleName */
function plugin(ruleName) {
  /** A component is linted once, though Stylelint visits each of its style blocks. @type {WeakMap<object, Finding[]>} */
  const findingsOf = new WeakMap();
  /** @type {import('stylelint').RuleBase<Options | boolean, Options>} */
  const rule = (primary, secondary) => (root, result) => {
    if (!primary) return;
    /** @type {Options} */
    const options = { ...(primary === true ? {} : primary), ...secondary };
    const input = (result.root ?? root).source?.input;
    if (!input) return;
    const { ignoreDisables = false, defaultSeverity } = result.stylelint.config ?? {};
    const findings = findingsOf.get(input) ?? lintForStylelint(input.css, input.file, options, ruleName, ignoreDisables);
    findingsOf.set(input, findings);

    const { offset, position } = linesOf(input.css);
    root.walk((node) => {
      if ((node.type !== 'decl' && node.type !== 'atrule') || !node.source?.start || !node.source.end) return;
      const child = 'first' in node ? node.first?.source?.start : undefined;
      const [from, to] = [offset(node.source.start), child ? offset(child) - 1 : offset(node.source.end)];
      const own = findings.filter((finding) => finding.start >= from && finding.start <= to);
      const edit = own.length && options.autoFix !== false ? editorOf(node, input.css, from) : undefined;
      for (const finding of own.reverse()) {
        stylelint.utils.report({
          ruleName, result, node,
          start: position(finding.start, node.source.start.line),
          end: position(finding.end, node.source.start.line),
          message: finding.message,
          severity: options.severity ?? defaultSeverity ?? finding.severity,
          fix: edit && finding.fix ? () => edit(finding) : undefined,
        });
      }
    });
  };
  return stylelint.createPlugin(ruleName, Object.assign(rule, { ruleName, messages: {}, meta: { url: '', fixable: true } }));
}

export default [plugin('huelint/variables'), plugin('themeizer/variables')];
