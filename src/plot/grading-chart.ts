import type { PackReport } from '../packing/report.js';
import type { ChartOptions } from './frame.js';
import { lineChart, type Line } from './line-chart.js';

/** More steps than the chart has pixels would only lengthen the page. */
const MOST_STEPS = 400;

/** A step for each particle, so that the sizes between the sieves show too. */
function reachedLine({ sizes, volumes }: PackReport): Line {
  const whole = volumes.reduce((sum, volume) => sum + volume, 0);
  const order = [...sizes.keys()].sort((a, b) => sizes[a] - sizes[b]);
  const points: Line['points'] = [[sizes[order[0]], 0]];
  let [passing, drawn] = [0, 0];
  for (const particle of order) {
    passing += (100 * volumes[particle]) / whole;
    if (passing - drawn < 100 / MOST_STEPS && particle !== order.at(-1)) continue;
    points.push([sizes[particle], drawn], [sizes[particle], passing]);
    drawn = passing;
  }
  return { label: 'reached', points };
}

/** The grading that a specimen reached, against the one that was asked for, as SVG. */
export function gradingChart(report: PackReport, options: Omit<ChartOptions, 'title'>): string {
  const { grading, unit } = report;
  const points = grading.flatMap(({ size, asked }): Line['points'] =>
    asked === undefined ? [] : [[size, 100 * asked]],
  );
  return lineChart({
    title: 'Grading',
    ...options,
    x: { label: `sieve size${unit ? ` (${unit})` : ''}`, log: true },
    y: { label: 'passing, % of the volume', min: 0, max: 100 },
    lines: [
      reachedLine(report),
      ...(points.length > 0 ? [{ label: 'asked for', points, dashed: true, markers: true }] : []),
    ],
  });
}
