import type { ClumpResult } from '../../clumps/clump.js';
import { change, rounded, whole } from '../wording.js';
import { ofDiagonal, repairNotes, runRows, type Row, type Sheet } from './sheet.js';

export function clumpSheet({ report, body }: ClumpResult): Sheet {
  const { spheres, bonds, radius, iou, distance, volumeError, centreError, momentErrors } = report;
  return {
    heading: 'Clump',
    rows: [
      ['Spheres', whole(spheres)],
      ...(bonds === undefined ? [] : [['Bonds', whole(bonds)] as Row]),
      ['Radii', `${rounded(radius.min, 3)} to ${rounded(radius.max, 3)}`],
      ['Intersection over union', iou.toFixed(3)],
      ['Largest distance', ofDiagonal(distance.max)],
      ['Particle volume', rounded(body.volume, 5)],
      ['Volume error', change(volumeError)],
      ['Centre error', ofDiagonal(centreError)],
      ['Moment errors', momentErrors.map((error) => `${(100 * error).toFixed(1)}%`).join(', ')],
      ...runRows(report),
    ],
    warnings: report.warnings,
    notes: repairNotes(report.repairs),
  };
}
