// NumPy's array file, version 1.0.
import { bytesOf, concatenate, viewOf } from '../basics/bytes.js';

const START = Uint8Array.from('\x93NUMPY\x01\x00\0\0', (sign) => sign.charCodeAt(0));
/** The data begins at a multiple of this. */
const ALIGNMENT = 64;

/** A grid whose x runs fastest, as an array that is indexed [x, y, z]. */
export function writeNpy(values: Float64Array, size: number[]): Uint8Array {
  const members = `{'descr': '<f8', 'fortran_order': True, 'shape': (${size.join(', ')}), }`;
  const length = ALIGNMENT * Math.ceil((START.length + members.length + 1) / ALIGNMENT) - START.length;
  const file = concatenate([START, new TextEncoder().encode(`${members.padEnd(length - 1)}\n`), bytesOf(values)]);
  viewOf(file).setUint16(START.length - 2, length, true);
  return file;
}
