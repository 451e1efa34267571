import { hasSignature } from '../basics/bytes.js';
import { peekGzip } from '../basics/inflate.js';
import { SIGNED_FORMATS } from '../catalogue.js';
import type { ReadOptions } from '../read.js';
import { probeOf } from '../recognize.js';
import type { LongFile, SlicedVolume } from './types.js';

/** Room for any header but one that lists thousands of segments, and those volumes are read whole. */
const HEAD_BYTES = 1 << 18;

/**
 * The volume in a file, from its header alone. Nothing if it is none, or if its format is only ever read whole.
 * Throws as `readSource` does for that header.
 */
export async function openVolume(
  opened: Omit<LongFile, 'head' | 'isGzipped'>,
  raw: ReadOptions['raw'],
): Promise<SlicedVolume | undefined> {
  const { file } = opened;
  if (raw !== undefined) return (await import('../grids/raw.js')).sliceRaw(file, raw);
  const isGzipped = hasSignature(file.subarray(0, 2), '\x1f\x8b');
  const start = file.subarray(0, HEAD_BYTES);
  const probe = probeOf(isGzipped ? peekGzip(start, HEAD_BYTES) : start);
  // Behind a byte-order mark, places in the header are not those in the file.
  if (probe.content.length !== probe.bytes.length) return undefined;
  const format = SIGNED_FORMATS.find((one) => one.is(probe));
  return format?.slice?.({ ...opened, head: probe.bytes, isGzipped });
}
