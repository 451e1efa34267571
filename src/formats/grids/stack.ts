// A volume from files that each hold a slice, or a few.
import { toRemeshError } from '../../core/errors.js';
import type { Repair } from '../../core/report.js';
import type { Source } from '../../core/source.js';
import { bytesOf, hasSignature } from '../basics/bytes.js';
import { gunzip } from '../basics/inflate.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, unsupported } from '../basics/refusals.js';
import { isDicom, isPng, isTiff } from '../catalogue.js';
import { readSource } from '../read.js';
import type { Arranged, Slab, SlicedVolume } from '../sliced/types.js';
import { isDirectory, readDataSet } from './dicom/data-set.js';
import { readFrames, type Frame } from './dicom/frames.js';
import { arrangeFrames, joinFrames } from './dicom/series.js';
import { countOf, toGridSize } from './grids.js';
import { joinPictures } from './join-pictures.js';
import { fromPicture, type Picture } from './pixels.js';
import { placementOf, placePixels, sizedAlongAxes, type Placement } from './placement.js';
import { readPng } from './png.js';
import { inSliceOrder, numberingRepairs, quoteSlice } from './slice-numbers.js';
import { readTiff } from './tiff/tiff.js';
import { lengthText } from './units.js';

/** What one file adds to the stack. */
type Part = { name: string; size: number[]; bytes: number } & ({ picture: Picture } | { frames: Frame[] });

interface SliceFile {
  name: string;
  load: () => Promise<Uint8Array>;
}

/** An image or volume in a format that stores plain numbers. */
function asPicture(source: Source): Picture {
  const { unit, space, repairs } = source;
  if (source.kind === 'image') {
    const { size, pixels, spacing } = source.image;
    const placement = spacing && sizedAlongAxes(spacing, [unit, unit]);
    return { size: [...size, 1], samples: pixels, channels: 1, placement, repairs };
  }
  if (source.kind !== 'volume' || source.segments) {
    throw unsupported('It is no image, and so cannot be a slice.', 'Move it out of the folder.');
  }
  const { size, voxels, transform } = source.volume;
  const placement = transform && { ...placementOf(transform), units: [unit], space };
  return { size, samples: voxels, channels: 1, placement, repairs };
}

/** Nothing for a DICOMDIR. */
async function readPart(name: string, stored: Uint8Array): Promise<Part | undefined> {
  checkLimit('bytes', stored.length);
  const bytes = hasSignature(stored, '\x1f\x8b') ? gunzip(stored) : bytesOf(stored);
  if (isDicom(bytes)) {
    const file = readDataSet(bytes);
    if (isDirectory(file)) return undefined;
    const frames = readFrames(file, name);
    const [{ size, samples }] = frames;
    return { name, size: [...size, frames.length], bytes: frames.length * samples.byteLength, frames };
  }
  const read = isTiff(bytes) ? () => readTiff(bytes, true) : isPng(bytes) ? () => readPng(bytes) : undefined;
  const picture = read?.() ?? asPicture(await readSource(bytes, { name }));
  return { name, size: picture.size, bytes: picture.samples.byteLength, picture };
}

function checkFit(part: Part, first: Part): void {
  const [size, expected] = [part, first].map(({ size }) => `${size[0]} × ${size[1]}`);
  const remedy = 'Leave only the slices of one scan in the folder.';
  if ('frames' in part !== 'frames' in first) {
    throw malformed(`It is ${'frames' in part ? 'a' : 'no'} DICOM file, unlike ${quoteSlice(first.name)}.`, remedy);
  }
  // DICOM slices are compared once all are known, when it shows whether they are of several series.
  if (size !== expected && 'picture' in part) {
    throw malformed(`The slice has ${size} pixels, and ${quoteSlice(first.name)} has ${expected}.`, remedy);
  }
}

/** That of the first slice which has one. Throws `invalid-input` if a later one has another pixel size. */
function sharedPlacement(slices: { name: string; picture: Picture }[]): Placement | undefined {
  const sized = slices.flatMap(({ name, picture: { placement } }) => {
    if (!placement) return [];
    const { spacing = [1, 1], unit } = placePixels(placement);
    return [{ name, placement, size: `${lengthText(spacing[0])} × ${lengthText(spacing[1], unit)}` }];
  });
  const odd = sized.find(({ size }) => size !== sized[0].size);
  if (!odd) return sized[0]?.placement;
  const reason = `The slice's pixels measure ${odd.size}, and those of ${quoteSlice(sized[0].name)} ${sized[0].size}.`;
  throw toRemeshError(malformed(reason, 'Give all slices the same calibration.'), odd.name);
}

/** One repair of each kind, which stands for all slices. */
function summarize(repairs: Repair[]): Repair[] {
  return [...new Set(repairs.map(({ kind }) => kind))].map((kind) => {
    const same = repairs.filter((repair) => repair.kind === kind);
    if (same.every(({ message }) => message === same[0].message) && same[0].share) return same[0];
    const message = `In the first of ${same.length} slices: ${same[0].message}`;
    return same.length > 1 ? { ...same[0], count: same.reduce((sum, { count }) => sum + count, 0), message } : same[0];
  });
}

/** `first` is what it has to fit. Throws what names the file. */
async function loadPart({ name, load }: SliceFile, first?: Part): Promise<Part | undefined> {
  try {
    const part = await readPart(name, await load());
    if (part) checkFit(part, first ?? part);
    return part;
  } catch (thrown) {
    throw toRemeshError(thrown, name);
  }
}

/** What the files say of the stack as a whole. */
const describe = (slices: { name: string; picture: Picture }[]) => ({
  placement: sharedPlacement(slices),
  repairs: [
    ...numberingRepairs(slices.map(({ name }) => name)),
    ...summarize(slices.flatMap(({ picture }) => picture.repairs ?? [])),
  ],
});

/**
 * Joins slices in the order of the numbers in their names, or DICOM slices by their positions. One file is loaded at a time.
 * Rejects with `invalid-input`, `unsupported-input` or `too-large`, and names the slice at fault.
 */
export async function readSlices(slices: SliceFile[]): Promise<Source> {
  const parts: Part[] = [];
  let [voxels, bytes] = [0, 0];
  for (const [index, file] of inSliceOrder(slices).entries()) {
    const part = await loadPart(file, parts[0]);
    if (!part) continue;
    parts.push(part);
    // Each file still to come is expected to hold at least one slice like this one.
    const share = 1 + (slices.length - index - 1) / part.size[2];
    checkLimit('voxels', Math.round(voxels + share * countOf(part.size)));
    checkLimit('bytes', Math.round(bytes + share * part.bytes));
    voxels += countOf(part.size);
    bytes += part.bytes;
  }
  if (parts.length === 0) throw malformed('There are no slices.', 'Give the folder that holds the images.');
  if ('frames' in parts[0]) return joinFrames(parts.flatMap((part) => ('frames' in part ? part.frames : [])));

  const pictures = parts.filter((part) => 'picture' in part);
  const joined = joinPictures(pictures.map(({ picture }) => picture));
  const { placement, repairs } = describe(pictures);
  repairs.push(...(joined.repairs ?? []));
  return fromPicture({ ...joined, size: toGridSize(joined.size), placement, repairs });
}

function slabsOf(part: Part | undefined): Slab[] {
  if (!part) return [];
  if ('picture' in part) return [{ ...part.picture, name: part.name }];
  return part.frames.map(({ samples, ...frame }) => ({ size: [...frame.size, 1], samples, channels: 1, frame }));
}

function arrange<One extends Slab>(slabs: One[]): Arranged<One> {
  const unordered = slabs.flatMap((slab) => (slab.frame ? { ...slab.frame, slab } : []));
  if (unordered.length === 0)
    return { slabs, ...describe(slabs.map((slab) => ({ name: slab.name ?? '', picture: slab }))) };
  const { frames, ...rest } = arrangeFrames(unordered);
  return { slabs: frames.map(({ slab }) => slab), ...rest };
}

/** The stack of `readSlices`, from its first file alone. Nothing if there is no slice. */
export async function sliceStack(slices: SliceFile[]): Promise<SlicedVolume | undefined> {
  const files = inSliceOrder(slices);
  for (const [index, file] of files.entries()) {
    const first = await loadPart(file);
    if (!first) continue;
    const count = files.length - index;
    const read = async (part: number) => slabsOf(part === 0 ? first : await loadPart(files[index + part], first));
    return {
      size: toGridSize([first.size[0], first.size[1], count * first.size[2]], true),
      bytes: count * first.bytes,
      parts: count,
      start: () => ({ read }),
      arrange,
    };
  }
  return undefined;
}
