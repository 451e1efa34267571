// Takes a map to the minimum of its distortion. Moves of single vertices cannot see a smooth error, and need about
// √vertices sweeps. So all vertices move at once, by nonlinear conjugate gradients (Polak and Ribière 1969), with a
// multigrid cycle on a Laplacian in the place of the inverse Hessian.

import { NONE } from '../halfedge/halfedge-mesh';
import { Point, Points } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Ints } from '../memory/arrays';
import { Quads } from '../memory/quads';
import { SparseMatrix } from '../sparse/matrix';
import { Multigrid } from '../sparse/multigrid';
import { QuadCycle } from '../sparse/quad-cycle';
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

@unmanaged
export class Settling {
  private readonly count: i32;
  private readonly cycle: QuadCycle;
  /** For z, if a rim holds that. */
  private readonly heldCycle: QuadCycle | null;
  /** A vector for each vertex that is left. */
  private readonly gradient: Quads;
  private readonly smoothed: Quads;
  private readonly held: Quads;
  private readonly heading: Quads;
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
    const isOpen = hierarchy.mesh.cap != NONE;
    this.count = count;
    this.cycle = new QuadCycle(new Multigrid(stiffnessOf(hierarchy, distortion, 0)));
    this.heldCycle = isOpen ? new QuadCycle(new Multigrid(stiffnessOf(hierarchy, distortion, HELD))) : null;
    this.gradient = Quads.blank(count);
    this.smoothed = Quads.zeros(count);
    this.held = Quads.blank(isOpen ? count : 0);
    this.heading = Quads.zeros(count);
    this.scratch = Points.blank(hierarchy.mesh.vertexSlots);
  }

  /** Returns the RMS angle by which the smoothed gradient would move the vertices, or −1 if no step helps. */
  step(): f64 {
    const gradient = this.gradient;
    const smoothed = this.smoothed;
    const heldCycle = this.heldCycle;
    const energy = this.distortion.total(this.scratch);
    for (let row = 0; row < this.count; row++) this.project(this.scratch.at(this.hierarchy.live[row]), row, gradient);
    const overlap = this.dot(gradient, smoothed);
    this.cycle.run(gradient, smoothed);
    if (heldCycle) heldCycle.run(gradient, this.held);
    for (let row = 0; row < this.count; row++) {
      this.vector.set(smoothed.lane(row, 0), smoothed.lane(row, 1), (heldCycle ? this.held : smoothed).lane(row, 2));
      this.project(this.vector, row, smoothed);
    }
    const steepness = this.dot(gradient, smoothed);
    let slope = this.turn(max(0, (steepness - overlap) / this.steepness));
    if (!(slope < 0)) slope = this.turn(0);
    this.steepness = steepness;
    return this.searchLine(energy, slope) ? sqrt(this.dot(smoothed, smoothed) / this.count) : -1;
  }

  /** Keeps the part of a vector that is along the sphere, and on a rim along the equator. */
  @inline private project(vector: Point, row: i32, field: Quads): void {
    const vertex = this.hierarchy.live[row];
    const direction = this.directions.at(vertex);
    if (this.hierarchy.onRim[vertex]) vector.z = 0;
    vector.add(direction, -vector.dot(direction));
    field.set(row, f32x4(<f32>vector.x, <f32>vector.y, <f32>vector.z, 0));
  }

  private dot(one: Quads, other: Quads): f64 {
    let total: f64 = 0;
    for (let row = 0; row < this.count; row++) {
      const products = f32x4.mul(one.at(row), other.at(row));
      total += f32x4.extract_lane(products, 0) + f32x4.extract_lane(products, 1) + f32x4.extract_lane(products, 2);
    }
    return total;
  }

  /** Heads down the smoothed gradient, with `kept` times the last heading. Returns the energy's slope that way. */
  private turn(kept: f64): f64 {
    const heading = this.heading;
    const factor = f32x4.splat(<f32>kept);
    for (let row = 0; row < this.count; row++) {
      heading.set(row, f32x4.sub(f32x4.mul(factor, heading.at(row)), this.smoothed.at(row)));
    }
    return this.dot(this.gradient, heading);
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
      const moved = this.directions.at(vertex);
      moved.set(heading.lane(row, 0), heading.lane(row, 1), heading.lane(row, 2));
      const start = this.scratch.at(vertex);
      moved.setUnit(start.x + share * moved.x, start.y + share * moved.y, start.z + share * moved.z);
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
