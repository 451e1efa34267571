import { Gunzip, Inflate } from 'fflate';
import { RemeshError, type ErrorCode } from '../../core/errors.js';
import { concatenate, viewOf } from './bytes.js';
import { adler32, crc32 } from './checksums.js';
import { checkLimit, INPUT_LIMITS } from './limits.js';
import { malformed } from './refusals.js';

/** No deflate stream grows by more than this factor. */
export const MOST_INFLATION = 1032;
/** Fed at a time, so that no step makes more than 8 MB before the size is checked again. */
const STEP_BYTES = 1 << 13;
/** Inflated in a fraction of a second. Past this, the length in a gzip trailer is believed without finding out. */
const QUICKLY_INFLATED = 1 << 24;
/** How far from the end a checksum is looked for, since transfers pad files. */
export const MOST_PADDING = 1 << 16;

export const damaged = (): RemeshError =>
  malformed('The compressed data is truncated or damaged.', 'Copy or export the file again.');

/** A gzip trailer holds the length modulo 4 GiB, and a cut leaves other bytes in its place: the two look alike. */
const cutOrTooLarge = (code: ErrorCode) =>
  new RemeshError(
    code,
    'The compressed data is truncated, or past the limit of 2 GiB once inflated.',
    'Copy it again; if it is whole, crop or coarsen the data.',
  );

/** Feeds `bytes` to `stream` while `goOn()` holds. The stream's errors only end that: the checksum is the judge. */
function feed(stream: Gunzip | Inflate, bytes: Uint8Array, goOn: () => boolean): void {
  for (let at = 0; at < bytes.length && goOn(); at += STEP_BYTES) {
    try {
      stream.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    } catch (error) {
      if (error instanceof RangeError) throw error;
      return;
    }
  }
}

function endsWithChecksum(bytes: Uint8Array, checksum: number, little: boolean): boolean {
  const view = viewOf(bytes);
  for (let at = bytes.length - 4; at >= Math.max(0, bytes.length - MOST_PADDING); at--) {
    if (view.getUint32(at, little) === checksum) return true;
  }
  return false;
}

/** Inflates a bare deflate stream that holds at most `most` bytes. Only a checksum can tell whether it was whole. */
export function inflateRaw(bytes: Uint8Array, most: number): Uint8Array {
  const output = new Uint8Array(Math.min(most, MOST_INFLATION * bytes.length));
  let length = 0;
  const stream = new Inflate((chunk) => {
    if (length + chunk.length <= output.length) output.set(chunk, length);
    length += chunk.length;
  });
  feed(stream, bytes, () => length <= output.length);
  if (length > output.length) throw malformed(`The compressed data holds more than the ${most} bytes declared.`);
  return output.subarray(0, length);
}

/** Inflates a zlib stream that holds at most `most` bytes. Throws `invalid-input`. */
export function inflateZlib(bytes: Uint8Array, most: number): Uint8Array {
  const output = inflateRaw(bytes.subarray(2), most);
  if (!endsWithChecksum(bytes, adler32(output), false)) throw damaged();
  return output;
}

/** Whether a second gzip header follows, as bgzip and `cat` leave them. The last trailer then tells no length. */
function mayHaveSeveralMembers(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(0x1f, 18); at >= 0; at = bytes.indexOf(0x1f, at + 1)) {
    if (bytes[at + 1] === 0x8b && bytes[at + 2] === 8 && bytes[at + 3] < 32 && bytes[at + 8] <= 4) return true;
  }
  return false;
}

/** The start of a gzip file's content, unchecked: `length` bytes or more, if it has them. */
export function peekGzip(bytes: Uint8Array, length: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  let total = 0;
  const stream = new Gunzip((chunk) => {
    chunks.push(chunk);
    total += chunk.length;
  });
  feed(stream, bytes, () => total < length);
  return concatenate(chunks);
}

/**
 * The content of a gzip file, with its checksums verified. `expected` is its length, where a header gives that.
 * Throws `invalid-input` or `too-large`: for a large file, from its trailer and before inflating it.
 */
export function gunzip(bytes: Uint8Array, expected?: number): Uint8Array {
  if (bytes.length < 18) throw damaged();
  const stated = mayHaveSeveralMembers(bytes) ? undefined : viewOf(bytes).getUint32(bytes.length - 4, true);
  const possible = stated !== undefined && stated <= MOST_INFLATION * bytes.length;
  const surplus = expected !== undefined && expected > QUICKLY_INFLATED ? (stated ?? expected) - expected : 0;
  if (surplus < 0 || surplus > MOST_PADDING) throw damaged();
  if (possible && stated > INPUT_LIMITS.bytes) throw expected === undefined ? cutOrTooLarge('too-large') : damaged();
  const most = stated === undefined ? INPUT_LIMITS.bytes : Math.max(possible ? stated : 0, QUICKLY_INFLATED);

  // What the trailer announces goes straight to its place; anything beyond is joined on afterwards.
  const announced = new Uint8Array(possible ? stated : 0);
  const beyond: Uint8Array[] = [];
  let [length, filled, checksum, sound] = [0, 0, 0, true];
  const stream = new Gunzip((chunk) => {
    checksum = crc32(chunk, checksum);
    length += chunk.length;
    if (length > announced.length) return void beyond.push(chunk);
    announced.set(chunk, filled);
    filled = length;
  });
  stream.onmember = (start) => {
    sound &&= viewOf(bytes).getUint32(start - 8, true) === checksum;
    checksum = 0;
  };
  feed(stream, bytes, () => sound && length <= most);
  checkLimit('bytes', length);
  if (length > most) throw cutOrTooLarge('invalid-input');
  if (!sound || !endsWithChecksum(bytes, checksum, true)) throw damaged();
  return beyond.length > 0 ? concatenate([announced.subarray(0, filled), ...beyond]) : announced.subarray(0, filled);
}
