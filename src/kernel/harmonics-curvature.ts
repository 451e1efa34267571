import type { Vector3 } from '../core/geometry.js';
import type { Kernel, Pointer } from './kernel.js';

interface CurvatureExports {
  probeGrid(grid: Pointer, directions: Pointer, probes: Pointer): void;
  createSizingLattice(grid: Pointer, geometry: Pointer): Pointer;
  sizingLatticeProbes(lattice: Pointer): Pointer;
  curvatureDensities(lattice: Pointer, radius: number, leastCurvature: number): Pointer;
  setGridDensities(lattice: Pointer, densities: Pointer, faces: number, slope: number): void;
}

/** A point of a series' surface. The curvatures are the principal ones, the larger first, positive where it is convex. */
export interface SurfacePoint {
  position: Vector3;
  normal: Vector3;
  curvatures: [number, number];
}

/** The kernel's numbers for each point. */
const PROBE = 9;

export function* unpackProbes(probes: Float64Array): Generator<SurfacePoint> {
  for (let at = 0; at < probes.length; at += PROBE) {
    yield {
      position: [probes[at], probes[at + 1], probes[at + 2]],
      normal: [probes[at + 3], probes[at + 4], probes[at + 5]],
      curvatures: [probes[at + 6], probes[at + 7]],
    };
  }
}

/** The surface point of each unit vector. The curvatures' error falls as the square of the grid's oversampling. */
export function probeGrid(kernel: Kernel, grid: Pointer, directions: Float64Array): Iterable<SurfacePoint> {
  return kernel.scoped(() => {
    const probes = kernel.floats((PROBE * directions.length) / 3);
    kernel.exports<CurvatureExports>().probeGrid(grid, kernel.floats(directions), probes);
    return unpackProbes(kernel.readFloats(probes));
  });
}

export interface Grading {
  faces: number;
  /** The most that the edge length may grow for each unit of distance. */
  slope: number;
  /** A positive density for each point, or how to derive one from curvature: see the kernel's `curvatureDensities`. */
  density: ((point: SurfacePoint) => number) | { radius: number; leastCurvature: number };
}

/** Fills the density of `grid` from the points of `geometry`, a grid of the same surface. */
export function gradeGrid(kernel: Kernel, grid: Pointer, geometry: Pointer, { faces, slope, density }: Grading): void {
  const exports = kernel.exports<CurvatureExports>();
  kernel.scoped(() => {
    const lattice = exports.createSizingLattice(grid, geometry);
    let densities: Pointer;
    if (typeof density === 'function') {
      const values: number[] = [];
      for (const point of unpackProbes(kernel.readFloats(exports.sizingLatticeProbes(lattice))))
        values.push(density(point));
      densities = kernel.floats(values);
    } else {
      densities = exports.curvatureDensities(lattice, density.radius, density.leastCurvature);
    }
    exports.setGridDensities(lattice, densities, faces, slope);
  });
}
