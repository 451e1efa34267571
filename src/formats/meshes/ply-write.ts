import type { FileBytes, Mesh } from '../../core/geometry.js';
import { viewOf } from '../basics/bytes.js';
import { TextWriter } from '../basics/text.js';

/** A count of one byte and three indices of four. */
const FACE_BYTES = 13;

/** A PLY file with coordinates as doubles. */
export function writePly({ positions, triangles }: Mesh, ascii: boolean, note: string): FileBytes {
  const text = new TextWriter();
  text.line(`ply\nformat ${ascii ? 'ascii' : 'binary_little_endian'} 1.0\ncomment harmonic-remesh${note}`);
  text.line(`element vertex ${positions.length / 3}\nproperty double x\nproperty double y\nproperty double z`);
  text.line(`element face ${triangles.length / 3}\nproperty list uchar int vertex_indices\nend_header`);
  if (ascii) {
    text.rows(positions, 3);
    text.rows(triangles, 3, '3 ');
    return text.finish();
  }
  const header = text.finish();
  const bytes = new Uint8Array(header.length + positions.byteLength + (FACE_BYTES * triangles.length) / 3);
  bytes.set(header);
  // Typed arrays are little-endian wherever WebAssembly SIMD runs.
  bytes.set(new Uint8Array(positions.buffer, positions.byteOffset, positions.byteLength), header.length);
  const view = viewOf(bytes);
  for (let i = 0, at = header.length + positions.byteLength; i < triangles.length; i += 3, at += FACE_BYTES) {
    bytes[at] = 3;
    view.setUint32(at + 1, triangles[i], true);
    view.setUint32(at + 5, triangles[i + 1], true);
    view.setUint32(at + 9, triangles[i + 2], true);
  }
  return bytes;
}
