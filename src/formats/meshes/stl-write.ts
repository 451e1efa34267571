import { RemeshError } from '../../core/errors.js';
import type { FileBytes, Mesh } from '../../core/geometry.js';
import { viewOf } from '../basics/bytes.js';
import { measureFace } from './face-measures.js';
import { STL_FACET_BYTES, STL_HEADER_BYTES } from './stl-binary.js';
import { TextWriter } from '../basics/text.js';

/** Moving a corner by this share of an edge changes angles by about 0.06°. */
const HARMLESS_ROUNDING = 1e-3;

export function writeBinaryStl(mesh: Mesh, note: string): FileBytes {
  const { positions, triangles } = mesh;
  const count = triangles.length / 3;
  const bytes = new Uint8Array(STL_HEADER_BYTES + STL_FACET_BYTES * count);
  const view = viewOf(bytes);
  bytes.set(new TextEncoder().encode(`Binary STL from harmonic-remesh${note}`.padEnd(80)));
  view.setUint32(80, count, true);
  for (let face = 0; face < count; face++) {
    const at = STL_HEADER_BYTES + STL_FACET_BYTES * face;
    const { normal } = measureFace(mesh, face);
    for (let axis = 0; axis < 3; axis++) {
      view.setFloat32(at + 4 * axis, normal[axis], true);
      for (let corner = 0; corner < 3; corner++) {
        view.setFloat32(at + 12 + 12 * corner + 4 * axis, positions[3 * triangles[3 * face + corner] + axis], true);
      }
    }
  }
  return bytes;
}

/** One solid for each mesh, with every digit of the doubles. */
export function writeAsciiStl(meshes: Mesh[], note: string): FileBytes {
  const text = new TextWriter();
  meshes.forEach((mesh, body) => {
    text.line(`solid body-${body + 1}${note}`);
    for (let face = 0; face < mesh.triangles.length / 3; face++) {
      text.rows(measureFace(mesh, face).normal, 3, 'facet normal ');
      text.line('  outer loop');
      for (const vertex of mesh.triangles.subarray(3 * face, 3 * face + 3)) {
        text.rows(mesh.positions.subarray(3 * vertex, 3 * vertex + 3), 3, '    vertex ');
      }
      text.line('  endloop\nendfacet');
    }
    text.line(`endsolid body-${body + 1}${note}`);
  });
  return text.finish();
}

/** The most that float32 moves a coordinate, over the mean edge length. */
function roundingOverEdge(mesh: Mesh): number {
  let shift = 0;
  for (const value of mesh.positions) shift = Math.max(shift, Math.abs(Math.fround(value) - value));
  let edges = 0;
  for (let face = 0; face < mesh.triangles.length / 3; face++) edges += measureFace(mesh, face).meanEdge;
  return edges > 0 && shift < Infinity ? (shift * mesh.triangles.length) / (3 * edges) : shift;
}

/** A warning if float32 would damage one of `meshes`. Throws `invalid-option` if it cannot hold them at all. */
export function singlePrecisionWarnings(meshes: Mesh[], ascii: boolean): string[] {
  const worst = meshes.reduce((most, mesh) => Math.max(most, roundingOverEdge(mesh)), 0);
  const remedy = 'Write PLY, OBJ, OFF or VTU, which keep double precision, or move the mesh to the origin.';
  if (worst === Infinity) throw new RemeshError('invalid-option', "The coordinates overflow STL's float32.", remedy);
  if (worst <= HARMLESS_ROUNDING) return [];
  const cause = ascii ? 'Most programs read STL in single precision' : 'Binary STL holds single precision';
  const percent = Number((100 * worst).toPrecision(2));
  return [`${cause} (float32), which moves vertices by up to ${percent}% of the mean edge length. ${remedy}`];
}
