// Shows layers in another theme.
import { partsOf, type Source } from './groups';
import type { Layer } from './host';

/** Gives the number of changes. Shared styles, and those that the target lacks, stay. */
export async function switchTheme(roots: readonly Layer[], sources: Source[], target: Source): Promise<number> {
  const targets = partsOf(target, sources);
  const replacements = new Map<string | symbol | undefined, string>();
  for (const source of sources.filter(({ mark }) => mark === 'light' || mark === 'dark')) {
    for (const [name, style] of 'styles' in source ? source.styles : []) {
      const other = targets.map((own) => ('styles' in own ? own.styles.get(name) : undefined)).find(Boolean);
      if (other && other.id !== style.id) replacements.set(style.id, other.id);
    }
  }

  let changes = 0;
  const replace = async (id: string | symbol | undefined, set: (id: string) => Promise<void> | undefined) => {
    const replacement = replacements.get(id);
    if (!replacement) return;
    await set(replacement);
    changes++;
  };
  const pending = roots.map((layer) => ({ layer, isRoot: true }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { layer, isRoot } = next;
    for (const own of targets) {
      // A layer inherits its mode unless it has one of its own.
      if (!('collection' in own) || !(isRoot || layer.explicitVariableModes?.[own.collection.id])) continue;
      layer.setExplicitVariableModeForCollection?.(own.collection, own.modeId);
      changes++;
    }
    await replace(layer.fillStyleId, (id) => layer.setFillStyleIdAsync?.(id));
    await replace(layer.strokeStyleId, (id) => layer.setStrokeStyleIdAsync?.(id));
    // Figma gives a symbol for text in several styles.
    const segments = typeof layer.fillStyleId === 'symbol' ? layer.getStyledTextSegments?.(['fillStyleId']) : undefined;
    for (const { start, end, fillStyleId } of segments ?? []) {
      await replace(fillStyleId, (id) => layer.setRangeFillStyleIdAsync?.(start, end, id));
    }
    for (const child of layer.children ?? []) pending.push({ layer: child, isRoot: false });
  }
  return changes;
}
