// What is said of a clump, in a terminal and in a summary.
import type { ClumpResult } from '../../clumps/clump.js';
import type { ClumpReport } from '../../clumps/report.js';
import { ballMeshes } from '../../formats/clumps/ball-mesh.js';
import { joinMeshes } from '../../formats/meshes/write.js';
import { placeText } from '../../mesh/wording.js';
import type { Findings } from '../../batch/rows.js';
import type { Collection } from '../../batch/task.js';
import { repairsText, unitText } from '../report-text.js';
import { ofDiagonal, percentChange, significant, table, whole } from '../../summary/text.js';

export function clumpText(report: ClumpReport): string {
  const { spheres, bonds, radius, iou, distance, volumeError, centreError, momentErrors } = report;
  const length = (share: number) =>
    `${significant(share * distance.diagonal, 3)} (${ofDiagonal(share)} of the diagonal)`;
  const rows = [
    ['spheres', `${whole(spheres)}, with radii from ${significant(radius.min)} to ${significant(radius.max)}`],
    ...(bonds === undefined ? [] : [['bonds', whole(bonds)]]),
    ['intersection over union', iou.toFixed(3)],
    ['largest distance', `${length(distance.max)} at ${placeText(distance.at, distance.diagonal)}`],
    ['volume error', percentChange(volumeError)],
    ['centre error', length(centreError)],
    ['principal moment errors', momentErrors.map(percentChange).join(', ')],
  ];
  return `${repairsText(report.repairs)}${unitText(report.unit)}\n\n${table(rows, 2)}`;
}

export function findingsOf({ body, report }: ClumpResult): Findings {
  const { spheres, bonds, radius, iou, distance, momentErrors, unit, repairs, warnings } = report;
  const columns = (name: string, values: number[], endings = '123') =>
    Object.fromEntries(values.map((value, axis) => [`${name}_${endings[axis]}`, value]));
  const figures = {
    spheres,
    ...(bonds !== undefined && { bonds }),
    min_radius: radius.min,
    max_radius: radius.max,
    iou,
    distance_max: distance.max,
    volume_error: report.volumeError,
    centre_error: report.centreError,
    ...columns('moment_error', momentErrors),
    volume: body.volume,
    ...columns('centre', body.centre, 'xyz'),
    ...columns('moment', body.moments),
    ...(unit && { unit }),
  };
  return { figures, repairs, warnings };
}

/** Writes the page of `--report` for clumps that went to one `place`. */
export async function reportClumps(page: string, place: string, collection: Collection<ClumpResult>): Promise<void> {
  const { reportCollection } = await import('../../batch/report/html-report.js');
  const picture = ({ spheres }: ClumpResult) => joinMeshes(ballMeshes(spheres));
  await reportCollection(page, { command: 'clump', place }, collection, findingsOf, picture);
}
