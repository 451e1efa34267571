import { weighed } from '../../../core/repairs.js';
import { option } from '../../../core/terms.js';
import { checkLimit } from '../../basics/limits.js';
import { empty, malformed, truncated, unsupported } from '../../basics/refusals.js';
import { allocateSamples } from '../../basics/samples.js';
import { SCALARS } from '../../basics/scalars.js';
import { countOf, toGridSize } from '../grids.js';
import { alphaOf, colourChannels, type Picture } from '../pixels.js';
import type { Placement } from '../placement.js';
import { calibrateValues, readCalibration } from './calibration.js';
import { listSeries, mayBeContiguous, readDescription, severalImages, type Description } from './description.js';
import { readTiffPages, type TiffPage } from './directory.js';
import { withoutNoData } from './no-data.js';
import { decodePage, findBlocks, orient, readPageFormat, type PageFormat } from './page.js';

const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE] = [0, 1, 2, 3];
/** The bits of NewSubfileType that mark a thumbnail and a transparency mask. */
const AUXILIARY_PAGE = 0b101;
/** A script that appends slice after slice leaves each as an array of its own. Fewer than this are no such stack. */
const LEAST_APPENDED_SLICES = 3;

function readPalette(page: TiffPage): Uint32Array {
  const colours = Math.min(1 << 16, Math.floor(page.count('colourMap') / 3));
  const levels = new Uint16Array(3 * colours).map((_, i) => page.value('colourMap', i) ?? 0);
  const shift = levels.some((level) => level > 255) ? 8 : 0;
  const level = (index: number, channel: number) => levels[index + channel * colours] >> shift;
  return new Uint32Array(colours).map((_, i) => (level(i, 0) << 16) | (level(i, 1) << 8) | level(i, 2));
}

function checkColours({ channels, type, photometric = BLACK_IS_ZERO }: PageFormat): void {
  const colours = photometric === RGB ? 3 : 1;
  const known = photometric === RGB ? type.startsWith('uint') : photometric <= PALETTE;
  if (known && channels >= colours && channels <= colours + 1) return;
  throw unsupported(`The TIFF's ${channels} channels are not grey, palette or RGB.`, 'Save the mask as grey levels.');
}

/** How the samples are to be shown, where that is also what they mean. To ImageJ it never is. */
function readDisplay(page: TiffPage, { photometric, bits }: PageFormat, { dialect }: Description, depth: number) {
  if (dialect === 'ImageJ') return {};
  if (photometric === PALETTE && depth === 1) return { palette: readPalette(page) };
  // tifffile marks every boolean array as white on zero, and reads it back as stored.
  const boolean = bits === 1 && (dialect === 'tifffile' || page.text('software').startsWith('tifffile'));
  return { whiteIsZero: photometric === WHITE_IS_ZERO && !boolean };
}

/** The slices of the file, which must be those of one volume. */
function listSlices(bytes: Uint8Array, inStack: boolean) {
  const pages: TiffPage[] = [];
  for (const page of readTiffPages(bytes)) {
    if (!((page.value('subfileType') ?? 0) & AUXILIARY_PAGE)) pages.push(page);
  }
  if (pages.length === 0) throw empty('pages');
  if ((pages[0].value('imageDepth') ?? 1) > 1) {
    throw unsupported('The TIFF holds its volume in a single page.', 'Save it with a page for each slice.');
  }
  const description = readDescription(pages[0]);
  const format = readPageFormat(pages[0]);
  const odd = pages.findIndex((page) => JSON.stringify(readPageFormat(page)) !== JSON.stringify(format));
  const series = listSeries(pages, description);
  const appended = odd < 0 && series.length >= LEAST_APPENDED_SLICES && series.every((slices) => slices === 1);
  if (series.length > 1 && !appended) throw severalImages(series.length);
  if (odd >= 0) throw malformed(`Page ${odd + 1} of the TIFF differs from the first in size or type.`);
  if (description.axes.length > 1) {
    throw unsupported('The TIFF holds several channels or time steps of a stack.', 'Save one of them as its own file.');
  }
  const declared = Number(description.fields.get('images')) || description.axes[0];
  const contiguous = pages.length === 1 && mayBeContiguous(description) && (pages[0].value('compression') ?? 1) === 1;
  const depth = contiguous ? declared || 1 : pages.length;
  if (depth < declared && !(description.spread && inStack)) {
    const share = `${depth} of the ${declared} slices that it declares`;
    if (!description.spread) throw truncated(`it has ${share}`);
    throw malformed(
      `The OME-TIFF has ${share}; other files hold the rest.`,
      `Give their folder, with ${option('stack')}.`,
    );
  }
  const size = toGridSize([format.width, format.height, depth]);
  checkColours(format);
  checkLimit('bytes', countOf(size) * format.channels * SCALARS[format.type].bytes);
  const sliceBytes = format.height * Math.ceil((format.width * format.channels * format.bits) / 8);
  const blocksOf = (z: number) => findBlocks(pages[contiguous ? 0 : z], format, contiguous ? z * sliceBytes : 0);
  const joined = `The TIFF holds ${series.length} separate images of one size, which are taken as the slices of a volume.`;
  const repairs = weighed('joined-images', appended ? series.length : 0, 1, joined);
  return { pages, format, description, size, blocksOf, repairs };
}

/** A placement along the axes, with the sizes of x and y traded. */
function transposed({ steps: [x, y, z], units = [], guessed, ...rest }: Placement): Placement {
  return {
    ...rest,
    steps: [[y[1], 0, 0], [0, x[0], 0], z],
    units: [units[1], units[0], units[2]],
    guessed: guessed?.map((axis) => [1, 0, 2][axis]),
  };
}

/**
 * Reads the pages of a TIFF or BigTIFF; `inStack`, it may hold only some of the slices that it describes. Throws
 * `invalid-input`, `unsupported-input` or `too-large`, and looks for every strip before it decodes any.
 */
export function readTiff(bytes: Uint8Array, inStack = false): Picture {
  const { pages, format, description, size, blocksOf, repairs } = listSlices(bytes, inStack);
  const [first, depth, { width, height, channels, bits, type }] = [pages[0], size[2], format];
  for (let z = depth - 1; z >= 0; z--) blocksOf(z);
  const length = width * height * channels;
  const stored = allocateSamples(type, length * depth);
  for (let z = 0; z < depth; z++) {
    decodePage(pages[z] ?? first, format, blocksOf(z), stored.subarray(z * length, (z + 1) * length));
  }
  const orientation = first.value('orientation') ?? 1;
  const samples = orientation >= 2 && orientation <= 8 ? orient(stored, format, orientation) : stored;
  const sideways = orientation >= 5 && orientation <= 8;
  const colours = colourChannels(samples, channels);
  const isMap = !inStack && depth === 1 && channels === 1 && (format.photometric ?? BLACK_IS_ZERO) === BLACK_IS_ZERO;
  const values = (isMap && withoutNoData(first, colours.samples)) || calibrateValues(colours.samples, description);
  const { placement, repairs: unused = [] } = readCalibration(first, description);
  return {
    size: sideways ? [height, width, depth] : size,
    samples: values.samples,
    channels: colours.channels,
    bits: type.startsWith('uint') && values.samples === colours.samples ? bits : undefined,
    ...readDisplay(first, format, description, depth),
    opaque: channels % 2 === 0 && first.value('extraSamples') !== 0 ? alphaOf(samples, channels, bits) : undefined,
    placement: placement && sideways ? transposed(placement) : placement,
    repairs: [...repairs, ...values.repairs, ...unused],
  };
}
