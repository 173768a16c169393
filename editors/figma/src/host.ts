// The parts of Figma's API that the plugin uses. `figma` fits them, and so does the tests' document.

export type Style = Pick<PaintStyle, 'id' | 'name' | 'paints'>;
export type FileVariable = Pick<Variable, 'id' | 'name' | 'resolvedType' | 'variableCollectionId' | 'valuesByMode'> & Partial<Pick<Variable, 'codeSyntax'>>;

type Extension = Pick<ExtendedVariableCollection, 'parentVariableCollectionId' | 'rootVariableCollectionId' | 'variableOverrides'>;
export interface Collection extends Pick<VariableCollection, 'id' | 'name' | 'defaultModeId' | 'isExtension' | 'variableIds'>, Partial<Extension> {
  readonly modes: { modeId: string; name: string; parentModeId?: string }[];
}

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
  root: Pick<DocumentNode, 'getPluginData' | 'setPluginData' | 'documentColorProfile'>;
  currentPage: Layer & { readonly selection: readonly Layer[] };
  clientStorage: Pick<ClientStorageAPI, 'getAsync' | 'setAsync'>;
  getLocalPaintStylesAsync(): Promise<Style[]>;
  getLocalEffectStylesAsync?(): Promise<unknown[]>;
  variables: {
    getLocalVariableCollectionsAsync(): Promise<Collection[]>;
    getLocalVariablesAsync(type?: 'COLOR'): Promise<FileVariable[]>;
    getVariableByIdAsync(id: string): Promise<FileVariable | null>;
    getVariableCollectionByIdAsync(id: string): Promise<Collection | null>;
  };
}
