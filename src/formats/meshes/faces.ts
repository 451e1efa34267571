import { weighed } from '../../core/repairs.js';
import type { Source } from '../../core/source.js';
import { counted, percent } from '../../mesh/wording.js';
import { GrowingList } from '../basics/bytes.js';
import { checkLimit } from '../basics/limits.js';
import { empty } from '../basics/refusals.js';

/** The faces of a file, as triangles. A polygon is held as a fan until its vertices are known. */
export class FaceList {
  private readonly triangles: GrowingList<Uint32Array>;
  /** For each face of more than three corners: its first triangle and its number of corners. */
  private readonly polygons = new GrowingList(Uint32Array);

  constructor(expected = 1024) {
    this.triangles = new GrowingList(Uint32Array, 3 * expected);
  }

  get count(): number {
    return this.triangles.length / 3;
  }

  addTriangle(a: number, b: number, c: number): void {
    this.triangles.push(a);
    this.triangles.push(b);
    this.triangles.push(c);
  }

  /** Adds a face. One of fewer than three corners becomes a collapsed triangle, which repair drops and reports. */
  add(corners: number[]): void {
    if (corners.length > 3) {
      checkLimit('corners', corners.length);
      this.polygons.push(this.count);
      this.polygons.push(corners.length);
    }
    if (corners.length === 1 || corners.length === 2) this.addTriangle(corners[0], corners[0], corners.at(-1) ?? 0);
    for (let i = 2; i < corners.length; i++) this.addTriangle(corners[0], corners[i - 1], corners[i]);
    checkLimit('faces', this.count);
  }

  /** The mesh over `positions`, or a cloud if there is no face. All indices must be in range. */
  async toSource(positions: Float64Array, normals?: Float64Array): Promise<Source> {
    if (positions.length === 0) throw empty('vertices and no faces');
    if (this.count === 0) return toCloudSource(positions, normals);
    let triangles: Uint32Array = this.triangles.finish();
    if (this.polygons.length > 0) {
      const { recutConcaveFans } = await import('./polygons.js');
      triangles = recutConcaveFans({ positions, triangles }, this.polygons.finish());
    }
    return { kind: 'mesh', mesh: { positions, triangles } };
  }
}

/** Depth cameras write a point of NaN where they saw nothing. Exporters write zeros or NaN where they have no normals. */
export function toCloudSource(all: Float64Array, given?: Float64Array): Source {
  const isSeen = (_: number, at: number) =>
    Number.isFinite(0 * all[at - (at % 3)] * all[at - (at % 3) + 1] * all[at - (at % 3) + 2]);
  const positions = all.every(Number.isFinite) ? all : all.filter(isSeen);
  if (positions.length === 0) throw empty('point with finite coordinates');
  const normals = given?.length === all.length ? (positions === all ? given : given.filter(isSeen)) : undefined;
  const usable = normals?.every(Number.isFinite) && normals.some(Boolean);
  const cloud = usable ? { positions, normals } : { positions };
  if (positions === all) return { kind: 'cloud', cloud };
  const [missing, share] = [(all.length - positions.length) / 3, 1 - positions.length / all.length];
  const message = `Dropped ${counted(missing, 'point')} without finite coordinates, ${percent(share)} of all.`;
  return { kind: 'cloud', cloud, repairs: weighed('missing-points', missing, share, message) };
}

/** Whether the first three numbers have length 1, to the two decimals that some exporters keep of a normal. */
export const isUnitVector = (v: ArrayLike<number>): boolean =>
  Math.abs(v[0] * v[0] + v[1] * v[1] + v[2] * v[2] - 1) < 0.03;
