import { escapeMarkup } from '../../formats/basics/markup.js';
import type { PackResult } from '../../packing/place.js';
import { lineChart, type Line } from '../../plot/line-chart.js';
import { htmlPage } from '../../batch/report/html-page.js';
import { htmlTable } from '../../batch/report/html-table.js';
import { counted } from '../../summary/text.js';
import { packageVersion } from '../../batch/version.js';
import { factRows, gradingRows } from './summary.js';

/** More steps than the chart has pixels would only lengthen the page. */
const MOST_STEPS = 400;

/** A step for each particle, so that the sizes between the sieves show too. */
function reachedLine({ report: { sizes, volumes } }: PackResult): Line {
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

function gradingChart(result: PackResult): string {
  const { grading, unit } = result.report;
  const points = grading.flatMap(({ size, asked }): Line['points'] =>
    asked === undefined ? [] : [[size, 100 * asked]],
  );
  return lineChart({
    title: 'Grading',
    themed: true,
    x: { label: `sieve size${unit ? ` (${unit})` : ''}`, log: true },
    y: { label: 'passing, % of the volume', min: 0, max: 100 },
    lines: [
      reachedLine(result),
      ...(points.length > 0 ? [{ label: 'asked for', points, dashed: true, markers: true }] : []),
    ],
  });
}

const listSection = (title: string, items: string[]): string =>
  items.length === 0
    ? ''
    : `<h2>${title}</h2><ul>${items.map((item) => `<li>${escapeMarkup(item)}</li>`).join('\n')}</ul>`;

/** The report of a specimen, as HTML. */
export function packPage(result: PackResult): string {
  const { particles, warnings, repairs } = result.report;
  const title = `A specimen of ${counted(particles, 'particle')}`;
  return htmlPage(title, [
    `<h1>${title}</h1>`,
    `<p class="quiet">From <code>harmonic-remesh pack</code> ${packageVersion()}.</p>`,
    htmlTable([[], ...factRows(result)], 'list'),
    `<h2>Grading</h2><div class="beside">${gradingChart(result)}${htmlTable(gradingRows(result), 'numbers')}</div>`,
    listSection('Warnings', warnings),
    listSection(
      'Repairs of the inputs',
      repairs.map(({ message }) => message),
    ),
  ]);
}
