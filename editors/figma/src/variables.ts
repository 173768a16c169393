// Works out a variable's value in a theme, as Figma does when a layer is in that theme.
import { faded } from './color';
import { modeFor, rootOf, type Mode } from './groups';
import type { Collection, FileVariable, Host } from './host';

const MOST_STEPS = 32;

/** A theme, and the modes that it fixes. Any other collection takes the mode of the theme's name. */
export interface Setting {
  host: Host;
  theme: string;
  modes: Mode[];
  localCollections: Collection[];
}

async function modeOf(setting: Setting, variable: FileVariable): Promise<Mode | undefined> {
  const id = variable.variableCollectionId;
  const fixed = setting.modes.find(({ collection }) => rootOf(collection) === id);
  const root = fixed ? undefined : await setting.host.variables.getVariableCollectionByIdAsync(id);
  if (!root) return fixed;
  const extensions = setting.localCollections.filter((own) => own.id !== id && rootOf(own) === id);
  return modeFor(setting.theme, [root, ...extensions]) ?? { collection: root, modeId: root.defaultModeId };
}

/** An extended collection's override, or else its parent's value. */
async function writtenValue(setting: Setting, variable: FileVariable): Promise<VariableValue | undefined> {
  let mode = await modeOf(setting, variable);
  for (let step = 0; mode && step < MOST_STEPS; step++) {
    const { collection, modeId }: Mode = mode;
    const value = collection.variableOverrides?.[variable.id]?.[modeId] ?? variable.valuesByMode[modeId];
    if (value !== undefined || !collection.parentVariableCollectionId) return value;
    const parent = await setting.host.variables.getVariableCollectionByIdAsync(collection.parentVariableCollectionId);
    const parentModeId = collection.modes.find((own) => own.modeId === modeId)?.parentModeId;
    mode = parent && parentModeId ? { collection: parent, modeId: parentModeId } : undefined;
  }
  return undefined;
}

/** `undefined` for a cycle, a variable that is gone, and a value that is neither a colour nor a number. */
async function resolve(setting: Setting, value: VariableValue | undefined, depth: number): Promise<RGBA | number | undefined> {
  if (typeof value === 'number') return value;
  if (typeof value !== 'object' || depth > MOST_STEPS) return undefined;
  if ('r' in value) return faded(value);
  if ('id' in value) {
    const target = await setting.host.variables.getVariableByIdAsync(value.id);
    return target ? resolve(setting, await writtenValue(setting, target), depth + 1) : undefined;
  }
  if (!('color' in value)) return undefined;
  // A colour with an opacity from 0 to 100. Either may be an alias.
  const color = await resolve(setting, value.color, depth + 1);
  if (typeof color !== 'object') return undefined;
  const percent = await resolve(setting, value.opacity, depth + 1);
  return typeof percent === 'number' ? faded(color, Math.min(Math.max(percent, 0), 100) / 100) : undefined;
}

export async function colorOf(setting: Setting, variable: FileVariable): Promise<RGBA | undefined> {
  const value = await resolve(setting, await writtenValue(setting, variable), 0);
  return typeof value === 'object' ? value : undefined;
}

/** An extension holds the variables of the collection that it extends, which may be a library's. */
export async function colorVariablesOf(host: Host, collection: Collection): Promise<FileVariable[]> {
  const local = (await host.variables.getLocalVariablesAsync('COLOR')).filter((own) => own.variableCollectionId === rootOf(collection));
  if (local.length || !collection.isExtension) return local;
  const inherited = await Promise.all(collection.variableIds.map((id) => host.variables.getVariableByIdAsync(id)));
  return inherited.filter((own): own is FileVariable => own?.resolvedType === 'COLOR');
}

/** `brand` for the web code syntax `var(--brand)`. It is free text, and may name no custom property. */
export function webName({ codeSyntax }: FileVariable): string | undefined {
  return /^\s*(?:var\(\s*)?--([\w\u0080-\uffff-]+)/.exec(codeSyntax?.WEB ?? '')?.[1];
}
