// Writes Figma's colours and gradients as CSS.

/** In a Display P3 document the same numbers are other colours. */
export function cssColor({ r, g, b, a }: RGBA, isDisplayP3: boolean): string {
  const alpha = Math.round(a * 1000) / 1000;
  if (isDisplayP3) {
    const channels = [r, g, b].map((channel) => Math.round(channel * 1e4) / 1e4).join(' ');
    return `color(display-p3 ${channels}${alpha === 1 ? '' : ` / ${alpha}`})`;
  }
  const channels = [r, g, b].map((channel) => Math.round(channel * 255)).join(', ');
  return alpha === 1 ? `rgb(${channels})` : `rgba(${channels}, ${alpha})`;
}

export function faded(color: RGB | RGBA, opacity = 1): RGBA {
  return { r: color.r, g: color.g, b: color.b, a: ('a' in color ? color.a : 1) * opacity };
}

/**
 * The CSS angle of a linear gradient. The transform takes the layer to a space in which the gradient
 * runs from left to right, so the first column of its inverse is the direction. The identity gives 90.
 */
export function angleOf([[a, c], [b, d]]: Transform): number | undefined {
  const determinant = a * d - b * c;
  if (!determinant) return undefined;
  const [across, down] = [d / determinant, -b / determinant];
  return (Math.round((Math.atan2(across, -down) * 180) / Math.PI) + 360) % 360;
}
