import { escapeMarkup } from '../../formats/basics/markup.js';
import type { PackResult } from '../../packing/place.js';
import { gradingChart } from '../../plot/grading-chart.js';
import { htmlPage } from '../../batch/report/html-page.js';
import { htmlTable } from '../../batch/report/html-table.js';
import { counted } from '../../summary/text.js';
import { packageVersion } from '../../batch/version.js';
import { factRows, gradingRows } from './summary.js';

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
    `<h2>Grading</h2><div class="beside">${gradingChart(result.report, { themed: true })}${htmlTable(gradingRows(result), 'numbers')}</div>`,
    listSection('Warnings', warnings),
    listSection(
      'Repairs of the inputs',
      repairs.map(({ message }) => message),
    ),
  ]);
}
