// What a format must offer for its volumes to be read a slice at a time.
import type { Vector3 } from '../../core/geometry.js';
import type { Repair } from '../../core/report.js';
import type { ByteRange } from '../basics/bytes.js';
import type { Frame } from '../grids/dicom/frames.js';
import type { Picture } from '../grids/pixels.js';
import type { Placement } from '../grids/placement.js';

export interface OpenFile extends ByteRange {
  /** The content of the gzip or zlib data from `start` on. It throws `invalid-input` if that is damaged. */
  inflate(start: number): AsyncIterator<Uint8Array>;
}

/** A file that may be too long to hold. */
export interface LongFile {
  name: string;
  file: OpenFile;
  /** The start of its content, which for a gzipped file is inflated. */
  head: Uint8Array;
  isGzipped: boolean;
  openSibling(name: string): OpenFile;
}

/** One slice or a few. In a stack they have the name of their file. */
export interface Slab extends Picture {
  name?: string;
  frame?: Omit<Frame, 'samples'>;
}

export interface Arranged<Part> {
  slabs: Part[];
  placement?: Placement;
  repairs?: Repair[];
}

export interface SlicedVolume {
  /** For a stack, as its first file suggests. */
  size: Vector3;
  /** What it takes when it is held whole. */
  bytes: number;
  parts: number;
  /** How far from a whole number a label may be, besides rounding. */
  slack?: number;
  /** Opens the data, and checks what can be checked without reading it. */
  start(): PartReader;
  /** Puts the slabs of all parts in their order. It does not look at their samples. */
  arrange<Part extends Slab>(slabs: Part[]): Arranged<Part>;
}

export interface PartReader {
  /** The parts can be read only in rising order. */
  isSequential?: boolean;
  read(part: number): Slab[] | Promise<Slab[]>;
}

/** Thrown for a volume that cannot be taken slice by slice. Within the limits it is then read whole. */
export class NeedsWhole extends Error {
  constructor(
    /** What needs it, as the subject of a sentence. */
    readonly subject: string,
    readonly remedy: string,
  ) {
    super(subject);
  }
}
