// The parts of Figma's API that the plugin uses. `figma` fits them, and so does the tests' document.

export type Style = Pick<PaintStyle, 'id' | 'name' | 'paints'>;
export type Collection = Pick<VariableCollection, 'id' | 'name' | 'modes' | 'defaultModeId'>;
export type ColorVariable = Pick<Variable, 'name' | 'variableCollectionId' | 'valuesByMode'>;

export interface Layer {
  readonly id: string;
  readonly children?: readonly Layer[];
  readonly fillStyleId?: string | symbol;
  readonly strokeStyleId?: string;
  readonly explicitVariableModes?: Readonly<Record<string, string>>;
  setFillStyleIdAsync?(id: string): Promise<void>;
  setStrokeStyleIdAsync?(id: string): Promise<void>;
  setExplicitVariableModeForCollection?(collection: Collection | string, modeId: string): void;
  getStyledTextSegments?(fields: 'fillStyleId'[]): Pick<StyledTextSegment, 'start' | 'end' | 'fillStyleId'>[];
  setRangeFillStyleIdAsync?(start: number, end: number, id: string): Promise<void>;
}

export interface Host {
  root: Pick<DocumentNode, 'getPluginData' | 'setPluginData'>;
  currentPage: Layer & { readonly selection: readonly Layer[] };
  clientStorage: Pick<ClientStorageAPI, 'getAsync' | 'setAsync'>;
  getLocalPaintStylesAsync(): Promise<Style[]>;
  variables: {
    getLocalVariableCollectionsAsync(): Promise<Collection[]>;
    getLocalVariablesAsync(type: 'COLOR'): Promise<ColorVariable[]>;
    getVariableByIdAsync(id: string): Promise<ColorVariable | null>;
    getVariableCollectionByIdAsync(id: string): Promise<Collection | null>;
  };
}
