import type { OutlineReport, Report } from '../core/report.js';
import { cubeRoot } from '../mesh/cube-root.js';

/** A particle's measures by column name; null where one does not apply. */
export type Figures = Record<string, number | string | null>;

function outlineFigures({ after, areaChange, lengthChange }: OutlineReport): Figures {
  return {
    segments: after.segments,
    area: after.area,
    perimeter: after.length,
    diameter: 2 * Math.sqrt(after.area / Math.PI),
    area_change: areaChange,
    perimeter_change: lengthChange,
    length_cv: after.lengthCv,
  };
}

function surfaceFigures({ after, volumeChange, areaChange, rimLengthChange }: Report): Figures {
  const closed = after.rimLength === 0;
  return {
    faces: after.faces,
    vertices: after.vertices,
    area: after.area,
    ...(closed
      ? { volume: after.volume, diameter: cubeRoot((6 * after.volume) / Math.PI), volume_change: volumeChange }
      : { rim_length: after.rimLength, rim_length_change: rimLengthChange }),
    area_change: areaChange,
    area_cv: after.areaCv,
    min_angle: after.minAngle,
    mean_min_angle: after.meanMinAngle,
    max_angle: after.maxAngle,
    mean_circumradius: after.meanCircumradius,
  };
}

function routeFigures({ route, distance: { rms, max, at } }: Report): Figures {
  return {
    route,
    distance_rms: rms,
    distance_max: max,
    distance_max_x: at[0],
    distance_max_y: at[1],
    distance_max_z: at[2],
  };
}

/** The columns of a mesh or an outline. */
export function resultFigures(report: Report | OutlineReport): Figures {
  const { domain, degree, fitDegree, fitError, unit } = report;
  const series = { domain, degree, fit_degree: fitDegree, fit_error: fitError, ...(unit && { unit }) };
  return 'lengthChange' in report
    ? { ...outlineFigures(report), ...series }
    : { ...surfaceFigures(report), ...series, ...routeFigures(report) };
}
