import type { ClumpResult } from '../clumps/clump.js';
import type { Figures } from './figures.js';

/** A clump's columns in a summary. */
export function clumpFigures({ body, report }: ClumpResult): Figures {
  const { spheres, bonds, radius, iou, distance, momentErrors, unit } = report;
  const columns = (name: string, values: number[], endings = '123') =>
    Object.fromEntries(values.map((value, axis) => [`${name}_${endings[axis]}`, value]));
  return {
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
}
