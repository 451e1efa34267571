// The part of an image or a volume that a model shows, and the particles' voxels for it.
import type { Vector3, Volume } from '../../core/geometry.js';
import { refuse } from '../../core/option-rules.js';
import type { SourceGrid } from '../../core/source.js';
import { areaVector, boundsOf, type Box, dot, minus, norm, plus } from '../../mesh/vectors.js';
import {
  type Affine,
  columnOf,
  determinantOf,
  IDENTITY,
  mapPoints,
  rescaled,
} from '../../prepare/volumetric/affine.js';
import type { Grid } from '../../prepare/grains/grid.js';
import { countLabels } from '../../prepare/segmentation/census.js';
import { LEAST_VOXELS } from '../../prepare/volumetric/volume-rules.js';
import { cropPiece } from '../../prepare/volumetric/crop-piece.js';
import { VoxelPieces } from '../../prepare/volumetric/voxel-pieces.js';

/** Headers hold directions and places in single precision. Smaller shares of a voxel are that rounding. */
const ROUNDING = 1e-4;
/** In voxels: a particle goes on this far past the box, so that smoothing rounds off only what is then cut away. */
const OVERHANG = { least: 3, most: 8, inEdges: 1.2 };

const AXES = [0, 1, 2];

/** Undoes a transform, by Cramer's rule. */
function indexOf(transform: Affine, point: Vector3): Vector3 {
  const offset = minus(point, columnOf(transform, 3));
  const across = (axis: number) =>
    areaVector([0, 0, 0], columnOf(transform, (axis + 1) % 3), columnOf(transform, (axis + 2) % 3));
  return AXES.map((axis) => (2 * dot(offset, across(axis))) / determinantOf(transform)) as Vector3;
}

/** The pieces of a mask that can be meshed, the largest first, each with its low corner if the mask's is at `low`. */
function piecesOf(mask: Grid, low: Vector3): { own: Grid; corner: Vector3 }[] {
  const pieces = new VoxelPieces(mask, 0).merge(true).filter(({ count }) => count >= LEAST_VOXELS);
  return pieces
    .sort((a, b) => b.count - a.count)
    .map((piece) => ({ own: cropPiece(mask, piece, true), corner: plus(low, piece.low) }));
}

/** A grid in coordinates along its own axes, and the box that it fills. */
export class GridFrame {
  /** The file's axes are oblique, so the coordinates here are not the file's. */
  readonly isTurned: boolean;
  readonly box: Box;
  readonly cellMeasure: number;
  private readonly transform: Affine;

  constructor(
    private readonly grid: SourceGrid,
    private readonly dimension: number,
  ) {
    const { size, transform } = grid;
    const sides = AXES.map((axis) => norm(columnOf(transform, axis)));
    const snapped = transform.map((entry, at) =>
      at % 4 < 3 && Math.abs(entry) < ROUNDING * sides[at % 4] ? 0 : entry,
    );
    this.isTurned = snapped.filter((entry, at) => at % 4 < 3 && entry !== 0).length > 3;
    // The last side keeps the volume of a sheared voxel, and the handedness.
    const own = [sides[0], sides[1], determinantOf(transform) / sides[0] / sides[1]] as Vector3;
    this.transform = this.isTurned
      ? rescaled(rescaled(IDENTITY, own, [0, 0, 0]), [1, 1, 1], [0.5, 0.5, own[2] < 0 ? 0.5 - size[2] : 0.5])
      : snapped;
    this.cellMeasure = Math.abs(determinantOf(this.transform));
    this.box = boundsOf(
      mapPoints(this.transform, Float64Array.of(-0.5, -0.5, -0.5, ...size.map((count) => count - 0.5))),
    );
    // An image's outlines are placed by these very products.
    if (dimension === 2) this.box = { low: [0, 0, 0], high: [size[0] * sides[0], size[1] * sides[1], 0] };
  }

  /** A box in cells. @throws RemeshError `invalid-option` if it is not within the grid. */
  windowOf({ low, high }: Box): Box {
    const corners = [low, high].flatMap((corner) => indexOf(this.transform, corner).map((index) => index + 0.5));
    const window = boundsOf(
      corners.map((level) => (Math.abs(level - Math.round(level)) < ROUNDING ? Math.round(level) : level)),
    );
    if (this.dimension === 2) [window.low[2], window.high[2]] = [0, 1];
    if (this.grid.size.every((count, axis) => window.low[axis] >= 0 && window.high[axis] <= count)) return window;
    const [from, to] = [this.box.low, this.box.high].map((corner) =>
      corner.slice(0, this.dimension).map((value) => Number(value.toPrecision(7))),
    );
    return refuse(
      `The box reaches beyond the ${this.dimension === 2 ? 'image' : 'volume'}.`,
      `Keep it within ${[...from, ...to].join(',')}.`,
    );
  }

  /**
   * The pieces of a particle's voxels that reach into a window, each with the volume that it has there. They end a
   * little beyond the window, and past the border of the grid they go on as they meet it.
   */
  piecesIn(
    { size, voxels, transform = IDENTITY }: Volume,
    window: Box,
    edge: number,
  ): { input: Volume; measure: number }[] {
    const first = indexOf(this.grid.transform, columnOf(transform, 3)).map(Math.round);
    const overhang = (axis: number) =>
      Math.min(
        OVERHANG.most,
        Math.max(OVERHANG.least, Math.ceil((OVERHANG.inEdges * edge) / norm(columnOf(transform, axis)))),
      );
    const [low, high] = [0, 1].map((end) =>
      AXES.map((axis) => {
        const own = first[axis] + end * size[axis];
        const limit = end
          ? Math.ceil(window.high[axis]) + overhang(axis)
          : Math.floor(window.low[axis]) - overhang(axis);
        return own === end * this.grid.size[axis] ? limit : (end ? Math.min : Math.max)(own, limit);
      }),
    ) as Vector3[];
    const extents = minus(high, low);
    if (extents.some((extent) => extent <= 0)) return [];
    const [xs, ys, zs] = AXES.map((axis) =>
      Array.from({ length: extents[axis] }, (_, at) =>
        Math.min(size[axis] - 1, Math.max(0, low[axis] + at - first[axis])),
      ),
    );
    const values = new Uint8Array(xs.length * ys.length * zs.length);
    let at = 0;
    for (const k of zs) for (const j of ys) for (const i of xs) values[at++] = voxels[i + size[0] * (j + size[1] * k)];

    const mask = { size: extents, values, spacing: [1, 1, 1] as Vector3 };
    const isWhole = AXES.every((axis) => low[axis] <= first[axis] && high[axis] >= first[axis] + size[axis]);
    return (isWhole ? [{ own: mask, corner: low }] : piecesOf(mask, low)).flatMap(({ own, corner }) => {
      const cells =
        countLabels(own, [1], { low: minus(window.low, corner), high: minus(window.high, corner) }).get(1) ?? 0;
      const input = { size: own.size, voxels: own.values, transform: rescaled(this.transform, [1, 1, 1], corner) };
      return cells > 0 ? { input, measure: cells * this.cellMeasure } : [];
    });
  }
}
