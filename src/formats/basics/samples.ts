import type { Samples } from '../../core/geometry.js';
import { viewOf } from './bytes.js';
import { truncated } from './refusals.js';
import { SCALARS, type ScalarType } from './scalars.js';
import { Scanner } from './scanner.js';

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** An array of `length` zeros that can hold numbers of `type`. */
export const allocateSamples = (type: ScalarType, length: number): Samples =>
  new ARRAYS[type === 'int64' || type === 'uint64' ? 'float64' : type](length);

/** An array of `length` zeros, of the same type as `samples`. */
export const samplesLike = (samples: Samples, length: number): Samples =>
  new (samples.constructor as new (length: number) => Samples)(length);

/** Reverses each run of `width` bytes, in place. */
function swapBytes(bytes: Uint8Array, width: number): void {
  for (let start = 0; start + width <= bytes.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

/** Labels in 64 bits, as NumPy makes them by default, nearly always fit in 32. */
function narrowIntegers(bytes: Uint8Array, type: 'int64' | 'uint64', count: number, little: boolean): Samples {
  const view = viewOf(bytes);
  const [lowAt, highAt] = little ? [0, 4] : [4, 0];
  const narrow = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    narrow[i] = view.getUint32(8 * i + lowAt, little);
    if (view.getUint32(8 * i + highAt) !== 0) {
      return new Float64Array(count).map((_, k) => SCALARS[type].read(view, 8 * k, little));
    }
  }
  return narrow;
}

/** The first `count` numbers of `bytes`, sharing its memory where they can. Throws `invalid-input` if it is short. */
export function toSamples(bytes: Uint8Array, type: ScalarType, count: number, little: boolean): Samples {
  const width = SCALARS[type].bytes;
  if (bytes.length < width * count) throw truncated(`it has ${bytes.length} of ${width * count} bytes of data`);
  if (type === 'int64' || type === 'uint64') return narrowIntegers(bytes, type, count, little);
  const swaps = width > 1 && !little;
  const own = swaps || bytes.byteOffset % width !== 0 ? new Uint8Array(bytes.subarray(0, width * count)) : bytes;
  if (swaps) swapBytes(own, width);
  return new ARRAYS[type](own.buffer as ArrayBuffer, own.byteOffset, count);
}

/** `count` numbers written as text from `start` on. */
export function parseSamples(text: Uint8Array, start: number, count: number): Samples {
  if (text.length - start < 2 * count - 1) throw truncated(`it ends before the ${count} values that it declares`);
  const scanner = new Scanner(text, start);
  return new Float64Array(count).map(() => {
    scanner.seekWord();
    return scanner.number('a value');
  });
}

/** Fills `target` with the unsigned numbers of `bits` bits each in `row`, the most significant bit first. */
export function unpackBits(row: Uint8Array, bits: number, target: Samples): void {
  for (let i = 0, position = 0; i < target.length; i++) {
    let value = 0;
    for (const end = position + bits; position < end; position++) {
      value = 2 * value + ((row[position >>> 3] >> (7 - (position & 7))) & 1);
    }
    target[i] = value;
  }
}
