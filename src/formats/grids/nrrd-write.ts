// NRRD as 3D Slicer opens it, as a label map or, with segments, as a segmentation.
import { gzipSync } from 'fflate';
import type { FileBytes, Coordinates, Samples, Volume } from '../../core/geometry.js';
import type { Segment } from '../../core/source.js';
import { bytesOf, concatenate } from '../basics/bytes.js';
import { samplesLike } from '../basics/samples.js';
import { alongAxes, placementOf } from './placement.js';

/** The fields of the header are ASCII. */
const ASCII_UNITS: Record<string, string | undefined> = { µm: 'um', Å: 'angstrom' };
/** Steps for red, green and blue that share no period, so that segments with near numbers look different. */
const COLOUR_STEPS = [0.819, 0.671, 0.55];

const vectorText = (vector: number[]) => `(${vector.join(',')})`;

function segmentLines({ name, label }: Segment, index: number, layer: number, size: number[]): string[] {
  const properties = {
    ID: `Segment_${index + 1}`,
    Name: name.replaceAll('\\', '\\\\').replace(/\r\n?|\n/g, '\\n'),
    Color: COLOUR_STEPS.map((step) => (0.2 + 0.8 * (((index + 1) * step) % 1)).toFixed(3)).join(' '),
    LabelValue: label,
    Layer: layer,
    Extent: size.map((length) => `0 ${length - 1}`).join(' '),
  };
  return Object.entries(properties).map(([key, value]) => `Segment${index}_${key}:=${value}`);
}

/** The layers voxel by voxel, in the widest of their types. */
function interleave(layers: Samples[]): Samples {
  if (layers.length === 1) return layers[0];
  const widest = layers.reduce((a, b) => (b.BYTES_PER_ELEMENT > a.BYTES_PER_ELEMENT ? b : a));
  const samples = samplesLike(widest, layers.length * widest.length);
  layers.forEach((voxels, layer) => voxels.forEach((value, i) => (samples[layers.length * i + layer] = value)));
  return samples;
}

/** Without a space it states LPS, in which Slicer also takes a mesh that states none. */
export function writeNrrd(
  volume: Volume,
  layers: Samples[],
  segments: Segment[],
  { unit, space }: Coordinates,
): FileBytes {
  const { size, transform } = volume;
  const { steps, origin } = transform ? placementOf(transform) : alongAxes([1, 1, 1]);
  const samples = interleave(layers);
  const axes = (first: string | number, spatial: (string | number)[]) =>
    [...(layers.length > 1 ? [first] : []), ...spatial].join(' ');
  const lines = [
    'NRRD0004',
    `type: uint${8 * samples.BYTES_PER_ELEMENT}`,
    `dimension: ${layers.length > 1 ? 4 : 3}`,
    `space: ${space === 'RAS' ? 'right-anterior-superior' : 'left-posterior-superior'}`,
    `sizes: ${axes(layers.length, size)}`,
    `space directions: ${axes('none', steps.map(vectorText))}`,
    `kinds: ${axes('list', ['domain', 'domain', 'domain'])}`,
    'endian: little',
    'encoding: gzip',
    ...(unit ? [`space units:${` "${ASCII_UNITS[unit] ?? unit}"`.repeat(3)}`] : []),
    `space origin: ${vectorText(origin)}`,
    ...segments.flatMap((segment, index) => segmentLines(segment, index, layers.indexOf(segment.voxels), size)),
  ];
  return concatenate([new TextEncoder().encode(`${lines.join('\n')}\n\n`), gzipSync(bytesOf(samples), { mtime: 0 })]);
}
