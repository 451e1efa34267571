// The pixels of a DICOM file and where they lie (PS3.3, C.7.6.2, C.7.6.3 and C.7.6.16).
import type { Samples } from '../../../core/geometry.js';
import type { Repair } from '../../../core/report.js';
import { option } from '../../../core/terms.js';
import { checkLimit } from '../../basics/limits.js';
import { malformed, quote, truncated, unsupported } from '../../basics/refusals.js';
import { toSamples } from '../../basics/samples.js';
import { scalarNamed } from '../../basics/scalars.js';
import { countOf, toGridSize } from '../grids.js';
import { isFloat, rescale, unusedCurve } from '../values.js';
import { damaged, isDirectory, type DataSet, type Tag } from './data-set.js';

/** More slices than any scanner makes, each of which takes memory however small it is. */
const MOST_FRAMES = 1 << 16;
const AS_VOLUME = 'Export the volume as NRRD or NIfTI.';

/** One slice. Lengths are in millimetres, and coordinates are the patient's (LPS). */
export interface Frame {
  /** Of its file. */
  name: string;
  series: string;
  instance?: number;
  size: [width: number, height: number];
  samples: Samples;
  /** Across and down. */
  spacing?: number[];
  /** The directions across and down. */
  orientation?: number[];
  /** Of the centre of the first pixel. */
  position?: number[];
  /** `position` is the frame's own. In other files of several frames it is that of the first. */
  enhanced: boolean;
  /** Along the normal, from `position` if there is one. */
  offset?: number;
  distance?: number;
  thickness?: number;
  repairs: Repair[];
}

/** The element with the pixels. Throws `unsupported-input` unless they are grey slices. */
function findPixels(file: DataSet) {
  const pixels = file.get('pixels') ?? file.get('floatPixels') ?? file.get('doublePixels');
  const slices = `Give the folder of the slices, with ${option('stack')}.`;
  if (isDirectory(file)) throw unsupported('It is a DICOMDIR, which only lists DICOM files.', slices);
  if (!pixels) throw malformed('The DICOM file has no pixels: it is no image, or it is truncated.', slices);
  const photometric = file.text('photometric');
  if ((file.unsigned('samplesPerPixel') ?? 1) !== 1 || !/^(MONOCHROME|$)/.test(photometric)) {
    throw unsupported(`The DICOM image is in colour (${quote(photometric)}).`, 'Export it as grey levels, or as PNG.');
  }
  if (/\bMOSAIC\b/.test(file.text('imageType'))) {
    throw unsupported('The DICOM image is a mosaic, with its slices side by side.', AS_VOLUME);
  }
  return pixels;
}

/** The first `count` stored values, without the bits that are not part of them. */
function readStored(file: DataSet, { bytes, representation, syntax }: ReturnType<typeof findPixels>, count: number) {
  const bits = file.unsigned('bitsAllocated') ?? 0;
  const signed = file.unsigned('signed') === 1;
  const type = scalarNamed(`${file.get('pixels') ? (signed ? 'int' : 'uint') : 'float'}${bits === 1 ? 8 : bits}`, {});
  if (!type || type.endsWith('int64')) throw unsupported(`DICOM pixels of ${bits} bits are not read.`, AS_VOLUME);
  const length = Math.ceil((count * bits) / 8);
  checkLimit('bytes', length);
  if (bytes.length < length) throw truncated(`it has ${bytes.length} of ${length} bytes of DICOM pixels`);
  // Small pixels that are stored as words trade places with the bytes of those.
  const swapped = bits <= 8 && !syntax.little && representation === 'OW';
  const ordered = swapped ? bytes.map((_, at) => bytes[at ^ 1]) : bytes;
  if (bits === 1) return new Uint8Array(count).map((_, i) => (ordered[i >>> 3] >> (i & 7)) & 1);
  const samples = toSamples(ordered, type, count, syntax.little);
  const stored = file.unsigned('bitsStored') ?? bits;
  if (stored === bits || isFloat(samples)) return samples;
  const highBit = file.unsigned('highBit') ?? stored - 1;
  if (stored < 1 || highBit >= bits || highBit < stored - 1) throw damaged('its stored bits do not fit in a pixel');
  const [up, down] = [31 - highBit, 32 - stored];
  const values = samples.slice();
  for (let i = 0; i < count; i++) values[i] = signed ? (values[i] << up) >> down : (values[i] << up) >>> down;
  return values;
}

function ofLength(numbers: number[] | undefined, length: number, what: string): number[] | undefined {
  if (numbers && numbers.length !== length) throw damaged(`its ${what} is not ${length} numbers`);
  return numbers;
}

/** Throws `invalid-input`, `unsupported-input` or `too-large`. */
export function readFrames(file: DataSet, name: string): Frame[] {
  const pixels = findPixels(file);
  const lengths = [file.unsigned('columns') ?? 0, file.unsigned('rows') ?? 0, file.numbers('frames')?.[0] || 1];
  if (!lengths.every((length) => Number.isInteger(length) && length > 0)) throw damaged('its image has no size');
  const [width, height, depth] = toGridSize(lengths);
  if (depth > MOST_FRAMES) throw unsupported(`The DICOM file has more than ${MOST_FRAMES} frames.`, AS_VOLUME);
  const stored = readStored(file, pixels, countOf(lengths));
  const [[shared], own] = [file.items('sharedGroups'), file.items('frameGroups')];
  if (own.length > 0 && own.length !== depth) throw damaged(`it describes ${own.length} of its ${depth} frames`);
  const offsets = depth > 1 ? ofLength(file.numbers('frameOffsets'), depth, 'list of offsets') : undefined;
  const repairs = file.get('modalityTable')?.bytes.length ? unusedCurve("The DICOM file's modality look-up table") : [];

  return Array.from({ length: depth }, (_, z): Frame => {
    // An enhanced file has its facts in groups, for each frame or for all.
    const inGroup = (groups: DataSet | undefined, group: Tag, tag: Tag) => groups?.items(group)[0]?.numbers(tag);
    const fact = (group: Tag, tag: Tag) =>
      inGroup(own[z], group, tag) ?? inGroup(shared, group, tag) ?? file.numbers(tag);
    const [slope] = fact('valueTransformation', 'slope') ?? file.numbers('doseScaling') ?? [1];
    const [intercept] = fact('valueTransformation', 'intercept') ?? [0];
    const spacing =
      fact('pixelMeasures', 'pixelSpacing') ??
      file.numbers('imagerPixelSpacing') ??
      file.numbers('scannedPixelSpacing');
    const position = ofLength(fact('planePosition', 'position'), 3, 'position');
    return {
      name,
      series: file.text('series'),
      instance: file.numbers('instanceNumber')?.[0],
      size: [width, height],
      samples: rescale(stored.subarray(z * width * height, (z + 1) * width * height), slope || 1, intercept),
      // DICOM gives the distance of the rows first.
      spacing: ofLength(spacing, 2, 'pixel spacing')?.toReversed(),
      orientation: ofLength(fact('planeOrientation', 'orientation'), 6, 'orientation'),
      position,
      enhanced: own.length > 0,
      offset: offsets
        ? offsets[z] - offsets[0]
        : position || depth > 1
          ? undefined
          : file.numbers('sliceLocation')?.[0],
      distance: fact('pixelMeasures', 'spacingBetweenSlices')?.[0],
      thickness: fact('pixelMeasures', 'sliceThickness')?.[0],
      repairs,
    };
  });
}
