// 3D Slicer takes a mesh as LPS unless a comment in its header says SPACE=RAS.
import type { Coordinates } from '../../core/geometry.js';
import type { Source } from '../../core/source.js';

/** The header's comments lie within so many bytes. */
const HEADER_BYTES = 1024;

/** What a comment is to end with. */
export const spaceNote = (space: Coordinates['space']): string => (space ? ` SPACE=${space}` : '');

/** A mesh or a cloud, with the space that the start of its file states. */
export function withStatedSpace(source: Source, bytes: Uint8Array): Source {
  if (source.kind !== 'mesh' && source.kind !== 'cloud') return source;
  const space = /\bSPACE=(RAS|LPS)\b/.exec(String.fromCharCode(...bytes.subarray(0, HEADER_BYTES)))?.[1];
  return space ? { ...source, space: space as Coordinates['space'] } : source;
}
