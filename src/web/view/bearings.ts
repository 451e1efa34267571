// The axes and the scale bar, in the lower corners of the view.
import { roundStep } from '../../plot/scale.js';
import { byId, createSvg, setText } from '../dom.js';
import { rounded } from '../wording.js';

/** In pixels: the length of an axis, how far out its letter stands, and about the shortest bar. */
const AXIS = 20;
const LETTER = 28;
const BAR = 56;

/** A name, and a direction on the screen, y up. */
export type ScreenAxis = [name: string, x: number, y: number];

export function showAxes(axes: ScreenAxis[]): void {
  const parts = axes.flatMap(([name, x, y]) => [
    createSvg('path', { class: name, d: `M0 0L${(AXIS * x).toFixed(1)} ${(-AXIS * y).toFixed(1)}` }),
    createSvg('text', { class: name, x: (LETTER * x).toFixed(1), y: (-LETTER * y).toFixed(1) }, name),
  ]);
  byId('axes').replaceChildren(...parts);
}

/** The view has no perspective, so the bar holds at every depth. */
export function showScaleBar(lengthOfPixel: number, unit = ''): void {
  const bar = byId('scale-bar');
  bar.hidden = !(lengthOfPixel > 0 && lengthOfPixel < Infinity);
  if (bar.hidden) return;
  const length = roundStep(BAR * lengthOfPixel);
  bar.style.width = `${length / lengthOfPixel}px`;
  setText(bar, `${rounded(length, 2).replace('.0e', 'e')} ${unit}`.trim());
}
