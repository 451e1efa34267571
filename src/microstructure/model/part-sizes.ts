// How finely each particle of a model is remeshed, where the options leave that open.
import type { Outline, Volume } from '../../core/geometry.js';
import { DEFAULTS, type RemeshOptions } from '../../core/options.js';
import { isPlanar, isShape, type Shape } from '../../core/shape.js';
import type { Particle } from '../../core/source.js';
import { perimeter } from '../../mesh/polygon.js';
import { edgeLengthOf } from '../../mesh/quality.js';
import { type Box, diagonalOf } from '../../mesh/vectors.js';
import { determinantOf, IDENTITY } from '../../prepare/volumetric/affine.js';
import { segmentCounts } from '../../remesh/segment-counts.js';
import { FACES_IN_BULK, type ModelOptions } from './options.js';

/** A grain's area over the square of its volume's cube root: a little more than a ball's 4.84. */
const AREA_OF_GRAIN = 5.5;

/** A winding outline gets more segments than the default, so that none is longer than this part of the box's diagonal. */
const SEGMENTS_IN_DIAGONAL = 40;

export const isSized = ({ faces, refinements, edgeLength, tolerance }: ModelOptions) =>
  (faces ?? refinements ?? edgeLength ?? tolerance) !== undefined;

/** The grain that the median of all volume belongs to. */
export function medianByVolume<Grain extends { volume: number }>(grains: Grain[]): Grain {
  let left = grains.reduce((sum, { volume }) => sum + volume, 0) / 2;
  return grains.toSorted((a, b) => a.volume - b.volume).filter(({ volume }) => (left -= volume) <= 0)[0];
}

/**
 * The one edge length of all particles, if they have one. The grains of a volume differ widely in size, so by default
 * they share that of the grain which the median voxel belongs to. No edge is shorter than a voxel.
 */
export function commonEdge(parts: Particle[], options: ModelOptions): number | undefined {
  if (isSized(options) || parts.length < 2 || !parts.every(({ input }) => 'voxels' in input)) return options.edgeLength;
  const grains = parts.map(({ input }) => {
    const { voxels, transform = IDENTITY } = input as Volume;
    const cell = Math.abs(determinantOf(transform));
    let count = 0;
    for (let at = 0; at < voxels.length; at++) count += voxels[at];
    return { cell, volume: count * cell };
  });
  const { cell, volume } = medianByVolume(grains);
  return Math.max(Math.cbrt(cell), edgeLengthOf(AREA_OF_GRAIN * Math.cbrt(volume) ** 2, FACES_IN_BULK));
}

/** Each part's own options: its size, and that a scan with holes is to be closed. */
export function sizesOf(parts: Particle[], options: ModelOptions, edgeLength?: number, box?: Box): RemeshOptions[] {
  if (isPlanar(parts[0].input)) {
    const outlines = parts.map(({ input }) => input as Outline | Shape);
    if (isSized(options)) return parts.map(() => ({}));
    const longest = outlines.reduce(
      (most, outline) => Math.max(most, isShape(outline) ? 0 : perimeter(outline.points)),
      0,
    );
    const enough = Math.max(
      DEFAULTS.segments,
      box ? Math.round((SEGMENTS_IN_DIAGONAL * longest) / diagonalOf(box)) : 0,
    );
    return segmentCounts(outlines, options.maxSegments ?? enough).map((segments) => ({ segments }));
  }
  return parts.map(({ input }) => ({
    ...(!isSized(options) && (edgeLength ? { edgeLength } : { faces: FACES_IN_BULK })),
    ...('triangles' in input && { surface: 'closed' }),
  }));
}
