// Faces whose corners lie on a surface cut through it. Moving the vertices off it centres the faces on it instead.

import { vertexNormals } from '../geometry/vertex-normals';
import { Point, Points } from '../halfedge/points';
import { SurfaceGrid } from '../harmonics/surface-grid';
import { mark, release } from '../memory/arena';
import { Floats, Ints } from '../memory/arrays';
import { Projector } from '../surface/projector';

/** Rounds of the least-squares fit. The first gives the local mean gap; later ones sharpen it. */
const FIT_ROUNDS: i32 = 3;
/** No gap counts for more than this share of its edge: the surface has detail there that the mesh cannot follow. */
const WIDEST_GAP: f64 = 0.2;

/** The gaps between a mesh and its surface, and the vertex offsets that close them in the least-squares sense. */
@unmanaged
class Gaps {
  grid!: SurfaceGrid;
  triangles!: Ints;
  directions!: Points;
  positions!: Points;
  /** Each face's mean gap, and its area. */
  means!: Floats;
  areas!: Floats;
  offsets!: Floats;
  residuals!: Floats;
  projector!: Projector;
  direction: Point = new Point();

  /** The gap is about quadratic over a face and nil at its corners, so its mean is ¾ of its value at the centre. */
  measure(face: i32): void {
    const i = this.triangles[3 * face];
    const j = this.triangles[3 * face + 1];
    const k = this.triangles[3 * face + 2];
    const u = this.directions.at(i);
    const v = this.directions.at(j);
    const w = this.directions.at(k);
    const a = this.positions.at(i);
    const b = this.positions.at(j);
    const c = this.positions.at(k);
    const normal = this.projector.normal;
    normal.setNormal(a, b, c);
    const doubleArea = sqrt(normal.dot(normal));
    normal.set(normal.x / doubleArea, normal.y / doubleArea, normal.z / doubleArea);
    this.projector.target.set((a.x + b.x + c.x) / 3, (a.y + b.y + c.y) / 3, (a.z + b.z + c.z) / 3);
    this.direction.setUnit(u.x + v.x + w.x, u.y + v.y + w.y, u.z + v.z + w.z);
    this.projector.project(this.direction, doubleArea);
    const grid = this.grid;
    const gap = (grid.x - a.x) * normal.x + (grid.y - a.y) * normal.y + (grid.z - a.z) * normal.z;
    const widest = WIDEST_GAP * sqrt(doubleArea);
    this.means[face] = doubleArea > 0 ? 0.75 * max(-widest, min(widest, gap)) : 0;
    this.areas[face] = 0.5 * doubleArea;
  }

  /** Adds ∫ (gap − offset) φ over the face for the hat function φ of each corner. */
  addResidual(face: i32): void {
    const offsets = this.offsets;
    const triangles = this.triangles;
    const sum = offsets[triangles[3 * face]] + offsets[triangles[3 * face + 1]] + offsets[triangles[3 * face + 2]];
    for (let corner = 3 * face; corner < 3 * face + 3; corner++) {
      const vertex = triangles[corner];
      this.residuals[vertex] += this.areas[face] * (this.means[face] / 3 - (sum + offsets[vertex]) / 12);
    }
  }
}

/** Moves each vertex along its normal to bring the faces nearest to the surface. Vertices on a rim stay. */
export function centreFacesOnSeries(
  positions: Floats,
  directions: Floats,
  triangles: Ints,
  grid: SurfaceGrid,
  open: bool,
): void {
  const scope = mark();
  const vertexCount = positions.length / 3;
  const faceCount = triangles.length / 3;
  const gaps = new Gaps();
  gaps.grid = grid;
  gaps.projector = new Projector(grid, open);
  gaps.triangles = triangles;
  gaps.directions = Points.load(directions, vertexCount);
  gaps.positions = Points.load(positions, vertexCount);
  gaps.means = Floats.blank(faceCount);
  gaps.areas = Floats.blank(faceCount);
  gaps.offsets = Floats.zeros(vertexCount);
  gaps.residuals = Floats.blank(vertexCount);
  const normals = vertexNormals(gaps.positions, triangles, vertexCount);
  for (let face = 0; face < faceCount; face++) gaps.measure(face);
  for (let round = 0; round < FIT_ROUNDS; round++) {
    gaps.residuals.fill(0);
    for (let face = 0; face < faceCount; face++) gaps.addResidual(face);
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      const stays = (open && gaps.directions.at(vertex).z == 0) || normals.at(vertex).weight == 0;
      if (!stays) gaps.offsets[vertex] += gaps.residuals[vertex] / normals.at(vertex).weight;
    }
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    gaps.positions.at(vertex).add(normals.at(vertex), gaps.offsets[vertex]);
    gaps.positions.at(vertex).write(positions, vertex);
  }
  release(scope);
}
