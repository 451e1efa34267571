import type { Mesh, Vector3 } from '../core/geometry.js';
import type { Kernel, Pointer } from './kernel.js';

interface LevelSetExports {
  createSearchableMesh(positions: Pointer, triangles: Pointer): Pointer;
  sampleDistanceLayer(mesh: Pointer, ...startStepAndCounts: number[]): Pointer;
  spreadNodes(mesh: Pointer, count: number): Pointer;
}

/** Samples a closed mesh. It lasts as long as the scope that it was made in. */
export class SurfaceSampler {
  private readonly calls: LevelSetExports;
  private readonly mesh: Pointer;

  constructor(
    private readonly kernel: Kernel,
    { positions, triangles }: Mesh,
  ) {
    this.calls = kernel.exports<LevelSetExports>();
    this.mesh = this.calls.createSearchableMesh(kernel.floats(positions), kernel.ints(triangles));
  }

  /** The signed distances in a layer across z, negative inside, with x running fastest. Its rows start outside. */
  layer(start: Vector3, step: number, across: number, rows: number): Float64Array {
    const { kernel, calls, mesh } = this;
    return kernel.scoped(() => kernel.readFloats(calls.sampleDistanceLayer(mesh, ...start, step, across, rows)));
  }

  /** x, y, z of points on the surface, evenly apart. */
  nodes(count: number): Float64Array {
    const { kernel, calls, mesh } = this;
    return kernel.scoped(() => kernel.readFloats(calls.spreadNodes(mesh, count)));
  }
}
