import { greater, lesser } from '../geometry/order';
import { Floats, Ints } from '../memory/arrays';
import { Angles } from './angles';
import { ELEMENT } from './fft';

/** A face may claim a sample this far outside it, in barycentric terms, so that rounding leaves no gap. */
const MARGIN = 1e-3;
/** Widens a face's range of heights and columns by more than rounding and the fast angles can err. */
const SLACK = 1e-6;

/** A mapped surface, sampled where rings of given heights meet evenly spaced meridians. */
@unmanaged
export class Raster {
  /** Ring by ring: x, y, z, and how far inside its face the sample lies, counted from the margin. */
  readonly samples: Floats;
  private readonly radii: Floats;
  /** For each vertex, the first ring that is not above it, and its azimuth in columns. */
  private readonly vertexRings: Ints;
  private readonly vertexColumns: Floats;
  private readonly columns: i32;

  /** `heights` fall; `meridians` holds each column's cosine and sine. */
  constructor(
    private readonly positions: Floats,
    private readonly directions: Floats,
    private readonly heights: Floats,
    private readonly meridians: Floats,
  ) {
    this.columns = meridians.length / 2;
    this.samples = Floats.zeros((ELEMENT * heights.length * meridians.length) / 2);
    this.radii = Floats.blank(heights.length);
    this.vertexRings = Ints.blank(positions.length / 3);
    this.vertexColumns = Floats.blank(positions.length / 3);
    for (let ring = 0; ring < heights.length; ring++) this.radii[ring] = Math.sqrt(1 - heights[ring] * heights[ring]);
    for (let vertex = 0; vertex < positions.length / 3; vertex++) this.placeVertex(vertex);
  }

  private placeVertex(vertex: i32): void {
    const directions = this.directions;
    const azimuth = Angles.of(directions.splat(3 * vertex + 1), directions.splat(3 * vertex));
    this.vertexColumns[vertex] = (f64x2.extract_lane(azimuth, 0) * this.columns) / (2 * Math.PI);
    const z = directions[3 * vertex + 2];
    let ring = 0;
    for (let left = this.heights.length; left > 1; left -= left >> 1) {
      ring += select(left >> 1, 0, this.heights[ring + (left >> 1) - 1] > z);
    }
    this.vertexRings[vertex] = ring + <i32>(this.heights[ring] > z);
  }

  /** Fills the samples that the spherical triangle covers, by central projection onto its chord triangle. */
  drawFace(a: i32, b: i32, c: i32): void {
    const directions = this.directions;
    const heights = this.heights;
    const ax = directions[3 * a], ay = directions[3 * a + 1], az = directions[3 * a + 2]; // prettier-ignore
    const bx = directions[3 * b], by = directions[3 * b + 1], bz = directions[3 * b + 2]; // prettier-ignore
    const cx = directions[3 * c], cy = directions[3 * c + 1], cz = directions[3 * c + 2]; // prettier-ignore

    // No point of the chord triangle is nearer the centre than this, which bounds how far the arcs bulge.
    const leastDot = lesser(
      ax * bx + ay * by + az * bz,
      lesser(bx * cx + by * cy + bz * cz, cx * ax + cy * ay + cz * az),
    );
    const bulge = 1 / Math.sqrt(greater((1 + 2 * leastDot) / 3, SLACK * SLACK));
    const top = greater(az, greater(bz, cz));
    const bottom = lesser(az, lesser(bz, cz));
    const highest = greater(top, top * bulge) + SLACK * SLACK;
    const lowest = lesser(bottom, bottom * bulge) - SLACK * SLACK;
    let firstRing = min(this.vertexRings[a], min(this.vertexRings[b], this.vertexRings[c]));
    while (firstRing > 0 && heights[firstRing - 1] <= highest) firstRing--;

    const columns = this.columns;
    const origin = this.vertexColumns[a];
    const toB = this.shortWay(this.vertexColumns[b] - origin);
    const toC = this.shortWay(this.vertexColumns[c] - origin);
    const west = lesser(0, lesser(toB, toC)) - SLACK;
    const east = greater(0, greater(toB, toC)) + SLACK;
    const holdsPole = 2 * (east - west) >= columns;
    let firstColumn = holdsPole ? 0 : <i32>Math.ceil(origin + west);
    const width = holdsPole ? columns : <i32>Math.floor(origin + east) - firstColumn + 1;
    if (firstColumn < 0) firstColumn += columns;

    // A direction's product with the normal of the plane through an edge is the opposite corner's weight.
    const aX = by * cz - bz * cy, aY = bz * cx - bx * cz, aZ = bx * cy - by * cx; // prettier-ignore
    const bX = cy * az - cz * ay, bY = cz * ax - cx * az, bZ = cx * ay - cy * ax; // prettier-ignore
    const cX = ay * bz - az * by, cY = az * bx - ax * bz, cZ = ax * by - ay * bx; // prettier-ignore
    for (let ring = firstRing; ring < heights.length && heights[ring] >= lowest; ring++) {
      const z = heights[ring];
      const radius = this.radii[ring];
      for (let step = 0, column = firstColumn; step < width; step++, column++) {
        if (column >= columns) column -= columns;
        const x = radius * this.meridians[2 * column];
        const y = radius * this.meridians[2 * column + 1];
        const weightA = aX * x + aY * y + aZ * z;
        const weightB = bX * x + bY * y + bZ * z;
        const weightC = cX * x + cY * y + cZ * z;
        const floor = -MARGIN * (weightA + weightB + weightC);
        if ((<i32>(weightA > floor)) & (<i32>(weightB > floor)) & (<i32>(weightC > floor))) {
          this.claim(ELEMENT * (ring * columns + column), a, b, c, weightA, weightB, weightC);
        }
      }
    }
  }

  /** Of the faces that claim a sample, the one that it lies deepest in keeps it. */
  @inline private claim(sample: i32, a: i32, b: i32, c: i32, weightA: f64, weightB: f64, weightC: f64): void {
    const positions = this.positions;
    const scale = 1 / (weightA + weightB + weightC);
    const depth = MARGIN + lesser(weightA, lesser(weightB, weightC)) * scale;
    if (!(depth > this.samples[sample + 3])) return;
    for (let axis = 0; axis < 3; axis++) {
      this.samples[sample + axis] =
        scale *
        (weightA * positions[3 * a + axis] + weightB * positions[3 * b + axis] + weightC * positions[3 * c + axis]);
    }
    this.samples[sample + 3] = depth;
  }

  @inline private shortWay(gap: f64): f64 {
    const columns = <f64>this.columns;
    return 2 * gap > columns ? gap - columns : 2 * gap < -columns ? gap + columns : gap;
  }

  /** Copies a ring into `target`. A sample that no face claimed, among faces too small for f64, repeats its neighbour. */
  readRing(ring: i32, target: Floats): void {
    const samples = this.samples;
    const start = ELEMENT * ring * this.columns;
    let from = start;
    while (from < start + ELEMENT * (this.columns - 1) && samples[from + 3] == 0) from += ELEMENT;
    for (let to = 0; to < ELEMENT * this.columns; to += ELEMENT) {
      if (samples[start + to + 3] > 0) from = start + to;
      target.setPair(to, samples.pair(from));
      target.setPair(to + 2, samples.pair(from + 2));
    }
  }
}
