// How well the surface of a cloud's field accounts for its points.
import type { Mesh } from '../../core/geometry.js';
import { MeshProbe } from '../../kernel/geometry.js';
import type { Kernel } from '../../kernel/kernel.js';
import { findNearestPoints, measureCloudAreas } from '../../kernel/point-sets.js';
import { minus, norm, pointAt } from '../../mesh/vectors.js';
import { percent } from '../../mesh/wording.js';
import { mapMesh } from './affine.js';
import { totalOf, vertexAreas } from '../../mesh/areas.js';
import type { CloudLevel } from './cloud-level.js';
import { enclosesNothing, LEAST_POINTS } from './cloud-points.js';

/** The surface spans an opening where no point is within this many spacings, nor within this share of the length. */
const GAP = { spacings: 2, length: 0.05 };
/** A hemisphere's opening is a third of its surface; a patch needs half. */
const MOST_SPANNED = 0.38;
/** A point strays if it lies this many spacings, and over a cell, off the surface. */
const STRAY = 0.5;
const MOST_STRAYS = 0.15;
/**
 * A quarter of a surface's points stand for the same area as all; of points that fill a region, for 1.6 times less.
 * So do those of a thin wall, but few of them stray.
 */
const FILLING = { areaRatio: 1.3, strays: 0.05 };

/** The share of the surface's true area that has no point near it. `surface` is in the grid's coordinates. */
export function spannedShare(
  kernel: Kernel,
  { sites, areas, lattice }: CloudLevel,
  surface: Mesh,
  length: number,
): number {
  const nearest = findNearestPoints(kernel, sites, surface.positions);
  const least = (GAP.length * length) / Math.max(...lattice.cell);
  const isSpan = (vertex: number) =>
    norm(minus(pointAt(surface.positions, vertex), pointAt(sites, nearest[vertex]))) >
    Math.max(least, GAP.spacings * Math.sqrt(areas[nearest[vertex]]));
  const weights = vertexAreas(mapMesh(lattice.fromGrid, surface));
  return totalOf(weights, isSpan) / totalOf(weights);
}

/** The share of the points, by the area that they stand for, that lie off the field's surface. */
export function strayShare(kernel: Kernel, { field, sites, areas }: CloudLevel): number {
  const surface = field.surface().mesh;
  if (surface.triangles.length === 0) return 1;
  const { distances } = MeshProbe.with(kernel, surface, (probe) => probe.closestPoints(sites));
  return totalOf(areas, (site) => distances[site] > Math.max(1, STRAY * Math.sqrt(areas[site]))) / totalOf(areas);
}

/** @throws RemeshError `unsupported-input` unless the points, of which `strays` lie off the surface, enclose a solid. */
export function checkEnclosure(kernel: Kernel, level: CloudLevel, strays: number, length: number): void {
  const surface = level.field.surface().mesh;
  const spanned = surface.triangles.length > 0 ? spannedShare(kernel, level, surface, length) : 1;
  if (spanned > MOST_SPANNED) {
    throw enclosesNothing(
      `it is an open patch, and ${percent(spanned)} of a closed surface through it would have no points`,
      'Scan the other side too, or triangulate the patch and pass that mesh.',
    );
  }
  if (strays > MOST_STRAYS || (strays > FILLING.strays && fillsRegion(kernel, level))) {
    throw enclosesNothing(
      `${percent(strays)} of its points lie off the surface that fits it best, so they fill a region or are too sparse for its shape`,
      'Pass a denser sample of the surface alone, with normals if there are any.',
    );
  }
}

function fillsRegion(kernel: Kernel, { sites, areas }: CloudLevel): boolean {
  if (areas.length < 4 * LEAST_POINTS) return false;
  const quarter = sites.filter((_, at) => Math.floor(at / 3) % 4 === 0);
  return totalOf(areas) > FILLING.areaRatio * totalOf(measureCloudAreas(kernel, quarter));
}
