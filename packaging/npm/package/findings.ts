// Turns the binary's JSON report into places in the text that a plugin holds.
import { warn } from './run.js';

interface Reported {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  text: string;
  severity: 'error' | 'warning';
  fix?: { text: string; replaces: string; safe: boolean };
}

export interface Finding {
  /** Offsets into the text. */
  start: number;
  end: number;
  message: string;
  severity: 'error' | 'warning';
  /** Only a safe one. */
  fix?: { text: string; replaces: string };
}

/** `report` is the binary's output for `text`. The findings come in the order of the text. */
export function findingsIn(text: string, report: string): Finding[] {
  // The binary counts no column for a byte order mark, and takes a lone CR for the end of a line.
  const lineEnds = Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length);
  const lineStarts = [text.startsWith('\uFEFF') ? 1 : 0, ...lineEnds];
  const reported: Reported[] = JSON.parse(report)[0]?.warnings ?? [];
  const findings = reported.map(({ line, column, endLine, endColumn, text: message, severity, fix }): Finding => ({
    start: lineStarts[line - 1] + column - 1,
    end: lineStarts[endLine - 1] + endColumn - 1,
    message,
    severity,
    fix: fix?.safe ? fix : undefined,
  }));
  findings.sort((a, b) => a.start - b.start);

  const misplaced = findings.find(({ start, end, fix }) => fix && text.slice(start, end) !== fix.replaces);
  if (!misplaced) return findings;
  // Some fixes are safe only together, so none is made.
  warn(`${JSON.stringify(misplaced.fix?.replaces)} is not at the place that was reported, so its file is not fixed`);
  return findings.map((finding) => ({ ...finding, fix: undefined }));
}

/** Makes a fix in a value that begins at `valueStart`. `undefined` if the literal is not there. */
export function fixedValue(value: string, valueStart: number, { start, end, fix }: Finding): string | undefined {
  const [from, to] = [start - valueStart, end - valueStart];
  if (!fix || from < 0 || value.slice(from, to) !== fix.replaces) return undefined;
  return value.slice(0, from) + fix.text + value.slice(to);
}
