// What is said of a clump, in a terminal and in a summary.
import type { ClumpResult } from '../../clumps/clump.js';
import type { ClumpReport } from '../../clumps/report.js';
import { ballMeshes } from '../../formats/clumps/ball-mesh.js';
import { joinMeshes } from '../../formats/meshes/write.js';
import { placeText } from '../../mesh/wording.js';
import type { BatchOptions } from '../../batch/options.js';
import { findingsOf } from '../../batch/steps/clumps.js';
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

/** Writes the page of `--report`, if it is asked for, for clumps that went to one `place`. */
export async function reportClumps(
  { report, jobs }: BatchOptions,
  place: string,
  collection: Collection<ClumpResult>,
): Promise<void> {
  if (report === undefined) return;
  const { reportCollection } = await import('../../batch/report/html-report.js');
  const picture = ({ spheres }: ClumpResult) => joinMeshes(ballMeshes(spheres));
  await reportCollection(report, { command: 'clump', place, jobs }, collection, findingsOf, picture);
}
