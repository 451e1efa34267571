// Takes a map to the minimum of its distortion. Moves of single vertices cannot see a smooth error, and need about
// √vertices sweeps. So all vertices move at once, by nonlinear conjugate gradients (Polak and Ribière 1969), with a
// multigrid cycle on a Laplacian in the place of the inverse Hessian.

import { HalfedgeMesh, NONE } from '../halfedge/halfedge-mesh';
import { Point, Points } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Floats, Ints } from '../memory/arrays';
import { SparseMatrix } from '../sparse/matrix';
import { Multigrid } from '../sparse/multigrid';
import { combine, dot } from '../sparse/vectors';
import { Distortion } from './distortion';
import { Hierarchy } from './hierarchy';

/** Times the diagonal over the vertex count, this is the sphere's mass matrix, which makes the Laplacian definite. */
const MASS: f64 = 3.6;
/** Times the diagonal, this holds a rim vertex on the equator. */
const HELD: f64 = 1e6;
/** A step that does harm, or inverts a face, is shortened by this factor, and at most so often. */
const SHORTENING: f64 = 0.3;
const MOST_SHORTENINGS: i32 = 8;
/** The parabola along a line is trusted for up to this many times the step that was tried. */
const LONGEST_LEAP: f64 = 3;

/** A vector for each vertex, as one list for each axis. */
@unmanaged
class Field {
  readonly x: Floats;
  readonly y: Floats;
  readonly z: Floats;

  constructor(count: i32) {
    this.x = Floats.zeros(count);
    this.y = Floats.zeros(count);
    this.z = Floats.zeros(count);
  }

  dot(other: Field): f64 {
    return dot(this.x, other.x) + dot(this.y, other.y) + dot(this.z, other.z);
  }

  /** Becomes `own` times itself, less `other`. */
  turnFrom(own: f64, other: Field): void {
    combine(this.x, own, this.x, -1, other.x);
    combine(this.y, own, this.y, -1, other.y);
    combine(this.z, own, this.z, -1, other.z);
  }

  @inline set(row: i32, vector: Point): void {
    this.x[row] = vector.x;
    this.y[row] = vector.y;
    this.z[row] = vector.z;
  }
}

@unmanaged
export class Settling {
  private readonly mesh: HalfedgeMesh;
  private readonly count: i32;
  /** For x and y, and for z, which a rim holds. */
  private readonly across: Multigrid;
  private readonly upward: Multigrid;
  private readonly gradient: Field;
  private readonly smoothed: Field;
  private readonly heading: Field;
  /** By vertex: the gradient as it is summed, and then the directions at the start of a line. */
  private readonly scratch: Points;
  private readonly vector: Point = new Point();
  /** Of the latest step: the gradient times its smoothed self, and its share of `heading`. */
  private steepness: f64 = Infinity;
  private share: f64 = 1;

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly distortion: Distortion,
    private readonly directions: Points,
  ) {
    const count = hierarchy.liveCount;
    const across = new Multigrid(stiffnessOf(hierarchy, distortion, 0));
    this.mesh = hierarchy.mesh;
    this.count = count;
    this.across = across;
    this.upward = hierarchy.mesh.cap == NONE ? across : new Multigrid(stiffnessOf(hierarchy, distortion, HELD));
    this.gradient = new Field(count);
    this.smoothed = new Field(count);
    this.heading = new Field(count);
    this.scratch = Points.blank(hierarchy.mesh.vertexSlots);
  }

  /** Returns the RMS angle by which the smoothed gradient would move the vertices, or −1 if no step helps. */
  step(): f64 {
    const gradient = this.gradient;
    const smoothed = this.smoothed;
    const energy = this.distortion.total(this.scratch);
    for (let row = 0; row < this.count; row++) gradient.set(row, this.scratch.at(this.hierarchy.live[row]));
    this.project(gradient);
    const overlap = gradient.dot(smoothed);
    this.across.cycle(gradient.x, smoothed.x);
    this.across.cycle(gradient.y, smoothed.y);
    this.upward.cycle(gradient.z, smoothed.z);
    this.project(smoothed);
    const steepness = gradient.dot(smoothed);
    this.heading.turnFrom(max(0, (steepness - overlap) / this.steepness), smoothed);
    this.steepness = steepness;
    if (!(gradient.dot(this.heading) < 0)) this.heading.turnFrom(0, smoothed);
    return this.searchLine(energy, gradient.dot(this.heading)) ? sqrt(smoothed.dot(smoothed) / this.count) : -1;
  }

  /** Leaves the part of each vector that is along the sphere, and on a rim along the equator. */
  private project(field: Field): void {
    const vector = this.vector;
    for (let row = 0; row < this.count; row++) {
      const vertex = this.hierarchy.live[row];
      const direction = this.directions.at(vertex);
      vector.set(field.x[row], field.y[row], this.hierarchy.onRim[vertex] ? 0 : field.z[row]);
      vector.add(direction, -vector.dot(direction));
      field.set(row, vector);
    }
  }

  /** Goes to the least of the parabola through one trial. Returns whether that is lower than `energy`. */
  private searchLine(energy: f64, slope: f64): bool {
    const live = this.hierarchy.live;
    for (let row = 0; row < this.count; row++) this.scratch.at(live[row]).copy(this.directions.at(live[row]));
    for (let round = 0, share = this.share; round < MOST_SHORTENINGS; round++, share *= SHORTENING) {
      const trial = this.energyAt(share);
      if (trial == Infinity) continue;
      const bend = trial - energy - slope * share;
      const best = share * (bend > 0 ? min(LONGEST_LEAP, (-0.5 * slope * share) / bend) : LONGEST_LEAP);
      this.share = best;
      if (this.energyAt(best) < min(trial, energy)) return true;
      this.share = share;
      if (trial < energy) return this.energyAt(share) < energy;
    }
    for (let row = 0; row < this.count; row++) this.directions.at(live[row]).copy(this.scratch.at(live[row]));
    return false;
  }

  private energyAt(share: f64): f64 {
    const heading = this.heading;
    for (let row = 0; row < this.count; row++) {
      const vertex = this.hierarchy.live[row];
      const start = this.scratch.at(vertex);
      this.directions
        .at(vertex)
        .setUnit(start.x + share * heading.x[row], start.y + share * heading.y[row], start.z + share * heading.z[row]);
    }
    return this.distortion.total(null);
  }
}

/** The Laplacian of `Distortion.stiffnessOf` over the vertices that are left. A rim's diagonal gains the factor `hold`. */
function stiffnessOf(hierarchy: Hierarchy, distortion: Distortion, hold: f64): SparseMatrix {
  const mesh = hierarchy.mesh;
  const count = hierarchy.liveCount;
  const matrix = new SparseMatrix(count, count, 7 * count);
  const scope = mark();
  const unsorted = new SparseMatrix(count, count, 7 * count);
  const rows = Ints.blank(mesh.vertexSlots);
  for (let row = 0; row < count; row++) rows[hierarchy.live[row]] = row;
  for (let row = 0, next = 0; row < count; row++) {
    const vertex = hierarchy.live[row];
    const first = mesh.outgoing[vertex];
    let diagonal: f64 = 0;
    let edge = first;
    do {
      if (mesh.to(edge) != mesh.cap) {
        const coupling = distortion.stiffnessOf(edge) + distortion.stiffnessOf(mesh.twin(edge));
        unsorted.columns[next] = rows[mesh.to(edge)];
        unsorted.values[next++] = -coupling;
        diagonal += coupling;
      }
      edge = mesh.turn(edge);
    } while (edge != first);
    unsorted.columns[next] = row;
    unsorted.values[next++] = diagonal * (1 + MASS / count + hold * hierarchy.onRim[vertex]);
    unsorted.starts[row + 1] = next;
  }
  unsorted.transposeInto(matrix);
  release(scope);
  return matrix;
}
