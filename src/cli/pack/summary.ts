// What is said of a specimen, as rows for the terminal and the page.
import type { Container } from '../../core/specimen.js';
import type { PackResult } from '../../packing/place.js';
import { counted, significant, table, whole } from '../../summary/text.js';

const percentage = (share: number) => `${(100 * share).toFixed(1)}%`;

const containerText = (container: Container): string =>
  container.kind === 'box'
    ? `${container.periodic ? 'periodic ' : ''}box of ${container.size.join(' × ')}`
    : `cylinder of diameter ${container.diameter} and height ${container.height}`;

export function factRows({ specimen: { container, gap, unit, shapes }, report }: PackResult): string[][] {
  const withUnit = (text: string) => (unit ? `${text} ${unit}` : text);
  const sizes = report.sizes.slice().sort();
  return [
    ['container', withUnit(containerText(container))],
    ['particles', `${whole(report.particles)}, of ${counted(shapes.length, 'shape')}`],
    ['sieve sizes', withUnit(`${significant(sizes[0], 3)} to ${significant(sizes[sizes.length - 1], 3)}`)],
    ['fraction', significant(report.fraction)],
    ['gap', withUnit(String(gap))],
    ['seed', String(report.seed)],
  ];
}

/** With a heading. */
export function gradingRows({ report: { grading } }: PackResult): string[][] {
  const wasAsked = grading.some(({ asked }) => asked !== undefined);
  const rows = grading.map(({ size, reached, asked }) => [
    significant(size, 3),
    percentage(reached),
    ...(asked === undefined ? [] : [percentage(asked)]),
  ]);
  return [['sieve', 'passing', ...(wasAsked ? ['asked for'] : [])], ...rows.reverse()];
}

export const summaryText = (result: PackResult): string =>
  `${table(factRows(result), 2)}\n\n${table(gradingRows(result), 0)}`;
