// The style folders and variable modes of a file, and their marks.
import type { Collection, Host, Style } from './host';
import type { Group, Mark } from './messages';

export type Source = Group & { name: string } & (
  | { styles: Map<string, Style> }
  | { collection: Collection; modeId: string }
);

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
      const own = collection.modes.length > 1 ? name : collection.name;
      all.push({ id: `mode:${collection.id}:${modeId}`, name: own, label: `${collection.name}: ${name}`, collection, modeId });
    }
  }
  const known = marks(host);
  return all.map((source) => ({ ...source, mark: known[source.id] }));
}
