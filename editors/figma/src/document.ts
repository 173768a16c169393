// Makes a Themeizer document of the marked groups.
import type { Source } from './groups';
import type { ColorVariable, Host, Style } from './host';
import type { Entry, ThemeDocument } from './messages';

const MOST_ALIASES = 32;

function css(color: RGB | RGBA, opacity = 1): string {
  const channels = [color.r, color.g, color.b].map((channel) => Math.round(channel * 255)).join(', ');
  const alpha = Math.round(('a' in color ? color.a : 1) * opacity * 1000) / 1000;
  return alpha === 1 ? `rgb(${channels})` : `rgba(${channels}, ${alpha})`;
}

function entryOf(name: string, { paints }: Style): Entry | undefined {
  const [paint, ...others] = paints.filter(({ visible }) => visible !== false);
  if (!paint || others.length) return undefined;
  if (paint.type === 'SOLID') return { name, type: 'solid', value: css(paint.color, paint.opacity) };
  if (paint.type !== 'GRADIENT_LINEAR' && paint.type !== 'GRADIENT_RADIAL') return undefined;
  const stops = paint.gradientStops.map(({ color, position }) => `${css(color, paint.opacity)} ${Math.round(position * 1e4) / 100}%`);
  return { name, type: paint.type === 'GRADIENT_LINEAR' ? 'linear' : 'radial', value: stops.join(', ') };
}

/** An alias into another collection takes the mode of the same name there, or else the default. */
async function colorOf(host: Host, start: ColorVariable, modeId: string, modeName: string): Promise<string | undefined> {
  let variable: ColorVariable | null = start;
  for (let step = 0; variable && step < MOST_ALIASES; step++) {
    const collection = await host.variables.getVariableCollectionByIdAsync(variable.variableCollectionId);
    const namesake = collection?.modes.find(({ name }) => name.toLowerCase() === modeName.toLowerCase());
    const value: VariableValue | undefined = variable.valuesByMode[modeId] ?? variable.valuesByMode[namesake?.modeId ?? collection?.defaultModeId ?? ''];
    if (typeof value !== 'object') return undefined;
    if ('r' in value) return css(value);
    variable = 'id' in value ? await host.variables.getVariableByIdAsync(value.id) : null;
  }
  return undefined;
}

async function entriesOf(host: Host, source: Source): Promise<[string, Entry | undefined][]> {
  if ('styles' in source) return [...source.styles].map(([name, style]) => [name, entryOf(name, style)]);
  const entries: [string, Entry | undefined][] = [];
  for (const variable of await host.variables.getLocalVariablesAsync('COLOR')) {
    if (variable.variableCollectionId !== source.collection.id) continue;
    const value = await colorOf(host, variable, source.modeId, source.name);
    entries.push([variable.name, value ? { name: variable.name, type: 'solid', value } : undefined]);
  }
  return entries;
}

/** A folder and a mode with the same name make one theme. */
export async function themeDocument(host: Host, sources: Source[]): Promise<{ theme: ThemeDocument; skipped: string[] }> {
  const groups = new Map<string, ThemeDocument[string]>();
  const skipped: string[] = [];
  for (const source of sources) {
    if (!source.mark) continue;
    const key = source.name.toLowerCase().replace(/\s+/g, '-');
    const group = groups.get(key) ?? { type: source.mark, list: [] };
    groups.set(key, group);
    if (group.type !== source.mark) {
      skipped.push(`${source.label}: another group of this name is marked ${group.type}`);
      continue;
    }
    for (const [name, entry] of await entriesOf(host, source)) {
      if (!entry) skipped.push(`${source.label}/${name}: it is not one colour or one linear or radial gradient`);
      else if (group.list.some((other) => other.name === name)) skipped.push(`${source.label}/${name}: the theme has this name already`);
      else group.list.push(entry);
    }
  }
  return { theme: Object.fromEntries(groups), skipped };
}
