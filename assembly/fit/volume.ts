import { vertexNormals } from '../geometry/vertex-normals';
import { Point, Points } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Bytes, Floats, Ints } from '../memory/arrays';

/** Newton's method on a cubic, from a start within a few per cent. */
const MOST_VOLUME_STEPS: i32 = 20;
const VOLUME_TOLERANCE: f64 = 1e-13;

/** a · (b × c) */
function triple(a: Point, b: Point, c: Point): f64 {
  return a.x * (b.y * c.z - b.z * c.y) + a.y * (b.z * c.x - b.x * c.z) + a.z * (b.x * c.y - b.y * c.x);
}

/** Adds a face's part of six times the volume, as a cubic in the common offset. */
function addVolumeTerms(positions: Points, normals: Points, i: i32, j: i32, k: i32, cubic: Floats): void {
  const a = positions.at(i);
  const b = positions.at(j);
  const c = positions.at(k);
  const u = normals.at(i);
  const v = normals.at(j);
  const w = normals.at(k);
  cubic[0] += triple(a, b, c);
  cubic[1] += triple(u, b, c) + triple(a, v, c) + triple(a, b, w);
  cubic[2] += triple(a, v, w) + triple(u, b, w) + triple(u, v, c);
  cubic[3] += triple(u, v, w);
}

/** Moves a closed mesh's vertices, but for the `still` ones, one distance along their normals to enclose `volume`. Returns whether it does. */
export function offsetToVolume(positions: Floats, triangles: Ints, volume: f64, still: Bytes): bool {
  const scope = mark();
  const vertexCount = positions.length / 3;
  const points = Points.load(positions, vertexCount);
  const normals = vertexNormals(points, triangles, vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) if (still[vertex]) normals.at(vertex).set(0, 0, 0);
  const cubic = Floats.zeros(4);
  for (let corner = 0; corner < triangles.length; corner += 3) {
    addVolumeTerms(points, normals, triangles[corner], triangles[corner + 1], triangles[corner + 2], cubic);
  }
  let offset: f64 = 0;
  let reached = false;
  for (let step = 0; step < MOST_VOLUME_STEPS && !reached; step++) {
    const excess = cubic[0] + offset * (cubic[1] + offset * (cubic[2] + offset * cubic[3])) - 6 * volume;
    reached = abs(excess) <= VOLUME_TOLERANCE * 6 * volume;
    if (!reached) offset -= excess / (cubic[1] + offset * (2 * cubic[2] + 3 * offset * cubic[3]));
  }
  if (reached) {
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      points.at(vertex).add(normals.at(vertex), offset);
      points.at(vertex).write(positions, vertex);
    }
  }
  release(scope);
  return reached;
}
