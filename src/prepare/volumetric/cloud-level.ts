import type { Kernel } from '../../kernel/kernel.js';
import { measureCloudAreas } from '../../kernel/point-sets.js';
import { Field } from '../../kernel/volumetric.js';
import { mapPoints } from './affine.js';
import { totalOf } from '../../mesh/areas.js';
import { LEAST_POINTS, tooFewPoints } from './cloud-points.js';
import type { Lattice } from './frame.js';

/** Normals have settled when they turn by less than this, as the mean of 1 − cosine. */
const SETTLED = 0.002;

/** Scales each triple to length 1, or sets it to 0 if it has none that is finite. */
export function normalise(vectors: Float64Array): Float64Array {
  for (let at = 0; at < vectors.length; at += 3) {
    const length = Math.sqrt(dotAt(vectors, vectors, at / 3));
    for (let k = at; k < at + 3; k++) vectors[k] = length > 0 && length < Infinity ? vectors[k] / length : 0;
  }
  return vectors;
}

export const dotAt = (a: Float64Array, b: Float64Array, point: number): number =>
  a[3 * point] * b[3 * point] + a[3 * point + 1] * b[3 * point + 1] + a[3 * point + 2] * b[3 * point + 2];

/**
 * A cloud on one grid, where the points of a cell are merged into a site: that evens out their density and averages
 * their noise. It is valid until the caller's scope ends.
 */
export class CloudLevel {
  readonly field: Field;
  /** In the grid's coordinates, like `areas` and `normals`. */
  readonly sites: Float64Array;
  readonly areas: Float64Array;
  normals: Float64Array;
  private readonly siteOfPoint: Int32Array;

  constructor(
    kernel: Kernel,
    readonly lattice: Lattice,
    positions: Float64Array,
  ) {
    const points = mapPoints(lattice.toGrid, positions);
    const [nx, ny] = lattice.size;
    const siteOfCell = new Map<number, number>();
    this.siteOfPoint = new Int32Array(points.length / 3).map((_, point) => {
      const at = 3 * point;
      const cell = Math.floor(points[at]) + nx * (Math.floor(points[at + 1]) + ny * Math.floor(points[at + 2]));
      if (!siteOfCell.has(cell)) siteOfCell.set(cell, siteOfCell.size);
      return siteOfCell.get(cell) as number;
    });
    if (siteOfCell.size < LEAST_POINTS / 2) throw tooFewPoints(siteOfCell.size);
    this.normals = new Float64Array(3 * siteOfCell.size);
    const counts = this.gather(new Float64Array(points.length).fill(1));
    this.sites = this.gather(points).map((sum, at) => sum / counts[at]);
    this.areas = measureCloudAreas(kernel, this.sites);
    this.field = Field.create(kernel, lattice.size);
  }

  /** The mean distance between sites, in cells. */
  get spacing(): number {
    return Math.sqrt(totalOf(this.areas) / this.areas.length);
  }

  /** Takes the sites' normals from those of the points, and solves for the field. */
  solveWith(pointNormals: Float64Array): void {
    this.normals = normalise(this.gather(pointNormals));
    this.field.solveCloud(this.sites, this.normals, this.areas);
  }

  /** Takes the normals from the field's surface and solves again. Returns whether they have settled. */
  reorient(): boolean {
    const before = this.normals;
    const after = this.field.normalsNear(this.sites);
    this.normals = after;
    this.field.solveCloud(this.sites, after, this.areas);
    const turns = this.areas.map((area, site) => {
      return (area * (dotAt(before, before, site) + dotAt(after, after, site) - 2 * dotAt(before, after, site))) / 2;
    });
    return totalOf(turns) < SETTLED * totalOf(this.areas);
  }

  /** For each point, the vector of its site. */
  scatter(ofSites: Float64Array): Float64Array {
    const { siteOfPoint } = this;
    return new Float64Array(3 * siteOfPoint.length).map(
      (_, at) => ofSites[3 * siteOfPoint[Math.floor(at / 3)] + (at % 3)],
    );
  }

  private gather(ofPoints: Float64Array): Float64Array {
    const sums = new Float64Array(this.normals.length);
    ofPoints.forEach((value, at) => (sums[3 * this.siteOfPoint[Math.floor(at / 3)] + (at % 3)] += value));
    return sums;
  }
}
