// A cloud that gives one height at each place of a plane bounds no solid. It is an open surface.
import Delaunator from 'delaunator';
import type { Mesh } from '../../core/geometry.js';
import type { Kernel } from '../../kernel/kernel.js';
import { findPrincipalAxes } from '../../kernel/point-sets.js';
import { faceOf, nextSide } from '../../mesh/boundary.js';
import { IDENTITY, mapPoints, type Affine } from './affine.js';
import type { Points } from './cloud-points.js';
import { scatteredIndex } from './sampling.js';

/** Enough to see two sheets that are a hundredth of their width apart. */
const MOST_TESTED = 20_000;
/**
 * Where two sheets lie over each other, a point's height is far from that of its neighbours in the plane: by more than
 * this many of the distances to them, or this share of the spread of all heights.
 */
const JUMP = { spacings: 1, spread: 0.5 };
/** Steps and steep flanks make so many of a height field's points jump. Of a closed surface's, most do. */
const MOST_JUMPS = { likely: 0.05, possible: 0.25 };
/** Heights that spread less than this share of the spacing lie in a plane but for rounding. */
const FLAT = 1e-3;
/** Normals that face the other way are those of a body's far side if more than this share do. */
const MOST_REVERSED = 0.1;
/** In local spacings: a longer edge spans a bay of the rim, or a gap within. */
const LONGEST_EDGE = { onRim: 3, within: 8 };
/** cos 150°: a face on the rim with a wider angle is a sliver between points in a row. */
const SLIVER_COSINE = -0.866;

/** Points over a plane, with their Delaunay triangulation in it. */
class Projection {
  readonly triangles: Uint32Array;
  readonly twins: Int32Array;
  private readonly neighbours: number[][];

  /** `points` have their heights as z. */
  constructor(readonly points: Float64Array) {
    const count = points.length / 3;
    const plane = new Float64Array(2 * count).map((_, at) => points[3 * (at >> 1) + (at & 1)] - points[at & 1]);
    // The library takes points that are within a fixed distance for the same.
    const extent = plane.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
    ({ triangles: this.triangles, halfedges: this.twins } = new Delaunator(plane.map((value) => value / extent)));
    this.neighbours = Array.from({ length: count }, () => []);
    this.triangles.forEach((point, side) => {
      const next = this.triangles[nextSide(side)];
      this.neighbours[point].push(next);
      if (this.twins[side] < 0) this.neighbours[next].push(point);
    });
  }

  distance(a: number, b: number): number {
    const [x, y] = [0, 1].map((axis) => this.points[3 * a + axis] - this.points[3 * b + axis]);
    return Math.sqrt(x * x + y * y);
  }

  /** For each point, the median distance to its neighbours. */
  spacings(): number[] {
    return this.neighbours.map((others, point) => median(others.map((other) => this.distance(point, other))));
  }

  /** The share of the points that lie under or over another, or far off the plane that their neighbours span. */
  jumpShare(): number {
    const { points, neighbours } = this;
    const heights = neighbours.map((_, point) => points[3 * point + 2]);
    const middle = median(heights);
    const spread = median(heights.map((height) => Math.abs(height - middle)));
    const spacing = median(this.spacings());
    const most = Math.max(FLAT * spacing, Math.min(JUMP.spacings * spacing, JUMP.spread * spread || Infinity));
    return neighbours.filter((others, point) => !(this.offPlane(point, others) <= most)).length / neighbours.length;
  }

  /** How far a point is from the plane that fits `others` best. Not a number if there are none. */
  private offPlane(point: number, others: number[]): number {
    const offsets = others.map((other) =>
      [0, 1, 2].map((axis) => this.points[3 * other + axis] - this.points[3 * point + axis]),
    );
    const mean = [0, 1, 2].map((axis) => offsets.reduce((sum, offset) => sum + offset[axis], 0) / others.length);
    const moment = (a: number, b: number) => offsets.reduce((sum, o) => sum + (o[a] - mean[a]) * (o[b] - mean[b]), 0);
    const [xx, xy, yy, xz, yz] = [moment(0, 0), moment(0, 1), moment(1, 1), moment(0, 2), moment(1, 2)];
    const determinant = xx * yy - xy * xy;
    if (others.length < 4 || !(determinant > 0)) return others.length > 0 ? 0 : NaN;
    const [slopeX, slopeY] = [(xz * yy - yz * xy) / determinant, (yz * xx - xz * xy) / determinant];
    return Math.abs(mean[2] - slopeX * mean[0] - slopeY * mean[1]);
  }
}

const median = (values: number[]): number => Float64Array.from(values).sort()[values.length >> 1] ?? 0;

/** The faces that span no gap, and no bay of the rim. */
function trimmed(projection: Projection): number[] {
  const { triangles, twins } = projection;
  const spacings = projection.spacings();
  const faces = Array.from({ length: triangles.length / 3 }, (_, face) => face);
  const lengthOf = (side: number) => projection.distance(triangles[side], triangles[nextSide(side)]);
  const spacingAt = (face: number) => median([0, 1, 2].map((corner) => spacings[triangles[3 * face + corner]]));
  const isDropped = new Uint8Array(faces.length);
  const isKept = (side: number) => side >= 0 && !isDropped[faceOf(side)];
  const peel = () => {
    const rim = [...triangles.keys()].filter((side) => isKept(side) && !isKept(twins[side]));
    const isOnRim = new Uint8Array(spacings.length);
    for (const side of rim) isOnRim[triangles[side]] = 1;
    // The list grows by two sides for each face that goes, so it ends.
    for (const side of rim) {
      const [second, third] = [nextSide(side), nextSide(nextSide(side))];
      const [a, b, c] = [side, second, third].map(lengthOf);
      const isOutside =
        a > LONGEST_EDGE.onRim * spacingAt(faceOf(side)) || b * b + c * c - a * a < 2 * SLIVER_COSINE * b * c;
      // A face whose third corner is on the rim already holds the surface together.
      if (!isKept(side) || !isOutside || isOnRim[triangles[third]]) continue;
      isDropped[faceOf(side)] = isOnRim[triangles[third]] = 1;
      rim.push(twins[second], twins[third]);
    }
  };
  peel();
  for (const side of triangles.keys()) {
    if (lengthOf(side) > LONGEST_EDGE.within * spacingAt(faceOf(side))) isDropped[faceOf(side)] = 1;
  }
  peel();
  return faces.filter((face) => !isDropped[face]);
}

function facesBothWays(normals: Float64Array, view: Affine): boolean {
  const ups = mapPoints(view, normals).filter((value, at) => at % 3 === 2 && value !== 0);
  const down = ups.filter((value) => value < 0).length;
  return Math.min(down, ups.length - down) > MOST_REVERSED * (normals.length / 3);
}

/** `view`, with its rows in turn such that `axis` is the last. */
const withUp = (view: Affine, axis: number): Affine => [...view.slice(4 * axis + 4), ...view.slice(0, 4 * axis + 4)];

/** Turns that bring up, in turn, the z axis, the other two, and each principal axis of the points. */
function viewsOf(kernel: Kernel, positions: Float64Array): Affine[] {
  const axes = findPrincipalAxes(kernel, positions, new Float64Array(positions.length / 3).fill(1));
  const principal = [0, 3, 6].flatMap((row) => [...axes.subarray(row, row + 3), 0]);
  return [IDENTITY, principal].flatMap((view) => [2, 1, 0].map((axis) => withUp(view, axis)));
}

/** The turn under which the points are a height field. With `isWanted`, they need only be nearly that. */
function findView(kernel: Kernel, { positions, normals }: Points, isWanted: boolean): Affine | undefined {
  const count = positions.length / 3;
  const tested =
    count <= MOST_TESTED ? undefined : Array.from({ length: MOST_TESTED }, (_, k) => scatteredIndex(k, count));
  const sample = tested
    ? Float64Array.from([...new Set(tested)].flatMap((k) => [...positions.subarray(3 * k, 3 * k + 3)]))
    : positions;
  let best: { view: Affine; jumps: number } | undefined;
  for (const view of viewsOf(kernel, sample)) {
    if (!isWanted && facesBothWays(normals, view)) continue;
    const jumps = new Projection(mapPoints(view, sample)).jumpShare();
    if (jumps < (best?.jumps ?? Infinity)) best = { view, jumps };
    if (jumps <= MOST_JUMPS.likely / 10) break;
  }
  return best && best.jumps <= MOST_JUMPS[isWanted ? 'possible' : 'likely'] ? best.view : undefined;
}

/**
 * The open surface through points that are a height field over some plane, if they are; along `axis` they are known to
 * be one. It faces along the normals if there are any, and else up.
 */
export function surfaceOfHeights(kernel: Kernel, points: Points, isWanted: boolean, axis?: number): Mesh | undefined {
  const { positions, normals } = points;
  const view = axis === undefined ? findView(kernel, points, isWanted) : withUp(IDENTITY, axis);
  if (!view) return undefined;
  const projection = new Projection(mapPoints(view, positions));
  const faces = trimmed(projection);
  if (faces.length < positions.length / 3) return undefined;
  const isUp = mapPoints(view, normals).reduce((sum, value, at) => sum + (at % 3 === 2 ? value : 0), 0) >= 0;
  // The library winds its faces clockwise.
  const corners = isUp ? [0, 2, 1] : [0, 1, 2];
  const triangles = Uint32Array.from(faces.flatMap((face) => corners.map((k) => projection.triangles[3 * face + k])));
  return { positions, triangles };
}
