// A planar body is passed to these kernels as a low wall round it, whose middle is in z = 0.
import { RemeshError } from '../core/errors.js';
import type { Mesh, Vector3 } from '../core/geometry.js';
import type { Kernel, Pointer } from './kernel.js';

interface LaboratoryExports {
  findConvexHull(positions: Pointer): Pointer;
  measureSignedVolume(positions: Pointer, triangles: Pointer): number;
  measureSieveSize(positions: Pointer, hull: Pointer): number;
  findLongestChord(positions: Pointer, hull: Pointer, isPlanar: boolean): Pointer;
  measureLeastWidth(positions: Pointer, hull: Pointer, isPlanar: boolean): number;
  findLongestChordAcross(positions: Pointer, triangles: Pointer, low: number, high: number): Pointer;
  createBoxTree(positions: Pointer, triangles: Pointer): Pointer;
  measureLongestUpright(tree: Pointer, box: Pointer): number;
  findInscribedBall(tree: Pointer, box: Pointer, isPlanar: boolean): Pointer;
  findEnclosingBall(positions: Pointer): Pointer;
  findCornerRadii(positions: Pointer, triangles: Pointer, scale: number, most: number, isPlanar: boolean): Pointer;
}

/** A sphere, or a circle in z = 0. */
export interface Ball {
  centre: Vector3;
  diameter: number;
}

/** A tetrahedron has the fewest. */
const LEAST_HULL_FACES = 4;

const vectorOf = ([x, y, z]: Float64Array): Vector3 => [x, y, z];
const ballOf = (values: Float64Array): Ball => ({ centre: vectorOf(values), diameter: 2 * values[3] });

/** The convex hull of some points, which was found once, to be measured in several ways. */
export class HullProbe {
  private readonly calls: LaboratoryExports;
  private readonly positions: Pointer;
  private readonly hull: Pointer;

  private constructor(
    private readonly kernel: Kernel,
    positions: Float64Array,
  ) {
    this.calls = kernel.exports<LaboratoryExports>();
    this.positions = kernel.floats(positions);
    this.hull = positions.length < 3 * LEAST_HULL_FACES ? kernel.ints(0) : this.calls.findConvexHull(this.positions);
    if (kernel.readInts(this.hull).length < 3 * LEAST_HULL_FACES)
      throw new RemeshError('unsupported-input', 'The particle is flat: it has no volume.', 'Give a closed body.');
  }

  /** @throws RemeshError `unsupported-input`, if the points lie in one plane. */
  static with<Result>(kernel: Kernel, positions: Float64Array, work: (probe: HullProbe) => Result): Result {
    return kernel.scoped(() => work(new HullProbe(kernel, positions)));
  }

  volume(): number {
    return this.calls.measureSignedVolume(this.positions, this.hull);
  }

  sieveSize(): number {
    return this.kernel.scoped(() => this.calls.measureSieveSize(this.positions, this.hull));
  }

  /** The step between the two points that are farthest apart. */
  longestChord(isPlanar: boolean): Vector3 {
    const { kernel, calls, positions, hull } = this;
    return kernel.scoped(() => vectorOf(kernel.readFloats(calls.findLongestChord(positions, hull, isPlanar))));
  }

  /** The least gap of two parallel jaws. */
  leastWidth(isPlanar: boolean): number {
    return this.kernel.scoped(() => this.calls.measureLeastWidth(this.positions, this.hull, isPlanar));
  }
}

/** A mesh that faces outward, with the box round it. */
export interface BoxedMesh extends Mesh {
  low: Vector3;
  high: Vector3;
}

/** The longest step between two points of a closed mesh that have the same x. */
export function longestChordAcross(kernel: Kernel, { positions, triangles, low, high }: BoxedMesh): Vector3 {
  const { findLongestChordAcross } = kernel.exports<LaboratoryExports>();
  return kernel.scoped(() => {
    const chord = findLongestChordAcross(kernel.floats(positions), kernel.ints(triangles), low[0], high[0]);
    return vectorOf(kernel.readFloats(chord));
  });
}

/** A body that was made searchable once, to be measured in several ways. It lasts as long as the caller's scope. */
export class BodyProbe {
  private readonly calls: LaboratoryExports;
  private readonly tree: Pointer;
  private readonly box: Pointer;

  constructor(
    private readonly kernel: Kernel,
    { positions, triangles, low, high }: BoxedMesh,
    private readonly isPlanar: boolean,
  ) {
    this.calls = kernel.exports<LaboratoryExports>();
    this.tree = this.calls.createBoxTree(kernel.floats(positions), kernel.ints(triangles));
    this.box = kernel.floats([...low, ...high]);
  }

  /** The greatest distance between two points that have the same x and y. */
  longestUpright(): number {
    return this.calls.measureLongestUpright(this.tree, this.box);
  }

  inscribedBall(): Ball {
    return ballOf(this.kernel.readFloats(this.calls.findInscribedBall(this.tree, this.box, this.isPlanar)));
  }
}

/** The radii of the corners that are sharper than `mostRadius`, with curvature averaged within `scale`. */
export function cornerRadii(
  kernel: Kernel,
  { positions, triangles }: Mesh,
  { scale, mostRadius, isPlanar }: { scale: number; mostRadius: number; isPlanar: boolean },
): Float64Array {
  const { findCornerRadii } = kernel.exports<LaboratoryExports>();
  return kernel.scoped(() =>
    kernel.readFloats(findCornerRadii(kernel.floats(positions), kernel.ints(triangles), scale, mostRadius, isPlanar)),
  );
}

export function enclosingBall(kernel: Kernel, positions: Float64Array): Ball {
  const { findEnclosingBall } = kernel.exports<LaboratoryExports>();
  return kernel.scoped(() => ballOf(kernel.readFloats(findEnclosingBall(kernel.floats(positions)))));
}
