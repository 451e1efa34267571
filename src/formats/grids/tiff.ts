import type { Samples, Vector3 } from '../../core/geometry.js';
import type { Source } from '../../core/source.js';
import { alongAxes, countOf, toGridSize, toGridSource, type Placement } from './grids.js';
import { checkLimit } from '../basics/limits.js';
import { fromColours, fromPalette, takeChannel, withTransparency } from './pixels.js';
import { empty, malformed, truncated, unsupported } from '../basics/refusals.js';
import { allocateSamples } from '../basics/samples.js';
import { SCALARS } from '../basics/scalars.js';
import { readTiffPages, type TiffPage } from './tiff-directory.js';
import { decodePage, findBlocks, orient, readPageFormat, type PageFormat } from './tiff-page.js';

const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE] = [0, 1, 2, 3];
/** The bits of NewSubfileType that mark a thumbnail and a transparency mask. */
const AUXILIARY_PAGE = 0b101;

/** What ImageJ (`key=value` lines), OME-XML or tifffile (JSON) say about the stack in its first description. */
function readDescription(page: TiffPage) {
  const text = page.text('description');
  const imageJ = text.startsWith('ImageJ=');
  const number = (key: string) => Number(new RegExp(`(?:^|\\s)${key}="?([^\\s"]+)`).exec(text)?.[1] ?? NaN);
  const shape = /^\{.*?"shape": \[([\d, ]+)\]/.exec(text)?.[1].split(',').map(Number) ?? [];
  const extents = (imageJ ? ['channels', 'slices', 'frames'] : ['SizeC', 'SizeZ', 'SizeT']).map(number);
  const rgb = (page.value('samplesPerPixel') ?? 1) > 1;
  // A shape may end in an axis for its one channel.
  const pageAxes = rgb || (shape.at(-1) === 1 && page.value('width') !== 1) ? 3 : 2;
  const stacked = (shape.length > 0 ? shape.slice(0, -pageAxes) : extents.slice(rgb ? 1 : 0)).filter((n) => n > 1);
  if (stacked.length > 1) {
    throw unsupported('The TIFF holds several channels or time steps of a stack.', 'Save one of them as its own file.');
  }
  const slices = (imageJ && number('images')) || stacked[0];
  const mayBeContiguous = imageJ || text.includes('"truncated": true');
  return { imageJ, number, calibrated: /^unit=/m.test(text), slices, mayBeContiguous };
}

type Description = ReturnType<typeof readDescription>;

/** A resolution without ImageJ's unit is a print setting, such as 72 dpi, and says nothing about the sample. */
function readPlacement(page: TiffPage, { imageJ, calibrated, number }: Description): Placement | undefined {
  const physical = ['X', 'Y', 'Z'].map((axis) => number(`PhysicalSize${axis}`));
  if (physical.every((step) => step > 0)) return alongAxes(physical);
  if (!imageJ || !(calibrated || number('spacing'))) return undefined;
  const step = (tag: 'xResolution' | 'yResolution') => (page.value(tag, 1) || 1) / (page.value(tag, 0) || 1);
  const spacing = [step('xResolution'), step('yResolution'), number('spacing') || 1];
  const origin = ['x', 'y', 'z'].map((axis, i) => -spacing[i] * (number(`${axis}origin`) || 0));
  return alongAxes(spacing, origin);
}

/** A two-level picture as it is shown. Labels are never turned over, since 0 is their background. */
function asDisplayed(values: Samples): Samples {
  const high = values.find((value) => value !== 0) ?? 0;
  return values.every((value) => value === 0 || value === high) ? values.map((value) => high - value) : values;
}

function readPalette(page: TiffPage): Uint32Array {
  const colours = Math.min(1 << 16, Math.floor(page.count('colourMap') / 3));
  const levels = new Uint16Array(3 * colours).map((_, i) => page.value('colourMap', i) ?? 0);
  const shift = levels.some((level) => level > 255) ? 8 : 0;
  const level = (index: number, channel: number) => levels[index + channel * colours] >> shift;
  return new Uint32Array(colours).map((_, i) => (level(i, 0) << 16) | (level(i, 1) << 8) | level(i, 2));
}

function checkColours(page: TiffPage, { channels, type }: PageFormat): void {
  const photometric = page.value('photometric') ?? BLACK_IS_ZERO;
  const colours = photometric === RGB ? 3 : 1;
  const known = photometric === RGB ? type.startsWith('uint') : photometric <= PALETTE;
  if (known && channels >= colours && channels <= colours + 1) return;
  throw unsupported(`The TIFF's ${channels} channels are not grey, palette or RGB.`, 'Save the mask as grey levels.');
}

/** One value for each pixel. In a stack, or from ImageJ, a palette is only a way to show the stored labels. */
function toValues(samples: Samples, page: TiffPage, { channels, bits }: PageFormat, stack: boolean, imageJ: boolean) {
  const photometric = page.value('photometric');
  let values = photometric === RGB ? fromColours(samples, channels, bits) : takeChannel(samples, channels, 0);
  if (photometric === WHITE_IS_ZERO && !stack) values = asDisplayed(values);
  if (photometric === PALETTE && !stack && !imageJ) values = fromPalette(values, readPalette(page));
  if (channels % 2 === 1 || page.value('extraSamples') === 0) return values;
  const half = (1 << (Math.min(bits, 32) - 1)) >>> 0;
  return withTransparency(values, (i) => samples[channels * (i + 1) - 1] >= half);
}

/** The slices of the file. ImageJ and tifffile may write one directory only, with all slices one after another behind it. */
function listSlices(bytes: Uint8Array) {
  const pages: TiffPage[] = [];
  for (const page of readTiffPages(bytes)) {
    if (!((page.value('subfileType') ?? 0) & AUXILIARY_PAGE)) pages.push(page);
  }
  if (pages.length === 0) throw empty('pages');
  if ((pages[0].value('imageDepth') ?? 1) > 1) {
    throw unsupported('The TIFF holds its volume in a single page.', 'Save it with a page for each slice.');
  }
  const format = readPageFormat(pages[0]);
  const odd = pages.findIndex((page) => JSON.stringify(readPageFormat(page)) !== JSON.stringify(format));
  if (odd >= 0) throw malformed(`Page ${odd + 1} of the TIFF differs from the first in size or type.`);
  const description = readDescription(pages[0]);
  const contiguous = pages.length === 1 && description.mayBeContiguous && (pages[0].value('compression') ?? 1) === 1;
  const depth = contiguous ? description.slices || 1 : pages.length;
  if (depth < description.slices)
    throw truncated(`it has ${depth} of the ${description.slices} slices that it declares`);
  const size = toGridSize([format.width, format.height, depth]);
  checkColours(pages[0], format);
  checkLimit('bytes', countOf(size) * format.channels * SCALARS[format.type].bytes);
  const sliceBytes = format.height * Math.ceil((format.width * format.channels * format.bits) / 8);
  const blocksOf = (z: number) => findBlocks(pages[contiguous ? 0 : z], format, contiguous ? z * sliceBytes : 0);
  return { pages, format, description, size, blocksOf };
}

/**
 * Reads a TIFF or BigTIFF: one page as an image, several as a volume. Throws `invalid-input`, `unsupported-input`
 * or `too-large`, and looks for every strip before it decodes any.
 */
export function readTiff(bytes: Uint8Array): Source {
  const { pages, format, description, size, blocksOf } = listSlices(bytes);
  const [first, depth] = [pages[0], size[2]];
  for (let z = depth - 1; z >= 0; z--) blocksOf(z);
  const length = format.width * format.height * format.channels;
  const samples = allocateSamples(format.type, length * depth);
  for (let z = 0; z < depth; z++) {
    decodePage(pages[z] ?? first, format, blocksOf(z), samples.subarray(z * length, (z + 1) * length));
  }
  const values = toValues(samples, first, format, depth > 1, description.imageJ);
  const placement = readPlacement(first, description);
  const orientation = first.value('orientation') ?? 1;
  if (orientation < 2 || orientation > 8) return toGridSource(size, values, placement);
  const turned: Vector3 = orientation < 5 ? size : [size[1], size[0], depth];
  const spacing = orientation < 5 ? undefined : placement?.steps.map((step, axis) => step[axis]);
  const turnedPlacement = spacing ? alongAxes([spacing[1], spacing[0], spacing[2]], placement?.origin) : placement;
  return toGridSource(turned, orient(values, format, orientation), turnedPlacement);
}
