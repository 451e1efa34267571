import { RemeshError } from '../../core/errors.js';
import type { Source } from '../../core/source.js';
import { whole } from '../../mesh/wording.js';
import { hasSignature, type ByteRange } from '../basics/bytes.js';
import { gunzip } from '../basics/inflate.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, quote } from '../basics/refusals.js';
import { toSamples } from '../basics/samples.js';
import { SCALARS, scalarNamed, type ScalarType } from '../basics/scalars.js';
import type { ReadOptions } from '../read.js';
import { flatVolume } from '../sliced/flat.js';
import type { OpenFile, SlicedVolume } from '../sliced/types.js';
import { countOf, toGridSize, toGridSource } from './grids.js';

type Layout = NonNullable<ReadOptions['raw']>;

function checkLayout(layout: Layout): ScalarType {
  const { size, type, bigEndian = false }: Partial<Layout> = layout ?? {};
  const refuse = (reason: string, remedy: string) => new RemeshError('invalid-option', reason, remedy);
  if (!Array.isArray(size) || ![2, 3].includes(size.length) || ![...size].every((n) => Number.isInteger(n) && n > 0)) {
    throw refuse(`${quote(String(size))} is no size for raw data.`, 'Give two or three whole numbers, x first.');
  }
  if (typeof bigEndian !== 'boolean') throw refuse('"bigEndian" is neither true nor false.', 'Give one of them.');
  const scalar = typeof type === 'string' && scalarNamed(type, {});
  if (scalar) return scalar;
  throw refuse(`${quote(String(type))} is no type for raw data.`, `Use ${Object.keys(SCALARS).join(', ')}.`);
}

/** What would explain a file of `length` bytes. */
function hint(length: number, size: number[], type: ScalarType): string {
  const fitting = Object.entries(SCALARS).filter(([, { bytes }]) => bytes * countOf(size) === length);
  if (fitting.length > 0) return `The type ${fitting.map(([name]) => name).join(' or ')} would fit.`;
  const sliceBytes = size[0] * size[1] * SCALARS[type].bytes;
  if (length > 0 && length % sliceBytes === 0)
    return `The size ${size[0]},${size[1]},${length / sliceBytes} would fit.`;
  const surplus = length - sliceBytes * size[2];
  return `Check the size and the type, and whether the file ${surplus > 0 ? `has a header of ${whole(surplus)} bytes` : 'is truncated'}.`;
}

/** Voxels can begin like a gzip file by chance. */
const isCompressed = (bytes: ByteRange, length: number) =>
  bytes.length !== length && hasSignature(bytes.subarray(0, 3), '\x1f\x8b\x08');

function wrongLength(found: number, compressed: boolean, { size }: Layout, type: ScalarType): RemeshError {
  return malformed(
    `It has ${whole(found)} bytes${compressed ? ' once inflated' : ''}, and ${size.join(' × ')} values of ${type} take ${whole(countOf(size) * SCALARS[type].bytes)}.`,
    hint(found, [size[0], size[1], size[2] ?? 1], type),
  );
}

/** Reads numbers without a header, gzipped or not. Throws `invalid-option`, `invalid-input` or `too-large`. */
export function readRaw(bytes: Uint8Array, layout: Layout): Source {
  const type = checkLayout(layout);
  const size = toGridSize(layout.size);
  const length = countOf(size) * SCALARS[type].bytes;
  checkLimit('bytes', length);
  const compressed = isCompressed(bytes, length);
  const data = compressed ? gunzip(bytes) : bytes;
  if (data.length !== length) throw wrongLength(data.length, compressed, layout, type);
  return toGridSource(size, toSamples(data, type, countOf(size), !layout.bigEndian));
}

export function sliceRaw(file: OpenFile, layout: Layout): SlicedVolume {
  const type = checkLayout(layout);
  const size = toGridSize(layout.size, true);
  const length = countOf(size) * SCALARS[type].bytes;
  const locate = () => {
    const compressed = isCompressed(file, length);
    const checkLength = (found: number) => {
      if (found !== length) throw wrongLength(found, compressed, layout, type);
    };
    if (!compressed) checkLength(file.length);
    return { file, start: 0, isCompressed: compressed, skip: 0, checkLength };
  };
  return flatVolume({ size, type, little: !layout.bigEndian, locate });
}
