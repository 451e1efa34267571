// The part of the HTML report that a laboratory would write: grading, form and fabric.
import { lineChart } from '../../plot/line-chart.js';
import { scatterChart } from '../../plot/scatter-chart.js';
import type { Figures } from '../../summary/figures.js';
import { gradingCurve, sampleOf, solidsOf, ZINGG_LIMIT, type SampleFigures, type Solid } from '../../summary/sample.js';
import { counted } from '../../summary/text.js';
import { htmlTable } from './html-table.js';
import { components, gradingRows, NO_GRADING, zinggRows } from './spread.js';

const CHART = { width: 460, height: 340, themed: true };
/** The curve has a step for each particle, but no more than a screen can show. */
const MOST_STEPS = 1000;

function gradingChart(solids: Solid[], { d10, d50, d60 }: NonNullable<SampleFigures['grading']>): string {
  const points: [number, number][] = [];
  let drawn = 0;
  for (const [sieve, passing] of gradingCurve(solids)) {
    if (drawn > 0 && passing < 1 && passing - drawn < 1 / MOST_STEPS) continue;
    points.push([sieve, 100 * drawn], [sieve, 100 * (drawn = passing)]);
  }
  const unit = solids.every((solid) => solid.unit) ? solids[0].unit : 'units';
  const marked = { D10: [d10, 10], D50: [d50, 50], D60: [d60, 60] } satisfies Record<string, [number, number]>;
  return lineChart({
    ...CHART,
    title: 'Grading curve',
    x: { label: `sieve size, ${unit}`, log: true },
    y: { label: 'volume passing, %', min: 0, max: 100 },
    lines: [{ points }, ...Object.entries(marked).map(([label, point]) => ({ label, points: [point] }))],
  });
}

function zinggChart(solids: Solid[]): string {
  const [low, high] = [ZINGG_LIMIT / 2, (1 + ZINGG_LIMIT) / 2];
  return scatterChart({
    ...CHART,
    title: 'Zingg diagram',
    x: { label: 'thickness / width', min: 0, max: 1 },
    y: { label: 'width / length', min: 0, max: 1 },
    points: solids.map(({ ratios: [widthRatio, thicknessRatio] }) => [thicknessRatio, widthRatio]),
    cross: [ZINGG_LIMIT, ZINGG_LIMIT],
    notes: [
      { x: low, y: 0.95, label: 'discs' },
      { x: high, y: 0.95, label: 'spheres' },
      { x: low, y: 0.03, label: 'blades' },
      { x: high, y: 0.03, label: 'rods' },
    ],
  });
}

function fabricTables({ fabric: { tensor, values, axes } }: SampleFigures): string {
  const entries = tensor.map((row, i) => ['xyz'[i], ...components(row)]);
  const directions = axes.map((axis, i) => components([values[i], ...axis]));
  return (
    htmlTable([['tensor', 'x', 'y', 'z'], ...entries], 'numbers') +
    htmlTable([['eigenvalue', 'x', 'y', 'z'], ...directions], 'numbers')
  );
}

/** Empty unless the sample has two solids with laboratory descriptors. */
export function laboratorySection(figures: Figures[]): string {
  const sample = sampleOf(figures);
  if (!sample) return '';
  const solids = solidsOf(figures);
  const beside = (chart: string, rows: string[][]) => `<div class="beside">${chart}${htmlTable(rows, 'numbers')}</div>`;
  return [
    `<h2>Grading, form and fabric of ${counted(solids.length, 'solid')}</h2>`,
    sample.grading
      ? beside(gradingChart(solids, sample.grading), [['by volume', ''], ...gradingRows(sample)])
      : `<p>${NO_GRADING}</p>`,
    beside(zinggChart(solids), [['class', 'particles'], ...zinggRows(sample)]),
    '<h3>Fabric of the long axes</h3>',
    '<p class="quiet">The mean of n nᵀ over the long axes n, as the particles lie in the input. Without a preferred direction, each eigenvalue is near 1/3.</p>',
    `<div class="beside">${fabricTables(sample)}</div>`,
  ].join('\n');
}
