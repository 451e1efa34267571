// The reports that people read.
import type { OutlineQuality, OutlineReport, Report, RunReport } from '../core/report.js';
import { placeText } from '../mesh/wording.js';
import { histogramTable, qualityRows } from './quality-text.js';
import { degrees, ofDiagonal, percentChange, significant, table, whole } from '../summary/text.js';

export const repairsText = (repairs: RunReport['repairs']): string =>
  [repairs.length === 0 ? 'Repairs: none' : 'Repairs:', ...repairs.map(({ message }) => `  - ${message}`)].join('\n');

export const unitText = (unit?: string): string => (unit ? `\nUnit of length: ${unit}` : '');

/** The repairs, and the series that was fitted. */
export function fitText({
  repairs,
  domain,
  degree,
  fitDegree = degree,
  fitError,
  unit,
}: Pick<RunReport, 'unit' | 'repairs' | 'domain' | 'degree' | 'fitError'> & { fitDegree?: number }): string {
  const sampled = degree < fitDegree ? `; sampled at degree ${degree}` : '';
  return [
    repairsText(repairs) + unitText(unit),
    `Fit: degree ${fitDegree} on the ${domain} domain, RMS error ${ofDiagonal(fitError)} of the diagonal${sampled}`,
  ].join('\n');
}

export function outlineText(report: OutlineReport): string {
  const outlines = [report.before, report.after].filter((quality) => quality !== undefined);
  const row = (label: string, text: (quality: OutlineQuality) => string, change?: number) => [
    label,
    ...outlines.map(text),
    change === undefined ? '' : percentChange(change),
  ];
  const rows = [
    ['', ...['before', 'after'].slice(-outlines.length), 'change'],
    row('segments', ({ segments }) => whole(segments)),
    row('segment-length CV', ({ lengthCv }) => lengthCv.toFixed(3)),
    row('smallest angle', ({ minAngle }) => degrees(minAngle)),
    row('perimeter', ({ length }) => significant(length, 6), report.lengthChange),
    row('area', ({ area }) => significant(area, 6), report.areaChange),
  ];
  return `${fitText(report)}\n\n${table(rows)}`;
}

/** How the mesh was made, and how near it is. */
function routeText({ route, domain, degree, fitDegree, distance, before }: Report): string {
  const series = `the series of degree ${degree}${degree < fitDegree ? ` (cut from ${fitDegree})` : ''} on the ${domain} domain`;
  const routes = {
    series: `sampled from ${series}`,
    fitted: `begun on ${series}, and fitted to the input`,
    direct: 'made on the input itself',
  };
  const [rms, max] = [distance.rms, distance.max].map(
    (share) => `${significant(share * distance.diagonal, 3)} (${ofDiagonal(share)}`,
  );
  const place = placeText(distance.at, distance.diagonal);
  return `Route: ${routes[route]}\nDistance from the ${before ? 'input' : 'shape'}: RMS ${rms} of the diagonal), largest ${max}) at ${place}`;
}

export function surfaceText(report: Report): string {
  const { before, after } = report;
  const [meshes, headings] = before
    ? [
        [before, after],
        ['before', 'after'],
      ]
    : [[after], ['after']];
  const changes = { area: report.areaChange, volume: report.volumeChange, rimLength: report.rimLengthChange };
  return [
    `${repairsText(report.repairs)}${unitText(report.unit)}\n${routeText(report)}`,
    table([['', ...headings, 'change'], ...qualityRows(meshes, (measure) => percentChange(changes[measure]))]),
    histogramTable(meshes, headings),
  ].join('\n\n');
}
