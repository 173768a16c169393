// Makes a Themeizer document of the marked groups.
//
// In that format `text/link` is `--text-link` in a theme, and `--GROUP-text-link` in a shared group.
// So a shared colour goes into each theme if it has a web code syntax, or differs among the themes.
import { keyOf, partsOf, type Source } from './groups';
import type { Host } from './host';
import type { Entry, Mark, ThemeDocument } from './messages';
import { painted, solid, type Painted } from './paints';
import { colorOf, colorVariablesOf, webName, type Setting } from './variables';

/** A style or a variable. */
interface Item {
  name: string;
  /** The custom property that its code syntax fixes, without the dashes. */
  fixedName?: string;
  valueIn(setting: Setting): Promise<Painted | undefined>;
}

interface Draft {
  type: Mark;
  entries: Map<string, Entry>;
  parts: Source[];
  setting: Setting;
}

async function itemsOf(host: Host, source: Source): Promise<Item[]> {
  if ('styles' in source) return [...source.styles].map(([name, style]) => ({ name, valueIn: (setting) => painted(setting, style) }));
  return (await colorVariablesOf(host, source.collection)).map((variable) => ({
    name: variable.name.split('/').map((part) => part.trim()).join('/'),
    fixedName: webName(variable),
    async valueIn(setting) {
      const color = await colorOf({ ...setting, modes: [source, ...setting.modes] }, variable);
      return color && solid(setting, color);
    },
  }));
}

/** Gives the reason if the entry is left out. */
function add({ entries }: Draft, name: string, value: Painted | undefined): string | undefined {
  if (!value) return 'it is not one colour or one linear, radial or angular gradient';
  const property = name.replace(/\//g, '-');
  if (entries.has(property)) return 'the theme has this name already';
  entries.set(property, { name, ...value });
  return undefined;
}

async function addShared(key: string, group: Draft, item: Item, themes: Draft[]): Promise<string | undefined> {
  const values = await Promise.all((themes.length ? themes : [group]).map(({ setting }) => item.valueIn(setting)));
  const isSame = values.every((own) => own?.value === values[0]?.value);
  if (isSame && !item.fixedName) return add(group, item.name, values[0]);
  if (isSame && item.fixedName?.startsWith(`${key}-`)) return add(group, item.fixedName.slice(key.length + 1), values[0]);
  if (!themes.length) return 'its web code syntax can be kept only in a group that is marked light or dark';
  return themes.map((theme, index) => add(theme, item.fixedName ?? `${key}/${item.name}`, values[index])).find(Boolean);
}

/** What huelint reads from Figma's REST API, but no group of this format can hold. */
async function neverPublished(host: Host): Promise<string[]> {
  const [all, colors] = [await host.variables.getLocalVariablesAsync(), await host.variables.getLocalVariablesAsync('COLOR')];
  const loose = (await host.getLocalPaintStylesAsync()).filter(({ name }) => !name.includes('/'));
  const effects = (await host.getLocalEffectStylesAsync?.()) ?? [];
  return [
    ...loose.map(({ name }) => `${name}: it is in no folder`),
    ...(effects.length ? [`Effect styles: ${effects.length}`] : []),
    ...(all.length > colors.length ? [`Variables that are not colours: ${all.length - colors.length}`] : []),
  ];
}

/** A folder and a mode with the same name make one theme. */
export async function themeDocument(host: Host, sources: Source[]): Promise<{ theme: ThemeDocument; skipped: string[] }> {
  const localCollections = await host.variables.getLocalVariableCollectionsAsync();
  const groups = new Map<string, Draft>();
  const skipped = new Set<string>();
  for (const source of sources) {
    if (!source.mark) continue;
    const key = keyOf(source.name);
    const known = groups.get(key);
    if (known && known.type !== source.mark) skipped.add(`${source.label}: another group of this name is marked ${known.type}`);
    if (known) continue;
    const parts = partsOf(source, sources);
    const modes = parts.flatMap((part) => ('collection' in part ? [part] : []));
    groups.set(key, { type: source.mark, entries: new Map(), parts, setting: { host, theme: source.name, modes, localCollections } });
  }

  const themes = [...groups.values()].filter(({ type }) => type !== 'shared');
  for (const [key, group] of groups) {
    for (const part of group.parts) {
      for (const item of await itemsOf(host, part)) {
        const problem = group.type === 'shared'
          ? await addShared(key, group, item, themes)
          : add(group, item.fixedName ?? item.name, await item.valueIn(group.setting));
        if (problem) skipped.add(`${part.label}/${item.name}: ${problem}`);
      }
    }
  }
  const theme = Object.fromEntries([...groups].map(([key, { type, entries }]) => [key, { type, list: [...entries.values()] }]));
  return { theme, skipped: [...skipped, ...(await neverPublished(host))] };
}
