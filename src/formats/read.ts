import { RemeshError, toRemeshError } from '../core/errors.js';
import type { Source } from '../core/source.js';
import { bytesOf, hasSignature } from './basics/bytes.js';
import { checkLimit } from './basics/limits.js';
import { readPly } from './meshes/ply-read.js';
import { withStatedSpace } from './meshes/space.js';
import { empty } from './basics/refusals.js';
import { hasBinaryStlLength, readBinaryStl } from './meshes/stl-binary.js';

export interface ReadOptions {
  /** What errors call the file. The format is told by content, never by this name. */
  name?: string;
  /** Gives the data file that an NHDR or MHD header names. It is asked only for a plain file name, never a path. */
  loadSibling?: (relativeName: string) => Promise<Uint8Array>;
  /** The layout of a file without a header: two or three lengths, x running fastest, and a type such as `uint16`. */
  raw?: { size: number[]; type: string; bigEndian?: boolean };
  /** A height map is expected, so a long and narrow table whose columns are alike is an image and no list of points. */
  heights?: boolean;
}

async function readBytes(bytes: Uint8Array, options: ReadOptions): Promise<Source> {
  if (bytes.length === 0) throw empty('bytes');
  checkLimit('bytes', bytes.length);
  if (options.raw !== undefined) return (await import('./grids/raw.js')).readRaw(bytes, options.raw);
  // What scanners write is read at once; the code for everything else is loaded when it is needed.
  if (hasBinaryStlLength(bytes)) return withStatedSpace({ kind: 'mesh', mesh: readBinaryStl(bytes) }, bytes);
  if (hasSignature(bytes, 'ply\nformat binary')) return withStatedSpace(await readPly(bytes), bytes);
  return (await import('./recognize.js')).readByContent(bytes, options);
}

/**
 * Reads a mesh, point cloud, volume, image, set of outlines or shape, in any format of docs/formats.md.
 * An STL comes back unwelded. A volume or image may share its memory with `bytes`.
 * Rejects with `invalid-input`, `unsupported-input` or `too-large`, or with `invalid-option` for a malformed `raw`.
 */
export async function readSource(bytes: Uint8Array | ArrayBuffer, options: ReadOptions = {}): Promise<Source> {
  try {
    if (bytes instanceof ArrayBuffer) return await readBytes(new Uint8Array(bytes), options);
    if (ArrayBuffer.isView(bytes)) return await readBytes(bytesOf(bytes), options);
    throw new RemeshError('invalid-option', "readSource takes a file's bytes.", 'Give a Uint8Array or ArrayBuffer.');
  } catch (error) {
    throw toRemeshError(error, options.name);
  }
}

/**
 * Reads images as the slices of one volume: in the natural order of their names, or DICOM slices by their positions.
 * Rejects as `readSource` does, and names the slice at fault.
 */
export async function readStack(slices: { name: string; load: () => Promise<Uint8Array> }[]): Promise<Source> {
  if (
    !Array.isArray(slices) ||
    !slices.every((slice) => typeof slice?.name === 'string' && typeof slice.load === 'function')
  ) {
    throw new RemeshError('invalid-option', 'readStack takes a list of slices.', 'Give { name, load } for each.');
  }
  return (await import('./grids/stack.js')).readSlices(slices).catch((error: unknown) => {
    throw toRemeshError(error);
  });
}
