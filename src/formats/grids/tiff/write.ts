// A TIFF as ImageJ opens it without a plug-in: classic, with one deflated strip for each page.
import { zlibSync } from 'fflate';
import type { FileBytes, Volume } from '../../../core/geometry.js';
import { bytesOf, concatenate } from '../../basics/bytes.js';
import { checkLimit } from '../../basics/limits.js';
import { unsupported } from '../../basics/refusals.js';
import { lengthOf, placementOf } from '../placement.js';
import { rangeOf } from '../values.js';
import { FIELD_CODES, TAGS } from './directory.js';

const { ASCII, SHORT, LONG, RATIONAL } = FIELD_CODES;
const [DEFLATE, BLACK_IS_ZERO, NO_UNIT] = [8, 1, 1];
const HEADER_BYTES = 8;
/** ImageJ reads the parts of a fraction as signed. */
const LARGEST_PART = 2 ** 31 - 1;
/** A continued fraction with such parts has fewer terms. */
const MOST_TERMS = 48;
/** The description is ASCII. */
const IMAGEJ_UNITS: Record<string, string | undefined> = { µm: 'micron', Å: '\\u00C5', in: 'inch' };

/** Directories must begin at even offsets. */
const padded = (bytes: Uint8Array) => concatenate([bytes, new Uint8Array(bytes.length % 2)]);

/** 1 / `size` as numerator and denominator, by its continued fraction. */
function resolutionOf(size: number): number[] {
  let [before, best] = [[1, 0], [0, 1]]; // prettier-ignore
  for (let term = 0, rest = size; term < MOST_TERMS && best[1] / best[0] !== size; term++, rest = 1 / (rest % 1)) {
    const next = best.map((part, i) => Math.floor(rest) * part + before[i]);
    if (!next.every((part) => part <= LARGEST_PART)) break;
    [before, best] = [best, next];
  }
  if (best.includes(0)) throw unsupported(`A TIFF cannot state a pixel size of ${size}.`, 'Save it as NRRD.');
  return best;
}

/** ImageJ knows no turned axes, so the origin is kept only where they are not. */
function calibrationLines(transform: number[], unit?: string): string[] {
  const { steps, origin } = placementOf(transform);
  const upright = steps.every((step, axis) => step.every((part, row) => (row === axis ? part > 0 : part === 0)));
  return [
    ...(unit ? [`unit=${IMAGEJ_UNITS[unit] ?? unit}`] : []),
    `spacing=${lengthOf(steps[2])}`,
    ...origin.flatMap((at, axis) => (upright && at !== 0 ? [`${'xyz'[axis]}origin=${-at / steps[axis][axis]}`] : [])),
  ];
}

type Field = [tag: number, type: number, value: number, count?: number];

function directory(fields: Field[], isLast: boolean, start: number, stripBytes: number): Uint8Array {
  const entries = fields
    .toSorted(([a], [b]) => a - b)
    .map(([tag, type, value, count = 1]) => bytesOf(Uint32Array.of(tag + type * 0x10000, count, value)));
  const next = isLast ? 0 : start + 6 + 12 * fields.length + stripBytes;
  return concatenate([bytesOf(Uint16Array.of(fields.length)), ...entries, bytesOf(Uint32Array.of(next))]);
}

export function writeTiff({ size: [width, height, depth], voxels, transform }: Volume, unit?: string): FileBytes {
  const [, highest] = rangeOf(voxels);
  // ImageJ has no integers of 32 bits, and would show them as floats.
  const narrows = voxels.BYTES_PER_ELEMENT > 2 && highest < 2 ** 16;
  const lines = [
    'ImageJ=1.11a',
    ...(depth > 1 ? [`images=${depth}`, `slices=${depth}`] : []),
    ...(transform ? calibrationLines(transform, unit) : []),
    'min=0',
    `max=${Math.max(1, highest)}`,
  ];
  const description = new TextEncoder().encode(`${lines.join('\n')}\n\0`);
  const sizes = transform ? placementOf(transform).steps.slice(0, 2).map(lengthOf) : [1, 1];
  const resolutions = bytesOf(Uint32Array.from(sizes.flatMap(resolutionOf)));
  const parts = [resolutions, padded(description)];
  const strips = Array.from({ length: depth }, (_, z) => {
    const slice = voxels.subarray(z * width * height, (z + 1) * width * height);
    return zlibSync(bytesOf(narrows ? new Uint16Array(slice) : slice));
  });
  // Each strip lies before its directory.
  let at = HEADER_BYTES + parts[0].length + parts[1].length;
  const lengths = strips.map(({ length }) => length + (length % 2));
  const header = bytesOf(Uint32Array.of(0x2a4949, at + lengths[0]));
  for (const [z, strip] of strips.entries()) {
    const fields: Field[] = [
      [TAGS.width, LONG, width],
      [TAGS.height, LONG, height],
      [TAGS.bitsPerSample, SHORT, narrows ? 16 : 8 * voxels.BYTES_PER_ELEMENT],
      [TAGS.compression, SHORT, DEFLATE],
      [TAGS.photometric, SHORT, BLACK_IS_ZERO],
      [TAGS.stripOffsets, LONG, at],
      [TAGS.samplesPerPixel, SHORT, 1],
      [TAGS.rowsPerStrip, LONG, height],
      [TAGS.stripByteCounts, LONG, strip.length],
      [TAGS.xResolution, RATIONAL, HEADER_BYTES],
      [TAGS.yResolution, RATIONAL, HEADER_BYTES + resolutions.length / 2],
      [TAGS.resolutionUnit, SHORT, NO_UNIT],
    ];
    if (z === 0) fields.push([TAGS.description, ASCII, HEADER_BYTES + resolutions.length, description.length]);
    const page = directory(fields, z === depth - 1, at + lengths[z], lengths[z + 1]);
    parts.push(padded(strip), page);
    at += lengths[z] + page.length;
  }
  checkLimit('bytes', at);
  return concatenate([header, ...parts]);
}
