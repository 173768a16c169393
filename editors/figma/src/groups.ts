// The style folders and variable modes of a file, and their marks.
import type { Collection, Host, Style } from './host';
import type { Group, Mark } from './messages';

export interface Mode {
  collection: Collection;
  modeId: string;
}

export type Source = Group & { name: string } & ({ styles: Map<string, Style> } | Mode);

/** The id of the collection that holds the variables: its own, unless it extends another. */
export function rootOf(collection: Collection): string {
  return collection.rootVariableCollectionId ?? collection.id;
}

/** `Acme Dark` for the mode `Dark` of the extension `Acme`. */
function modeName(collection: Collection, name: string): string {
  return collection.isExtension ? `${collection.name} ${name}` : name;
}

/** A group's key in the document. */
export function keyOf(name: string): string {
  return name.toLowerCase().replace(/\s+/g, '-');
}

/** The one of the theme's name. Failing that, `Dark` stands in for `Acme Dark`. */
function bestFor<Named extends { name: string }>(theme: string, options: Named[]): Named | undefined {
  return options.find(({ name }) => keyOf(name) === keyOf(theme))
    ?? options.find(({ name }) => theme.toLowerCase().endsWith(` ${name.toLowerCase()}`));
}

/** The mode that a collection and its extensions take in a theme. */
export function modeFor(theme: string, family: Collection[]): Mode | undefined {
  return bestFor(theme, family.flatMap((collection) => collection.modes.map(({ modeId, name }) => ({ collection, modeId, name: modeName(collection, name) }))));
}

/** All that makes up the target's theme: the groups of its name, and for an extension also those of its mode's. */
export function partsOf(target: Source, all: Source[]): Source[] {
  const marked = all.filter(({ mark }) => mark === target.mark);
  const parts = marked.filter(({ name }) => keyOf(name) === keyOf(target.name));
  if (target.mark === 'shared' || !parts.some((part) => 'collection' in part && part.collection.isExtension)) return parts;
  const familyOf = (source: Source) => ('collection' in source ? rootOf(source.collection) : 'folders');
  for (const family of new Set(marked.map(familyOf))) {
    const best = bestFor(target.name, marked.filter((source) => familyOf(source) === family));
    if (best && !parts.includes(best)) parts.push(best);
  }
  return parts;
}

function marks(host: Host): Record<string, Mark | undefined> {
  try {
    return { ...JSON.parse(host.root.getPluginData('marks') || '{}').marks };
  } catch {
    return {};
  }
}

/** Marks are saved in the file, so that the whole team has the same. */
export function setMark(host: Host, id: string, mark: Mark | undefined): void {
  host.root.setPluginData('marks', JSON.stringify({ version: 1, marks: { ...marks(host), [id]: mark } }));
}

export async function sources(host: Host): Promise<Source[]> {
  const folders = new Map<string, Map<string, Style>>();
  for (const style of await host.getLocalPaintStylesAsync()) {
    const [folder, ...rest] = style.name.split('/').map((part) => part.trim());
    if (rest.length) folders.set(folder, (folders.get(folder) ?? new Map()).set(rest.join('/'), style));
  }
  const all: Source[] = [...folders].map(([name, styles]) => ({ id: `folder:${name}`, name, label: name, styles }));
  for (const collection of await host.variables.getLocalVariableCollectionsAsync()) {
    for (const { modeId, name } of collection.modes) {
      // The only mode of a collection is usually called "Mode 1".
      const own = collection.modes.length > 1 ? modeName(collection, name) : collection.name;
      all.push({ id: `mode:${collection.id}:${modeId}`, name: own, label: `${collection.name}: ${name}`, collection, modeId });
    }
  }
  const known = marks(host);
  return all.map((source) => ({ ...source, mark: known[source.id] }));
}
