import { descriptorLines } from '../morphology/descriptor-table.js';
import { laboratoryLines } from '../morphology/laboratory/table.js';
import type { Spectrum } from '../morphology/spectrum.js';
import type { Analysis } from './analysis.js';
import { fitText, repairsText, unitText } from './report-text.js';
import { significant, table } from '../summary/text.js';

/** Enough to see the spectrum's fall. JSON has every degree. */
const DEGREES_SHOWN = [1, 2, 3, 4, 5, 10, 20, 50, 100];

function spectrumTable({ power, relativePower }: Spectrum): string {
  const rows = DEGREES_SHOWN.filter((degree) => degree < power.length).map((degree) => [
    String(degree),
    ...[power, relativePower].map((values) => values[degree].toExponential(3)),
  ]);
  return table([['degree', 'power', 'scale-free'], ...rows], 0);
}

/** One particle's analysis, for people. */
export function analysisText(report: Analysis['report']): string {
  const { domain, degree = 0, fitError = 0, repairs, unit, genus, descriptors, laboratory } = report;
  const format = (value: number) => significant(value);
  const parts = [
    domain
      ? fitText({ domain, degree, fitError, repairs, unit })
      : `${repairsText(repairs)}${unitText(unit)}\nFit: none, as the body has genus ${genus}`,
    table(descriptorLines(descriptors, format), 2),
    laboratory && table(laboratoryLines(laboratory, format), 2),
    descriptors.spectrum && spectrumTable(descriptors.spectrum),
  ];
  return parts.filter(Boolean).join('\n\n');
}
