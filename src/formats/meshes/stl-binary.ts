import type { Mesh } from '../../core/geometry.js';
import { viewOf } from '../basics/bytes.js';
import { checkLimit } from '../basics/limits.js';
import { empty, malformed, truncated } from '../basics/refusals.js';

/** 80 bytes of free text, then the number of facets. */
export const STL_HEADER_BYTES = 84;
/** A normal and three corners in float32, then two spare bytes. */
export const STL_FACET_BYTES = 50;
/** Short calls reach optimised code sooner than one long loop does. */
const FACETS_PER_CALL = 128;

const declaredFacets = (bytes: Uint8Array) => viewOf(bytes).getUint32(STL_HEADER_BYTES - 4, true);

export const declaredStlLength = (bytes: Uint8Array): number =>
  STL_HEADER_BYTES + STL_FACET_BYTES * declaredFacets(bytes);

/** Whether the file is exactly as long as a binary STL of its declared count. No text under 7 GB passes. */
export const hasBinaryStlLength = (bytes: Uint8Array): boolean =>
  bytes.length >= STL_HEADER_BYTES && bytes.length === declaredStlLength(bytes);

/** Whether the first facets have normals of length 0 or 1, as in a binary STL whose length is wrong. */
export function startsLikeBinaryStl(bytes: Uint8Array): boolean {
  const view = viewOf(bytes);
  const facets = Math.min(16, Math.floor((bytes.length - STL_HEADER_BYTES) / STL_FACET_BYTES));
  let filled = false;
  for (let facet = 0; facet < facets; facet++) {
    const at = STL_HEADER_BYTES + STL_FACET_BYTES * facet;
    const [x, y, z, ...corners] = Array.from({ length: 12 }, (_, i) => view.getFloat32(at + 4 * i, true));
    const squared = x * x + y * y + z * z;
    if (squared !== 0 && !(Math.abs(squared - 1) < 0.01)) return false;
    filled ||= corners.some(Boolean);
  }
  return filled;
}

function countFacets(bytes: Uint8Array): number {
  if (bytes.length < STL_HEADER_BYTES) throw truncated('it ends within the header of a binary STL');
  const declared = declaredFacets(bytes);
  const room = (bytes.length - STL_HEADER_BYTES) / STL_FACET_BYTES;
  // An exporter that writes to a stream cannot go back to fill in the count.
  if (declared === 0 && Number.isInteger(room)) return room;
  if (declared > room) throw truncated(`it declares ${declared} facets and ends after ${Math.floor(room)}`);
  const rest = bytes.subarray(STL_HEADER_BYTES + STL_FACET_BYTES * declared);
  if (rest.length > 0 && startsLikeBinaryStl(bytes.subarray(STL_FACET_BYTES * declared))) {
    throw malformed(`The STL header declares ${declared} facets, but the file holds ${Math.floor(room)}.`);
  }
  return declared;
}

/** Copies facets `first` to `end`. Returns 0, or NaN if a coordinate is not finite. */
function copyFacets(view: DataView, { positions, triangles }: Mesh, first: number, end: number): number {
  let probe = 0;
  for (let facet = first; facet < end; facet++) {
    let at = STL_HEADER_BYTES + STL_FACET_BYTES * facet + 12;
    for (let vertex = 3 * facet; vertex < 3 * facet + 3; vertex++, at += 12) {
      const x = (positions[3 * vertex] = view.getFloat32(at, true));
      const y = (positions[3 * vertex + 1] = view.getFloat32(at + 4, true));
      const z = (positions[3 * vertex + 2] = view.getFloat32(at + 8, true));
      probe += 0 * (x + y + z);
      triangles[vertex] = vertex;
    }
  }
  return probe;
}

/** Reads a binary STL as unwelded triangles. Throws `invalid-input` or `too-large`. */
export function readBinaryStl(bytes: Uint8Array): Mesh {
  const count = countFacets(bytes);
  if (count === 0) throw empty('facets');
  checkLimit('faces', count);
  const mesh = { positions: new Float64Array(9 * count), triangles: new Uint32Array(3 * count) };
  const view = viewOf(bytes);
  for (let first = 0; first < count; first += FACETS_PER_CALL) {
    if (copyFacets(view, mesh, first, Math.min(count, first + FACETS_PER_CALL)) === 0) continue;
    const index = mesh.positions.findIndex((value) => !Number.isFinite(value));
    throw malformed(`Facet ${Math.floor(index / 9) + 1} has a coordinate that is not a finite number.`);
  }
  return mesh;
}
