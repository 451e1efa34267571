// What a result is compared with: the input as the user gave it, and never a step on the way.
import type { Mesh } from '../core/geometry.js';
import type { Distance, Quality } from '../core/report.js';
import { isOpenDomain, type Shape, type SurfaceDomain } from '../core/shape.js';
import { type Gap, makeSearchable, type WeightedPoints } from '../kernel/fit.js';
import { measureDiagonal } from '../kernel/geometry.js';
import { createSurfaceGrid, evaluateGrid } from '../kernel/harmonics.js';
import type { Kernel } from '../kernel/kernel.js';
import { normaliseSurface } from '../kernel/mapping.js';
import { vertexAreas } from '../mesh/areas.js';
import { edgeLengthOf, measureQuality, measureShapes } from '../mesh/quality.js';
import { pointAt } from '../mesh/vectors.js';
import type { Given, PreparedSurface } from '../prepare/surface.js';
import { mapMesh, mapPoints } from '../prepare/volumetric/affine.js';
import { type Checked, gapTo, toFrame, toInputFrame } from './attempt.js';
import { seedMesh } from './seed.js';

/** A stored shape is measured at the vertices of a mesh with twice the result's faces, within these bounds. */
const SHAPE_PROBE_FACES = { least: 8000, most: 400_000 };

/** How far a mesh is from the input. */
export interface Measured {
  distance: Distance;
  /** At each vertex, in the input's units. */
  distances: Float64Array;
}

export function toMeasured({ rms, max, at, atVertices }: Gap, frame: Shape['frame'], diagonal: number): Measured {
  const unit = frame.scale / diagonal;
  return {
    distance: { rms: rms * unit, max: max * unit, at: pointAt(toInputFrame(at, frame), 0), diagonal },
    distances: atVertices.map((value) => value * frame.scale),
  };
}

/** Points of a stored shape, in its frame, that are dense beside a mesh of `faces`. */
export function pointsOfShape(kernel: Kernel, shape: Shape<SurfaceDomain>, faces: number): Required<WeightedPoints> {
  const count = Math.min(SHAPE_PROBE_FACES.most, Math.max(SHAPE_PROBE_FACES.least, 2 * faces));
  const { directions, triangles } = seedMesh(kernel, count, { open: isOpenDomain(shape.domain) });
  const points = kernel.scoped(() => evaluateGrid(kernel, createSurfaceGrid(kernel, shape), directions));
  return { points, weights: vertexAreas({ positions: points, triangles }) };
}

/** The input as it was given. `prepared` is its surface after the first repairs, which lends the figures that it lacks. */
export class Baseline {
  readonly before: Quality;
  /** In the input's units. A result that is this near is as near as the input can tell. */
  readonly resolution: number;
  /** Clouds and voxels have no area of their own. */
  readonly hasArea: boolean;
  private readonly diagonal: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly given: Given,
    prepared: PreparedSurface,
  ) {
    const isMesh = 'mesh' in given;
    const mesh = isMesh ? given.mesh : prepared.mesh;
    const quality =
      (isMesh && given.quality) ||
      (mesh === prepared.mesh && prepared.rims === 0
        ? { ...measureShapes(kernel, mesh), volume: prepared.volume, rimLength: 0 }
        : measureQuality(kernel, mesh));
    const volume = isMesh ? quality.volume : given.volume;
    this.before = { ...quality, volume: volume || prepared.volume };
    this.resolution = isMesh ? 0 : given.resolution;
    this.hasArea = isMesh;
    this.diagonal = measureDiagonal(kernel, isMesh ? given.mesh.positions : given.points);
  }

  /** Whether a surface is all that was given. */
  isOf(surface: Mesh): boolean {
    return this.isGiven(surface) && !('quality' in this.given && this.given.quality);
  }

  private isGiven(surface: Mesh): boolean {
    return 'mesh' in this.given && this.given.mesh === surface;
  }

  /** For a mesh that the 3 × 4 matrix `back` takes to the input. */
  measureMoved({ mesh, edgeLength, frame: { origin, scale } }: Checked, back: number[]): Measured {
    const frame = { origin: pointAt(mapPoints(back, Float64Array.from(origin)), 0), scale };
    return toMeasured(this.gapOf(mapMesh(back, mesh), frame, edgeLength), frame, this.diagonal);
  }

  /** A mesh of `surface` has been measured against that, which will do unless repairs have made it another. */
  measure({ mesh, gap, edgeLength, frame }: Checked, surface: Mesh): Measured {
    return toMeasured(this.isGiven(surface) ? gap : this.gapOf(mesh, frame, edgeLength), frame, this.diagonal);
  }

  /** The largest distance of a repaired surface from the input, in its units. */
  repairGap(surface: Mesh): number {
    if (this.isGiven(surface)) return 0;
    const { frame } = normaliseSurface(this.kernel, surface);
    return frame.scale * this.gapOf(surface, frame, edgeLengthOf(1, surface.triangles.length / 3)).max;
  }

  /** In the frame, like `edgeLength`. */
  private gapOf(mesh: Mesh, frame: Shape['frame'], edgeLength: number): Gap {
    const { kernel, given } = this;
    const inFrame = ({ positions, triangles }: Mesh) => ({ positions: toFrame(positions, frame), triangles });
    return kernel.scoped(() => {
      const surface =
        'mesh' in given
          ? makeSearchable(kernel, inFrame(given.mesh))
          : { ...given, points: toFrame(given.points, frame) };
      return gapTo(kernel, inFrame(mesh), surface, edgeLength);
    });
  }
}
