// What the two halves of the plugin say to each other.

export type Mark = 'light' | 'dark' | 'shared';

export interface Entry {
  name: string;
  type: 'solid' | 'linear' | 'radial';
  value: string;
}

/** Themeizer's format. */
export type ThemeDocument = Record<string, { type: Mark; list: Entry[] }>;

/** A folder of paint styles, or a mode of a variable collection. */
export interface Group {
  id: string;
  label: string;
  mark?: Mark;
}

export interface Server {
  url: string;
  /** `Name: value`, one on each line. */
  headers: string;
}

export type Request =
  | { kind: 'load' }
  | { kind: 'mark'; id: string; mark?: Mark }
  | { kind: 'server'; server: Server }
  | { kind: 'switch'; id: string; scope: 'selection' | 'page' };

export interface State {
  groups: Group[];
  theme: ThemeDocument;
  /** What the document leaves out, and why. */
  skipped: string[];
  server: Server;
  notice: string;
}
