import { Point } from '../halfedge/points';
import { GaussRule } from '../harmonics/gauss';
import { SurfaceGrid } from '../harmonics/surface-grid';
import { Floats, Ints } from '../memory/arrays';

/** Where each integral goes: the second moments are a 3 × 3 matrix, and the vector area is ∫ n dA. */
const AREA = 0;
const MASS = 1;
const FIRST = 2;
const SECOND = 5;
const VECTOR_AREA = 14;
const RIM_LENGTH = 17;

/**
 * Adds a surface's integrals to the 18 `sums`, by a product Gauss rule as fine as the grid. The mass and its moments are
 * those of the enclosed solid, by the divergence theorem, or those of the surface itself if it is open.
 */
export function integrateGridMoments(grid: SurfaceGrid, sums: Floats): void {
  const open = grid.reach > 0;
  const rule = new GaussRule(open ? 2 * grid.rows : grid.rows);
  // One more than the grid's own count, so that the spline's error averages out along a ring.
  const columns = grid.columns + 1;
  const turn = (2 * Math.PI) / columns;
  const meridians = Floats.blank(2 * columns);
  for (let k = 0; k < columns; k++) meridians.setPair(2 * k, f64x2(Math.cos(turn * k), Math.sin(turn * k)));
  for (let ring = 0; ring < rule.nodes.length; ring++) {
    const node = rule.nodes[ring];
    addRing(grid, meridians, open ? (1 + node) / 2 : node, (open ? 0.5 : 1) * turn * rule.weights[ring], sums);
  }
  for (let k = 0; open && k < columns; k++) {
    grid.locateWithTangents(meridians[2 * k], meridians[2 * k + 1], 0);
    sums[RIM_LENGTH] += turn * norm(grid.alongEastX, grid.alongEastY, grid.alongEastZ);
  }
}

function norm(x: f64, y: f64, z: f64): f64 {
  return Math.sqrt(x * x + y * y + z * z);
}

function addRing(grid: SurfaceGrid, meridians: Floats, height: f64, weight: f64, sums: Floats): void {
  const open = grid.reach > 0;
  const radius = Math.sqrt(1 - height * height);
  for (let at = 0; at < meridians.length; at += 2) {
    grid.locateWithTangents(radius * meridians[at], radius * meridians[at + 1], height);
    const x = grid.x, y = grid.y, z = grid.z; // prettier-ignore
    const nx = weight * grid.normalX, ny = weight * grid.normalY, nz = weight * grid.normalZ; // prettier-ignore
    const area = norm(nx, ny, nz);
    // The divergence of p·x is (3 + k)·p for a monomial p of degree k.
    const flux = x * nx + y * ny + z * nz;
    const first = open ? area : flux / 4;
    const second = open ? area : flux / 5;
    sums[AREA] += area;
    sums[MASS] += open ? area : flux / 3;
    addVector(sums, FIRST, first, x, y, z);
    addSquare(sums, second, x, y, z);
    addVector(sums, VECTOR_AREA, 1, nx, ny, nz);
  }
}

function addSquare(sums: Floats, weight: f64, x: f64, y: f64, z: f64): void {
  addVector(sums, SECOND, weight * x, x, y, z);
  addVector(sums, SECOND + 3, weight * y, x, y, z);
  addVector(sums, SECOND + 6, weight * z, x, y, z);
}

function addVector(sums: Floats, at: i32, weight: f64, x: f64, y: f64, z: f64): void {
  sums[at] += weight * x;
  sums[at + 1] += weight * y;
  sums[at + 2] += weight * z;
}

/** Likewise, and exactly, for the solid in a closed mesh, as a sum over the cones from the origin to its faces. */
export function integrateMeshMoments(positions: Floats, triangles: Ints, sums: Floats): void {
  const a = new Point(), b = new Point(), c = new Point(), normal = new Point(), sum = new Point(); // prettier-ignore
  for (let at = 0; at < triangles.length; at += 3) {
    a.read(positions, triangles[at]);
    b.read(positions, triangles[at + 1]);
    c.read(positions, triangles[at + 2]);
    normal.setNormal(a, b, c);
    sum.set(a.x + b.x + c.x, a.y + b.y + c.y, a.z + b.z + c.z);
    const volume = normal.dot(a) / 6;
    sums[AREA] += sqrt(normal.dot(normal)) / 2;
    sums[MASS] += volume;
    addVector(sums, FIRST, volume / 4, sum.x, sum.y, sum.z);
    // Over a tetrahedron, ∫ x xᵀ = V / 20 · (Σ p pᵀ + Σ p · Σ pᵀ).
    addSquare(sums, volume / 20, a.x, a.y, a.z);
    addSquare(sums, volume / 20, b.x, b.y, b.z);
    addSquare(sums, volume / 20, c.x, c.y, c.z);
    addSquare(sums, volume / 20, sum.x, sum.y, sum.z);
  }
}

/** Likewise for the region inside an anticlockwise polygon, given as x, y for each point. */
export function integratePolygonMoments(points: Floats, sums: Floats): void {
  for (let at = 0; at < points.length; at += 2) {
    const next = (at + 2) % points.length;
    const ax = points[at], ay = points[at + 1], bx = points[next], by = points[next + 1]; // prettier-ignore
    const area = (ax * by - ay * bx) / 2;
    sums[AREA] += norm(bx - ax, by - ay, 0);
    sums[MASS] += area;
    addVector(sums, FIRST, area / 3, ax + bx, ay + by, 0);
    addSquare(sums, area / 12, ax, ay, 0);
    addSquare(sums, area / 12, bx, by, 0);
    addSquare(sums, area / 12, ax + bx, ay + by, 0);
  }
}

/** Points for each degree: five make the second moments exact, and the rest are for the length. */
const OUTLINE_OVERSAMPLING = 16;

/**
 * Likewise for the region inside an outline x(t) = a₀ + Σ aₙ cos nt + bₙ sin nt, given as x, y, 0 for a₀, a₁, b₁, a₂, ….
 * Its length takes the place of the area.
 */
export function integrateOutlineMoments(coefficients: Floats, sums: Floats): void {
  const degree = (coefficients.length - 3) / 6;
  const count = OUTLINE_OVERSAMPLING * (degree + OUTLINE_OVERSAMPLING);
  const step = (2 * Math.PI) / count;
  for (let k = 0; k < count; k++) {
    let point = coefficients.pair(0);
    let tangent = f64x2.splat(0);
    for (let n = 1; n <= degree; n++) {
      const cosine = f64x2.splat(Math.cos(step * ((n * k) % count)));
      const sine = f64x2.splat(Math.sin(step * ((n * k) % count)));
      const a = coefficients.pair(6 * n - 3);
      const b = coefficients.pair(6 * n);
      point = f64x2.add(point, f64x2.add(f64x2.mul(a, cosine), f64x2.mul(b, sine)));
      tangent = f64x2.add(
        tangent,
        f64x2.mul(f64x2.splat(step * n), f64x2.sub(f64x2.mul(b, cosine), f64x2.mul(a, sine))),
      );
    }
    const x = f64x2.extract_lane(point, 0), y = f64x2.extract_lane(point, 1); // prettier-ignore
    const dx = f64x2.extract_lane(tangent, 0), dy = f64x2.extract_lane(tangent, 1); // prettier-ignore
    const flux = x * dy - y * dx;
    sums[AREA] += norm(dx, dy, 0);
    sums[MASS] += flux / 2;
    addVector(sums, FIRST, flux / 3, x, y, 0);
    addVector(sums, SECOND, (flux / 4) * x, x, y, 0);
    addVector(sums, SECOND + 3, (flux / 4) * y, x, y, 0);
  }
}
