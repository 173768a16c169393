// A small Figma file, typed against the same interface as the real API.
import type { Collection, FileVariable, Host, Layer, Style } from '../src/host';

const solid = (id: string, name: string, color: RGB, opacity = 1): Style => ({ id, name, paints: [{ type: 'SOLID', color, opacity }] });
export const [white, black, blue] = [{ r: 1, g: 1, b: 1 }, { r: 0, g: 0, b: 0 }, { r: 0, g: 0.2, b: 1 }];
export const gradientStops = [{ position: 0, color: { ...blue, a: 1 } }, { position: 1, color: { ...blue, a: 0 } }];
const styles: Style[] = [
  solid('s1', 'Light / bg/page', white),
  solid('s2', 'Dark/bg/page', black, 0.9),
  solid('s3', 'Brand/<b>logo', blue),
  { id: 's4', name: 'Light/fade', paints: [{ type: 'GRADIENT_LINEAR', gradientStops, gradientTransform: [[1, 0, 0], [0, 1, 0]] }] },
  { id: 's5', name: 'Light/photo', paints: [{ type: 'IMAGE', scaleMode: 'FILL', imageHash: null }] },
];

export const alias = (id: string): VariableAlias => ({ type: 'VARIABLE_ALIAS', id });
export const variable = (id: string, name: string, variableCollectionId: string, valuesByMode: FileVariable['valuesByMode'], more: Partial<FileVariable> = {}): FileVariable =>
  ({ id, name, resolvedType: 'COLOR', variableCollectionId, valuesByMode, ...more });
export const collection = (id: string, name: string, modes: Collection['modes'], more: Partial<Collection> = {}): Collection =>
  ({ id, name, modes, defaultModeId: modes[0].modeId, isExtension: false, variableIds: [], ...more });

export interface Content {
  styles: Style[];
  collections: Collection[];
  variables: FileVariable[];
  /** The ids of the collections that come from a library. */
  remote?: string[];
  profile?: DocumentNode['documentColorProfile'];
}

export const usual: Content = {
  styles,
  collections: [
    collection('c1', 'Theme', [{ modeId: 'm1', name: 'Light' }, { modeId: 'm2', name: 'Dark' }]),
    collection('c2', 'Palette', [{ modeId: 'm3', name: 'Mode 1' }]),
  ],
  variables: [
    variable('v1', 'text/link', 'c1', { m1: alias('v2'), m2: white }),
    variable('v2', 'blue', 'c2', { m3: blue }),
    variable('v3', 'loop', 'c1', { m1: alias('v3'), m2: black }),
  ],
};

export function fakeFile({ styles, collections, variables, remote = [], profile = 'SRGB' }: Content = usual) {
  const calls: string[] = [];
  const [inFile, onComputer] = [new Map<string, string>(), new Map<string, unknown>()];
  const layer = (id: string, own: Partial<Layer>): Layer => ({
    id,
    setFillStyleIdAsync: async (style) => void calls.push(`${id} fill ${style}`),
    setStrokeStyleIdAsync: async (style) => void calls.push(`${id} stroke ${style}`),
    setRangeFillStyleIdAsync: async (start, end, style) => void calls.push(`${id} ${start}-${end} ${style}`),
    setExplicitVariableModeForCollection: (_, mode) => void calls.push(`${id} mode ${mode}`),
    ...own,
  });
  const text = layer('text', { fillStyleId: Symbol('mixed'), getStyledTextSegments: () => [{ start: 0, end: 2, fillStyleId: 's1' }, { start: 2, end: 4, fillStyleId: 's3' }] });
  const card = layer('card', { fillStyleId: 's1', strokeStyleId: 's4', children: [text] });
  const host: Host = {
    root: { documentColorProfile: profile, getPluginData: (key) => inFile.get(key) ?? '', setPluginData: (key, value) => void inFile.set(key, value) },
    currentPage: { ...layer('page', { children: [card, layer('line', { strokeStyleId: 's1' })] }), selection: [card] },
    clientStorage: { getAsync: async (key) => onComputer.get(key), setAsync: async (key, value) => void onComputer.set(key, value) },
    getLocalPaintStylesAsync: async () => styles,
    variables: {
      getLocalVariableCollectionsAsync: async () => collections.filter(({ id }) => !remote.includes(id)),
      getLocalVariablesAsync: async (type) => variables.filter((own) => !remote.includes(own.variableCollectionId) && (!type || own.resolvedType === type)),
      getVariableByIdAsync: async (id) => variables.find((own) => own.id === id) ?? null,
      getVariableCollectionByIdAsync: async (id) => collections.find((own) => own.id === id) ?? null,
    },
  };
  return { host, calls, inFile };
}
