// A paint style as an entry of the document.
import { angleOf, cssColor, faded } from './color';
import type { Style } from './host';
import type { Entry } from './messages';
import { colorOf, type Setting } from './variables';

export type Painted = Omit<Entry, 'name'>;

export function solid({ host }: Setting, color: RGBA): Painted {
  return { type: 'solid', value: cssColor(color, host.root.documentColorProfile === 'DISPLAY_P3') };
}

/** A colour that is bound to a variable follows its modes, and takes its opacity from it. */
async function colorIn(setting: Setting, owner: SolidPaint | ColorStop, opacity: number | undefined): Promise<Painted> {
  const alias = owner.boundVariables?.color;
  const variable = alias && (await setting.host.variables.getVariableByIdAsync(alias.id));
  const bound = variable && (await colorOf(setting, variable));
  return solid(setting, bound ?? faded(owner.color, opacity));
}

/**
 * The format's `linear` points up and its `radial` is a circle. Any other gradient is written whole,
 * as a `solid`, whose value every reader copies as it is.
 */
async function gradient(setting: Setting, paint: GradientPaint): Promise<Painted | undefined> {
  const each: string[] = [];
  for (const stop of paint.gradientStops) {
    each.push(`${(await colorIn(setting, stop, paint.opacity)).value} ${Math.round(stop.position * 1e4) / 100}%`);
  }
  const stops = each.join(', ');
  if (paint.type === 'GRADIENT_RADIAL') return { type: 'solid', value: `radial-gradient(${stops})` };
  if (paint.type === 'GRADIENT_ANGULAR') return { type: 'solid', value: `conic-gradient(${stops})` };
  const angle = paint.type === 'GRADIENT_LINEAR' ? angleOf(paint.gradientTransform) : undefined;
  if (angle === undefined) return undefined;
  return angle === 0 ? { type: 'linear', value: stops } : { type: 'solid', value: `linear-gradient(${angle}deg, ${stops})` };
}

export async function painted(setting: Setting, { paints }: Style): Promise<Painted | undefined> {
  const [paint, ...others] = paints.filter(({ visible }) => visible !== false);
  if (!paint || others.length) return undefined;
  if (paint.type === 'SOLID') return colorIn(setting, paint, paint.opacity);
  return 'gradientStops' in paint ? gradient(setting, paint) : undefined;
}
