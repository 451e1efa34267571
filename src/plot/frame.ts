// What all charts share: title, legend, axes and grid. They are SVG strings without scripts, styles or ids, so that
// any number of them can stand in a page, and each alone is a valid file.
import { escapeMarkup } from '../formats/basics/markup.js';
import { createScale, type Axis, type Scale } from './scale.js';

export interface ChartOptions {
  title: string;
  /** In pixels, like `height`. */
  width?: number;
  height?: number;
  /** Take the text colour from the surrounding page, and leave the background clear. */
  themed?: boolean;
}

export interface LegendEntry {
  label: string;
  /** SVG that shows the series between x = 0 and `SWATCH_WIDTH`, about y = 0. */
  swatch: string;
}

export interface Frame {
  /** From data to pixels. */
  x(value: number): number;
  y(value: number): number;
  top: number;
  bottom: number;
  /** The whole chart, with `content` cut off at the axes. */
  render(content: string[]): string;
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#888888'];
export const SWATCH_WIDTH = 20;

const DEFAULT_SIZE = { width: 520, height: 340 };
const FONT_SIZE = 12;
/** A generous mean for sans-serif letters, as text cannot be measured here. */
const LETTER_WIDTH = 0.58 * FONT_SIZE;
const LINE_HEIGHT = 18;
const MARGIN = { side: 12, right: 22, title: 32, bottom: 44 };
const PIXELS_PER_TICK = { x: 65, y: 36 };
/** Markers on the edge of the plot reach this far beyond it. */
const OVERHANG = 4;

export function colourOf(series: number): string {
  return COLOURS[series % COLOURS.length];
}

export function pixels(value: number): string {
  return String(Math.round(10 * value) / 10);
}

/** An SVG element. Attributes are escaped; `content` is markup. */
export function element(name: string, attributes: Record<string, string | number | undefined>, content = ''): string {
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === 'number' ? pixels(value) : escapeMarkup(value)}"`,
  );
  return `<${name}${given.join('')}${content ? `>${content}</${name}>` : '/>'}`;
}

export function text(content: string, x: number, y: number, more: Record<string, string> = {}): string {
  return element('text', { x, y, ...more }, escapeMarkup(content));
}

function layOutLegend(entries: LegendEntry[], width: number): { markup: string[]; height: number } {
  let [x, row] = [MARGIN.side, 0];
  const markup = entries.map(({ label, swatch }) => {
    const length = SWATCH_WIDTH + (label.length + 3) * LETTER_WIDTH;
    if (x > MARGIN.side && x + length > width) [x, row] = [MARGIN.side, row + 1];
    const transform = `translate(${pixels(x)} ${MARGIN.title + row * LINE_HEIGHT + 6})`;
    x += length;
    return element('g', { transform }, swatch + text(label, SWATCH_WIDTH + 5, 4));
  });
  return { markup, height: entries.length > 0 ? (row + 1) * LINE_HEIGHT + 4 : 0 };
}

function widestTick(scale: Scale): number {
  return LETTER_WIDTH * Math.max(0, ...scale.ticks.map((tick) => tick.text.length));
}

/** Lays out a chart whose axes hold the given values. */
export function createFrame(
  { title, width = DEFAULT_SIZE.width, height = DEFAULT_SIZE.height, themed }: ChartOptions,
  axes: { x: Axis; y: Axis },
  values: { x: number[]; y: number[] },
  entries: LegendEntry[],
): Frame {
  const legend = layOutLegend(entries, width);
  const [top, bottom] = [MARGIN.title + legend.height + OVERHANG, height - MARGIN.bottom];
  const yScale = createScale(axes.y, values.y, Math.max(2, (bottom - top) / PIXELS_PER_TICK.y));
  const [left, right] = [MARGIN.side + LINE_HEIGHT + widestTick(yScale) + 10, width - MARGIN.right];
  const xScale = createScale(axes.x, values.x, Math.max(2, (right - left) / PIXELS_PER_TICK.x));
  const x = (value: number) => left + (right - left) * xScale.place(value);
  const y = (value: number) => bottom - (bottom - top) * yScale.place(value);

  const grid = [
    ...xScale.ticks.map(({ value }) => `M${pixels(x(value))} ${top}V${bottom}`),
    ...yScale.ticks.map(({ value }) => `M${pixels(left)} ${pixels(y(value))}H${right}`),
  ];
  const rule = (d: string, opacity: string) => element('path', { d, fill: 'none', stroke: 'currentColor', opacity });
  const centred = { 'text-anchor': 'middle' };
  const backdrop = [
    element('title', {}, escapeMarkup(title)),
    themed ? '' : element('rect', { width, height, fill: '#fff' }),
    text(title, MARGIN.side, 20, { 'font-size': '14', 'font-weight': '600' }),
    ...legend.markup,
    rule(grid.join(''), '0.12'),
    rule(`M${pixels(left)} ${top}V${bottom}H${right}`, '0.6'),
    ...xScale.ticks.map((tick) => text(tick.text, x(tick.value), bottom + 16, centred)),
    ...yScale.ticks.map((tick) => text(tick.text, left - 6, y(tick.value) + 4, { 'text-anchor': 'end' })),
    text(axes.x.label, (left + right) / 2, height - 9, centred),
    text(axes.y.label, -(top + bottom) / 2, MARGIN.side + 9, { ...centred, transform: 'rotate(-90)' }),
  ];
  const plot = {
    x: left - OVERHANG,
    y: top - OVERHANG,
    width: right - left + 2 * OVERHANG,
    height: bottom - top + 2 * OVERHANG,
  };
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    role: 'img',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': 'system-ui, sans-serif',
    'font-size': FONT_SIZE,
    color: themed ? undefined : '#1c2127',
    fill: 'currentColor',
  };
  // An inner <svg> clips without needing an id.
  const clip = (content: string) =>
    element('svg', { ...plot, viewBox: Object.values(plot).map(pixels).join(' ') }, content);
  return {
    x,
    y,
    top,
    bottom,
    render: (content) => element('svg', root, [...backdrop, clip(content.join('\n'))].join('\n')),
  };
}
