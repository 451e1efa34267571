// Spheres pass in and out as x, y, z and radius, so that the kernels keep nothing of them between calls.
import type { Mesh, Vector3 } from '../core/geometry.js';
import type { Matrix3 } from './descriptors.js';
import type { Kernel, Pointer } from './kernel.js';

type Descend = (
  field: Pointer,
  directions: Pointer,
  balls: Pointer,
  ...rest: [leastRadius: number, turn: number, steps: number, from: number, to: number]
) => void;

interface ClumpExports {
  createBoxTree(positions: Pointer, triangles: Pointer): Pointer;
  createDirections(): Pointer;
  createDepthField(tree: Pointer, cell: number): Pointer;
  createLines(tree: Pointer, x: number, y: number, z: number, cell: number): Pointer;
  surveyBalls(lines: Pointer, balls: Pointer, moments: Pointer): Pointer;
  seedBalls(
    field: Pointer,
    lines: Pointer,
    balls: Pointer,
    ...rest: [leastRadius: number, isInside: boolean, turn: number, wanted: number]
  ): Pointer;
  descendBalls: Descend;
  inscribeBalls: Descend;
  joinBalls(balls: Pointer): void;
  scatterBalls(lines: Pointer, count: number, radius: number): Pointer;
  jamBalls(field: Pointer, balls: Pointer, depths: Pointer, leastRadius: number, pressure: number, steps: number): void;
  findNearPairs(balls: Pointer, share: number): Pointer;
  touchBalls(
    balls: Pointer,
    rooms: Pointer,
    bonds: Pointer,
    tensions: Pointer,
    ...rest: [leastRadius: number, gap: number, sweeps: number]
  ): number;
  measureDepths(tree: Pointer, balls: Pointer): Pointer;
  findFurthestOut(tree: Pointer, directions: Pointer, balls: Pointer, spacing: number): Pointer;
  findFurthestShort(positions: Pointer, triangles: Pointer, balls: Pointer, tolerance: number): Pointer;
}

export interface SphereLimits {
  leastRadius: number;
  isInside: boolean;
}

/** Volumes of a solid and of the union of some spheres. */
export interface Survey {
  solid: number;
  union: number;
  shared: number;
  /** For each sphere, how much of the solid it alone covers. */
  own: Float64Array;
}

/** Steps whose pace runs evenly between two values, where 1 is brisk. */
export interface Descent {
  steps: number;
  from: number;
  to: number;
}

export interface Furthest {
  at: Vector3;
  distance: number;
}

const MOMENT_SUMS = 12;

const furthestOf = ([x, y, z, distance]: Float64Array): Furthest => ({ at: [x, y, z], distance });

/** A closed mesh of unit volume, to which spheres are fitted. It lasts as long as the caller's scope. */
export class SphereFitter {
  private readonly calls: ClumpExports;
  private readonly tree: Pointer;
  private readonly directions: Pointer;
  private readonly field: Pointer;
  /** How far the sequence of samples has got. */
  private turn = 0;

  /** `cell` is that of the grid of depths. */
  constructor(
    private readonly kernel: Kernel,
    { positions, triangles }: Mesh,
    cell: number,
  ) {
    this.calls = kernel.exports<ClumpExports>();
    this.tree = this.calls.createBoxTree(kernel.floats(positions), kernel.ints(triangles));
    this.directions = this.calls.createDirections();
    this.field = this.calls.createDepthField(this.tree, cell);
  }

  /** The solid on parallel lines that are `cell` apart. They do not run along x. */
  lines(direction: Vector3, cell: number): Pointer {
    return this.calls.createLines(this.tree, ...direction, cell);
  }

  survey(lines: Pointer, spheres: Float64Array): Survey {
    return this.kernel.scoped(() => this.surveyInto(lines, spheres, this.kernel.floats(0)));
  }

  /** With the union's centre, and its mean of (x − centre)(x − centre)ᵀ. */
  surveyMoments(lines: Pointer, spheres: Float64Array): Survey & { centre: Vector3; covariance: Matrix3 } {
    return this.kernel.scoped(() => {
      const sums = this.kernel.floats(MOMENT_SUMS);
      const survey = this.surveyInto(lines, spheres, sums);
      const [x, y, z, ...squares] = this.kernel.readFloats(sums).map((sum) => sum / survey.union);
      const centre: Vector3 = [x, y, z];
      const covariance = centre.map((own, row) => centre.map((other, i) => squares[3 * row + i] - own * other));
      return { ...survey, centre, covariance: covariance as Matrix3 };
    });
  }

  /** At most `wanted` more spheres, where these miss the most. */
  seed(lines: Pointer, spheres: Float64Array, { leastRadius, isInside }: SphereLimits, wanted: number): Float64Array {
    return this.found(spheres, (balls) =>
      this.calls.seedBalls(this.field, lines, balls, leastRadius, isInside, this.turn++, wanted),
    );
  }

  descend(spheres: Float64Array, { leastRadius, isInside }: SphereLimits, { steps, from, to }: Descent): Float64Array {
    const turn = (this.turn += steps + 1);
    const move = isInside ? this.calls.inscribeBalls : this.calls.descendBalls;
    return this.changed(spheres, (balls) =>
      move(this.field, this.directions, balls, leastRadius, turn, steps, from, to),
    );
  }

  /** The spheres, moved so that they overlap as one body. */
  join(spheres: Float64Array): Float64Array {
    return this.changed(spheres, this.calls.joinBalls);
  }

  scatter(lines: Pointer, count: number, radius: number): Float64Array {
    return this.kernel.scoped(() => this.kernel.readFloats(this.calls.scatterBalls(lines, count, radius)));
  }

  /** Lets the spheres swell against each other and the wall, which is `depths` away. `pressure` is an overlap times a radius. */
  jam(spheres: Float64Array, depths: Float64Array, leastRadius: number, pressure: number, steps: number): Float64Array {
    return this.changed(spheres, (balls) =>
      this.calls.jamBalls(this.field, balls, this.kernel.floats(depths), leastRadius, pressure, steps),
    );
  }

  /** Of spheres of like size that hardly overlap, the pairs whose gap is under `share` of their two radii. */
  nearPairs(spheres: Float64Array, share: number): Uint32Array {
    const { kernel, calls } = this;
    return kernel.scoped(() => kernel.readIndices(calls.findNearPairs(kernel.floats(spheres), share)));
  }

  /** See `touchBalls` in assembly/clumps/touching.ts. */
  touch(
    { spheres, rooms, bonds }: { spheres: Float64Array; rooms: Float64Array; bonds: number[] },
    { leastRadius, gap, sweeps }: { leastRadius: number; gap: number; sweeps: number },
  ): { spheres: Float64Array; tensions: Float64Array; worst: number } {
    const { kernel, calls } = this;
    return kernel.scoped(() => {
      const [balls, tensions] = [kernel.floats(spheres), kernel.floats(bonds.length / 2)];
      const worst = calls.touchBalls(
        balls,
        kernel.floats(rooms),
        kernel.ints(bonds),
        tensions,
        leastRadius,
        gap,
        sweeps,
      );
      return { spheres: kernel.readFloats(balls), tensions: kernel.readFloats(tensions), worst };
    });
  }

  /** Each centre's exact distance from the mesh, negative outside. */
  depths(spheres: Float64Array): Float64Array {
    return this.found(spheres, (balls) => this.calls.measureDepths(this.tree, balls));
  }

  /** Where the spheres stand furthest out of the solid, among points about `spacing` apart. */
  furthestOut(spheres: Float64Array, spacing: number): Furthest {
    return furthestOf(
      this.found(spheres, (balls) => this.calls.findFurthestOut(this.tree, this.directions, balls, spacing)),
    );
  }

  /** Where they fall furthest short of a mesh, or of points without triangles. */
  furthestShort(spheres: Float64Array, { positions, triangles }: Mesh, tolerance: number): Furthest {
    const { kernel, calls } = this;
    return furthestOf(
      this.found(spheres, (balls) =>
        calls.findFurthestShort(kernel.floats(positions), kernel.ints(triangles), balls, tolerance),
      ),
    );
  }

  private surveyInto(lines: Pointer, spheres: Float64Array, moments: Pointer): Survey {
    const figures = this.found(spheres, (balls) => this.calls.surveyBalls(lines, balls, moments));
    return { solid: figures[0], union: figures[1], shared: figures[2], own: figures.subarray(3) };
  }

  private found(spheres: Float64Array, find: (balls: Pointer) => Pointer): Float64Array {
    return this.kernel.scoped(() => this.kernel.readFloats(find(this.kernel.floats(spheres))));
  }

  private changed(spheres: Float64Array, change: (balls: Pointer) => void): Float64Array {
    return this.found(spheres, (balls) => {
      change(balls);
      return balls;
    });
  }
}
