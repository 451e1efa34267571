import type { Command } from 'commander';
import { isOpenDomain } from '../../core/shape.js';
import { POINT_FORMATS, writePoints, type PointFormat } from '../../morphology/point-files.js';
import { POINT_COUNTS, totalCurvature } from '../../morphology/points.js';
import { BATCH_FLAGS } from '../batch/flags.js';
import { addExamples, addFlags, FIT_FLAGS, REPORT_FLAGS, SPLIT_FLAGS, valued } from '../flags.js';
import { addInputArgument, ALIGN_FLAGS } from '../inputs.js';
import { formatFlags } from '../output.js';
import { runPerShape, type PerShape, type PerShapeFlags } from '../per-shape.js';
import { percentChange, significant, whole } from '../../summary/text.js';
import { integerFrom } from '../values.js';

/** As many as a mesh of the default size has vertices, in round figures. */
const DEFAULT_COUNT = 2500;

const pointsOf = (count: number): PerShape<PointFormat> => ({
  formats: POINT_FORMATS,
  settings: { count },
  async make(shape, format, engine, degree) {
    const points = await engine.points(shape, { count, degree });
    const { weights } = points;
    const area = weights.reduce((sum, weight) => sum + weight);
    const gauss = totalCurvature(points);
    const figures = {
      points: weights.length,
      degree: points.degree,
      area,
      area_change: area / shape.source.area - 1,
      total_curvature: gauss,
      total_curvature_error: isOpenDomain(shape.domain) ? null : gauss / (4 * Math.PI) - 1,
    };
    return { content: writePoints(points, format), figures };
  },
  lines({ points, degree, area, area_change: change, total_curvature: gauss, total_curvature_error: error }) {
    const againstSphere = error === null ? '' : ` (${percentChange(Number(error))} from 4π)`;
    return [
      ['points', `${whole(Number(points))} on the series up to degree ${degree}`],
      ['sum of weights', `${significant(Number(area))} (${percentChange(Number(change))} from the input's area)`],
      ['Gauss curvature', `${significant(Number(gauss))} in all${againstSphere}`],
    ];
  },
});

export function define(command: Command): void {
  const { least, most } = POINT_COUNTS;
  addInputArgument(command)
    .summary('spread points with normals, curvatures and area weights')
    .description(
      'Spreads points evenly over each surface, as contact nodes or for integrals. Without --degree, the surface is ' +
        'smoothed to the detail whose curvature so many points can integrate.',
    )
    .requiredOption('-o, --output <path>', 'a .csv, .ply or .vtu file, or a folder for one each')
    .addOption(valued('--count <n>', 'exactly n points', integerFrom(least, most)).default(DEFAULT_COUNT))
    .action((args: string[], flags: PerShapeFlags<PointFormat> & { count: number }) =>
      runPerShape(pointsOf(flags.count), args, flags, command),
    );
  addFlags(command, formatFlags(POINT_FORMATS, 'csv'), SPLIT_FLAGS, FIT_FLAGS, ALIGN_FLAGS, BATCH_FLAGS, REPORT_FLAGS);
  addExamples(command, [
    ['A quadrature rule', 'scan.stl -o points.csv --count 10000'],
    ['Contact nodes that keep the roughness', 'scans/ -o nodes/ --count 2000 --degree 60 --format ply'],
  ]);
}
