import { RemeshError } from '../core/errors.js';
import type { Kernel, Pointer } from './kernel.js';

interface LaboratoryExports {
  findConvexHull(positions: Pointer): Pointer;
  measureSieveSize(positions: Pointer, hull: Pointer): number;
}

/** A tetrahedron has the fewest. */
const LEAST_HULL_FACES = 4;

/** The convex hull of some points, which was found once, to be measured in several ways. */
export class HullProbe {
  private readonly calls: LaboratoryExports;
  private readonly positions: Pointer;
  private readonly hull: Pointer;

  private constructor(kernel: Kernel, positions: Float64Array) {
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

  sieveSize(): number {
    return this.calls.measureSieveSize(this.positions, this.hull);
  }
}
