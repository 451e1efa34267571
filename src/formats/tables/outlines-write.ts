import { RemeshError } from '../../core/errors.js';
import type { FileBytes, Outline } from '../../core/geometry.js';
import { boundsOf } from '../../mesh/polygon.js';
import { type CsvValue, writeCsv } from './csv.js';
import { escapeMarkup } from '../basics/markup.js';
import { TextWriter } from '../basics/text.js';
import { checkFormat } from '../basics/refusals.js';

export const OUTLINE_FORMATS = ['csv', 'svg'] as const;
export type OutlineFormat = (typeof OUTLINE_FORMATS)[number];

export interface NamedOutline {
  name: string;
  outline: Outline;
}

/** The longer side of the drawing and the space around it, in CSS pixels. */
const PICTURE_SIZE = 1000;
const MARGIN = 10;
/** A millionth of the drawing. */
const DECIMALS = 3;

function* rowsOf(outlines: NamedOutline[]): Generator<CsvValue[]> {
  const hasCuts = outlines.some(({ outline }) => outline.cuts?.includes(1));
  yield ['name', 'x', 'y', ...(hasCuts ? ['cut'] : [])];
  for (const [index, { name, outline }] of outlines.entries()) {
    const { points, cuts } = outline;
    for (let at = 0; at < points.length; at += 2) {
      yield [name || `outline-${index + 1}`, points[at], points[at + 1], ...(hasCuts ? [cuts?.[at / 2] ?? 0] : [])];
    }
  }
}

/** Viewers work in single precision, so the drawing has coordinates of its own. Its description says how to undo them. */
function writeSvg(outlines: NamedOutline[]): FileBytes {
  const [left, bottom, right, top] = boundsOf(outlines.map(({ outline }) => outline.points));
  const unit = Math.max(right - left, top - bottom) / PICTURE_SIZE || 1;
  const [width, height] = [right - left, top - bottom].map((extent) => Math.round(extent / unit) + 2 * MARGIN);
  const drawn = (length: number) => Number((length / unit).toFixed(DECIMALS));
  const text = new TextWriter();
  text.line(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="${-MARGIN} ${-MARGIN} ${width} ${height}">`,
  );
  text.line(`<desc>The point (u, v) of this drawing is x = ${left} + ${unit} u, y = ${top} - ${unit} v.</desc>`);
  text.line('<g fill="#c9d8e8" stroke="#1f4e79" stroke-linejoin="round">');
  for (const { name, outline } of outlines) {
    const { points } = outline;
    text.write('<polygon points="');
    for (let at = 0; at < points.length; at += 2) {
      text.write(`${at > 0 ? ' ' : ''}${drawn(points[at] - left)},${drawn(top - points[at + 1])}`);
    }
    text.line(name ? `"><title>${escapeMarkup(name)}</title></polygon>` : '"/>');
  }
  text.line('</g>\n</svg>');
  return text.finish();
}

/**
 * Outlines as the bytes of a file. CSV has a row for each point and keeps every bit; SVG is a picture with y up.
 * @throws RemeshError `invalid-option` for an unknown format; `invalid-input` for a list that holds no outlines.
 */
export function writeOutlines(outlines: NamedOutline[], format: OutlineFormat): FileBytes {
  checkFormat(format, OUTLINE_FORMATS);
  const isPolygon = (points?: Float64Array) =>
    points !== undefined && points.length >= 6 && points.length % 2 === 0 && points.every(Number.isFinite);
  if (!Array.isArray(outlines) || outlines.length === 0 || !outlines.every((it) => isPolygon(it?.outline?.points))) {
    const remedy = 'Give a list of { name, outline }, each outline with three finite points or more.';
    throw new RemeshError('invalid-input', 'These are not outlines.', remedy);
  }
  return format === 'csv' ? writeCsv(rowsOf(outlines)) : writeSvg(outlines);
}
