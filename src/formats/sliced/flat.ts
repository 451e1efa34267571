// Volumes whose slices lie one after another as plain numbers, compressed as a whole or not at all.
import type { Samples, Vector3 } from '../../core/geometry.js';
import type { Repair } from '../../core/report.js';
import { damaged, MOST_INFLATION, MOST_PADDING } from '../basics/inflate.js';
import { truncated } from '../basics/refusals.js';
import { toSamples } from '../basics/samples.js';
import { SCALARS, type ScalarType } from '../basics/scalars.js';
import { countOf } from '../grids/grids.js';
import type { Placement } from '../grids/placement.js';
import { NeedsWhole, type LongFile, type OpenFile, type SlicedVolume } from './types.js';

interface Stored {
  file: OpenFile;
  start: number;
  isCompressed: boolean;
  /** Bytes to pass over from `start`, once inflated; −1 means all but the data. */
  skip: number;
  /** Is told how much the data inflated to, if nothing may follow the voxels. */
  checkLength?(found: number): void;
}

interface FlatLayout {
  size: Vector3;
  type: ScalarType;
  little: boolean;
  placement?: Placement;
  repairs?: Repair[];
  slack?: number;
  scale?(stored: Samples): Samples;
  locate(): Stored;
}

export const storedOddly = (subject: string): NeedsWhole =>
  new NeedsWhole(subject, 'Save it as a plain label map, in NRRD or as slices.');

/** The data that follows a header of `length` bytes in its own file. */
export function behindHeader({ file, isGzipped }: LongFile, length: number, isCompressed = false, skip = 0): Stored {
  if (!isGzipped) return { file, start: length, isCompressed, skip };
  if (isCompressed) throw storedOddly('Data that is compressed twice');
  return { file, start: 0, isCompressed: true, skip: skip < 0 ? skip : length + skip };
}

type ReadRange = (start: number, length: number) => Uint8Array | Promise<Uint8Array>;

function plainRanges({ file, start, skip }: Stored, total: number): ReadRange {
  const first = skip < 0 ? Math.max(start, file.length - total) : start + skip;
  const present = Math.max(0, file.length - first);
  if (present < total) throw truncated(`it has ${present} of ${total} bytes of data`);
  return (at, length) => file.subarray(first + at, first + at + length);
}

/** The ranges must be asked for in rising order. The checksum is verified with the last. */
function inflatedRanges({ file, start, skip, checkLength }: Stored, total: number): ReadRange {
  if (skip < 0) throw storedOddly('Compressed data that is found from its end');
  if (total > MOST_INFLATION * (file.length - start)) throw damaged();
  let chunks: AsyncIterator<Uint8Array> | undefined;
  let [chunk, chunkStart]: [Uint8Array, number] = [new Uint8Array(0), -skip];
  const advance = async () => {
    const next = await (chunks ??= file.inflate(start)).next();
    chunkStart += chunk.length;
    chunk = next.done ? new Uint8Array(0) : next.value;
    if (next.done) checkLength?.(chunkStart);
    return !next.done;
  };
  return async (at, length) => {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length;) {
      const from = at + filled - chunkStart;
      const piece = chunk.subarray(from, from + length - filled);
      bytes.set(piece, filled);
      filled += piece.length;
      if (filled < length && !(await advance())) throw truncated(`it has ${chunkStart} of ${total} bytes of data`);
    }
    while (at + length === total && (await advance())) {
      if (!checkLength && chunkStart > total + MOST_PADDING) throw damaged();
    }
    return bytes;
  };
}

export function flatVolume({ size, type, little, placement, repairs, slack, scale, locate }: FlatLayout): SlicedVolume {
  const pixels = size[0] * size[1];
  const sliceBytes = pixels * SCALARS[type].bytes;
  const bytes = countOf(size) * SCALARS[type].bytes;
  return {
    size,
    bytes,
    parts: size[2],
    slack,
    start() {
      const stored = locate();
      const readRange = (stored.isCompressed ? inflatedRanges : plainRanges)(stored, bytes);
      return {
        isSequential: stored.isCompressed,
        async read(z) {
          const samples = toSamples(await readRange(z * sliceBytes, sliceBytes), type, pixels, little);
          return [{ size: [size[0], size[1], 1], samples: scale?.(samples) ?? samples, channels: 1 }];
        },
      };
    },
    arrange: (slabs) => ({ slabs, placement, repairs }),
  };
}
