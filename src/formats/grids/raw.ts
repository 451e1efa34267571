import { RemeshError } from '../../core/errors.js';
import type { Source } from '../../core/source.js';
import { whole } from '../../mesh/wording.js';
import { hasSignature } from '../basics/bytes.js';
import { gunzip } from '../basics/inflate.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, quote } from '../basics/refusals.js';
import { toSamples } from '../basics/samples.js';
import { SCALARS, scalarNamed, type ScalarType } from '../basics/scalars.js';
import type { ReadOptions } from '../read.js';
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

/** Reads numbers without a header, gzipped or not. Throws `invalid-option`, `invalid-input` or `too-large`. */
export function readRaw(bytes: Uint8Array, layout: Layout): Source {
  const type = checkLayout(layout);
  const size = toGridSize(layout.size);
  const length = countOf(size) * SCALARS[type].bytes;
  checkLimit('bytes', length);
  // Voxels can begin like a gzip file by chance.
  const compressed = bytes.length !== length && hasSignature(bytes, '\x1f\x8b\x08');
  const data = compressed ? gunzip(bytes) : bytes;
  if (data.length !== length) {
    throw malformed(
      `It has ${whole(data.length)} bytes${compressed ? ' once inflated' : ''}, and ${layout.size.join(' × ')} values of ${type} take ${whole(length)}.`,
      hint(data.length, size, type),
    );
  }
  return toGridSource(size, toSamples(data, type, countOf(size), !layout.bigEndian));
}
