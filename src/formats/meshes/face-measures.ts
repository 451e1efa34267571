import type { Mesh, Vector3 } from '../../core/geometry.js';

export interface FaceMeasures {
  /** Of unit length, or zero for a face without area. */
  normal: Vector3;
  area: number;
  meanEdge: number;
  /** 4√3 · area over the sum of squared edges: 1 for an equilateral face, 0 for a flat one. */
  quality: number;
  /** √3 · circumradius over the mean edge: 1 for an equilateral face, the largest double for a flat one. */
  circumradius: number;
}

/** What writers store of a face. Square roots only, so that every engine writes the same bytes. */
export function measureFace({ positions: p, triangles }: Mesh, face: number): FaceMeasures {
  const a = 3 * triangles[3 * face];
  const b = 3 * triangles[3 * face + 1];
  const c = 3 * triangles[3 * face + 2];
  const u = { x: p[b] - p[a], y: p[b + 1] - p[a + 1], z: p[b + 2] - p[a + 2] };
  const v = { x: p[c] - p[a], y: p[c + 1] - p[a + 1], z: p[c + 2] - p[a + 2] };
  const n = { x: u.y * v.z - u.z * v.y, y: u.z * v.x - u.x * v.z, z: u.x * v.y - u.y * v.x };
  const ab = length(u.x, u.y, u.z);
  const ac = length(v.x, v.y, v.z);
  const bc = length(v.x - u.x, v.y - u.y, v.z - u.z);
  const area = length(n.x, n.y, n.z) / 2;
  const meanEdge = (ab + ac + bc) / 3;
  if (area === 0) return { normal: [0, 0, 0], area, meanEdge, quality: 0, circumradius: Number.MAX_VALUE };
  return {
    normal: [n.x / (2 * area), n.y / (2 * area), n.z / (2 * area)],
    area,
    meanEdge,
    quality: (4 * Math.sqrt(3) * area) / (ab * ab + ac * ac + bc * bc),
    circumradius: (Math.sqrt(3) * ab * ac * bc) / (4 * area * meanEdge),
  };
}

const length = (x: number, y: number, z: number) => Math.sqrt(x * x + y * y + z * z);
