import type { Outline } from '../../core/geometry.js';
import { changeDetector, createSvg } from '../dom.js';
import type { SharedCamera } from './camera.js';
import { colourOfParticle } from './colour-scales.js';
import type { Scene, ViewOptions } from './scene.js';
import type { Loop, Subject } from './subject.js';

/** The square around the outlines, as the centre and half the side. */
function frameOf(outlines: Outline[]): { x: number; y: number; radius: number } {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const { points } of outlines) {
    points.forEach((value, i) => {
      low[i % 2] = Math.min(low[i % 2], value);
      high[i % 2] = Math.max(high[i % 2], value);
    });
  }
  const radius = Math.max(high[0] - low[0], high[1] - low[1]) / 2 || 1;
  return { x: (low[0] + high[0]) / 2, y: (low[1] + high[1]) / 2, radius };
}

/** Outlines in SVG, scaled so that their frame is the unit square, y up. */
export class OutlineScene implements Scene {
  radius?: number;
  private readonly panes: SVGSVGElement[];
  private readonly changed = changeDetector();

  constructor(
    figures: HTMLElement[],
    private readonly camera: SharedCamera,
  ) {
    this.panes = figures.map((figure) => figure.querySelector('svg') as SVGSVGElement);
  }

  show({ before, after, selected, isAmongOthers }: Subject): Promise<void> | undefined {
    if (!this.changed(selected, isAmongOthers, ...before.sources, ...after.sources)) return undefined;
    const sides = [before, after].map((side) => side.items() as Loop[]);
    const framed = sides.flat().filter(({ number }) => !isAmongOthers || number === selected);
    const { x, y, radius } = frameOf(framed.map(({ outline }) => outline));
    this.radius = framed.length > 0 ? radius : undefined;
    const placed = ({ outline: { points } }: Loop) =>
      Array.from({ length: points.length / 2 }, (_, i) =>
        [(points[2 * i] - x) / radius, (y - points[2 * i + 1]) / radius].map((value) => value.toFixed(5)).join(' '),
      );
    const closed = (loop: Loop) => `M${placed(loop).join('L')}Z`;
    sides.forEach((loops, side) => {
      const group = createSvg('g', {});
      for (const loop of loops) {
        const { number } = loop;
        const kind = number === selected ? 'selected' : 'others';
        group.append(
          createSvg('path', { class: kind, d: closed(loop), color: colourOfParticle(number), 'data-number': number }),
        );
      }
      const dots = loops.flatMap((loop) => (loop.number === selected ? placed(loop) : []));
      this.panes[side].replaceChildren(
        group,
        createSvg('path', { class: 'vertices', d: dots.map((point) => `M${point}h0`).join('') }),
        createSvg('path', { class: 'veil', d: side === 0 ? '' : sides[0].map(closed).join('') }),
      );
    });
    return Promise.resolve();
  }

  render(_: Subject, { colouring, wireframe, overlay }: ViewOptions): void {
    for (const svg of this.panes) {
      svg.setAttribute('viewBox', this.camera.viewBox().join(' '));
      svg.classList.toggle('bare', !wireframe);
      svg.classList.toggle('veiled', overlay);
      svg.classList.toggle('coloured', colouring === 'particle');
    }
  }

  pick(pane: number, x: number, y: number): number | undefined {
    const { left, top } = this.panes[pane].getBoundingClientRect();
    const number = document.elementFromPoint(left + x, top + y)?.getAttribute('data-number');
    return number ? Number(number) : undefined;
  }
}
