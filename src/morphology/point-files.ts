import type { FileBytes } from '../core/geometry.js';
import { writeCsv } from '../formats/tables/csv.js';
import { checkFormat } from '../formats/basics/refusals.js';
import { TextWriter } from '../formats/basics/text.js';
import { writeVtu } from '../formats/meshes/vtu.js';
import type { SurfacePoints } from './points.js';

export const POINT_FORMATS = ['csv', 'ply', 'vtu'] as const;
export type PointFormat = (typeof POINT_FORMATS)[number];

const COLUMNS = ['x', 'y', 'z', 'nx', 'ny', 'nz', 'k1', 'k2', 'weight'];

function* rowsOf({ positions, normals, curvatures, weights }: SurfacePoints, header?: string[]) {
  if (header) yield header;
  for (const [i, weight] of weights.entries()) {
    const [position, normal] = [positions, normals].map((vectors) => vectors.subarray(3 * i, 3 * i + 3));
    yield [...position, ...normal, curvatures[2 * i], curvatures[2 * i + 1], weight];
  }
}

function writePointPly(points: SurfacePoints): FileBytes {
  const text = new TextWriter();
  text.line(`ply\nformat ascii 1.0\ncomment harmonic-remesh\nelement vertex ${points.weights.length}`);
  for (const column of COLUMNS) text.line(`property double ${column}`);
  text.line('end_header');
  for (const row of rowsOf(points)) text.line(row.join(' '));
  return text.finish();
}

function writePointVtu({ positions, normals, curvatures, weights }: SurfacePoints): FileBytes {
  const [k1, k2] = [0, 1].map((which) => curvatures.filter((_, i) => i % 2 === which));
  const cells = [{ type: 'vertex' as const, nodes: Uint32Array.from(weights.keys()) }];
  return writeVtu({ positions, cells, pointData: { normal: normals, k1, k2, weight: weights } });
}

/** The points as the bytes of a file, in double precision. */
export function writePoints(points: SurfacePoints, format: PointFormat): FileBytes {
  checkFormat(format, POINT_FORMATS);
  if (format === 'csv') return writeCsv(rowsOf(points, COLUMNS));
  return format === 'ply' ? writePointPly(points) : writePointVtu(points);
}
