import { colourOf, createFrame, element, pixels, text, type ChartOptions } from './frame.js';
import type { Axis } from './scale.js';

export interface ScatterChart extends ChartOptions {
  x: Required<Pick<Axis, 'label' | 'min' | 'max'>>;
  y: ScatterChart['x'];
  points: [x: number, y: number][];
  /** A vertical and a horizontal rule that cross here. */
  cross: [x: number, y: number];
  /** Words, each centred on its place. */
  notes: { x: number; y: number; label: string }[];
}

/** More points than this are drawn small, so that their crowding shows. */
const FEW_POINTS = 200;

/** Points as SVG. All text is escaped, and of points that share a pixel one is drawn. */
export function scatterChart(chart: ScatterChart): string {
  const { x, y, top, bottom, render } = createFrame(chart, chart, { x: [], y: [] }, []);
  const [left, right, across, up] = [x(chart.x.min), x(chart.x.max), x(chart.cross[0]), y(chart.cross[1])].map(pixels);
  const rules = { d: `M${across} ${top}V${bottom}M${left} ${up}H${right}`, 'stroke-dasharray': '2 3', opacity: '0.6' };
  const r = chart.points.length > FEW_POINTS ? 1.5 : 3;
  const dots = new Set(
    chart.points.map(([a, b]) => element('circle', { cx: Math.round(x(a)), cy: Math.round(y(b)), r })),
  );
  return render([
    element('path', { ...rules, stroke: 'currentColor' }),
    element('g', { fill: colourOf(0), 'fill-opacity': '0.6' }, [...dots].join('')),
    ...chart.notes.map((note) => text(note.label, x(note.x), y(note.y), { 'text-anchor': 'middle', opacity: '0.75' })),
  ]);
}
