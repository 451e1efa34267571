// The figures of a sample that its reports show.
import type { Figures } from '../../summary/figures.js';
import { sampleOf, type SampleFigures } from '../../summary/sample.js';
import { degrees, ofDiagonal, percentChange, significant, table, whole } from '../../summary/text.js';

export interface Measure {
  /** In the summary. */
  column: string;
  label: string;
  text(value: number): string;
  /** The unit on a chart's axis; values in `%` are multiplied by 100. */
  axis?: string;
  /** For a measure of quality: which end is bad. */
  worst?: 'least' | 'greatest';
  /** A column that says the same better, where a sample has it. */
  unless?: string;
}

const fixed = (value: number) => value.toFixed(3);

const MEASURES: Measure[] = [
  { column: 'volume', label: 'volume', axis: 'units³', text: significant },
  { column: 'area', label: 'area', axis: 'units²', text: significant },
  { column: 'perimeter', label: 'perimeter', axis: 'units', text: significant },
  { column: 'diameter', label: 'equivalent diameter', axis: 'units', text: significant },
  { column: 'sieve_size', label: 'sieve size', axis: 'units', text: significant },
  { column: 'length', label: 'length', axis: 'units', text: significant },
  { column: 'width', label: 'width', axis: 'units', text: significant },
  { column: 'thickness', label: 'thickness', axis: 'units', text: significant },
  { column: 'elongation', label: 'elongation', axis: 'b / a', text: fixed },
  { column: 'flatness', label: 'flatness', axis: 'c / b', text: fixed },
  { column: 'sphericity', label: 'sphericity', text: fixed },
  { column: 'circularity', label: 'circularity', text: fixed },
  { column: 'convexity', label: 'convexity', text: fixed },
  { column: 'roundness', label: 'roundness', text: fixed },
  { column: 'fractal_dimension', label: 'fractal dimension', text: fixed },
  { column: 'faces', label: 'faces', text: whole },
  { column: 'segments', label: 'segments', text: whole },
  { column: 'spheres', label: 'spheres', text: whole },
  { column: 'bonds', label: 'bonds', text: whole },
  { column: 'min_radius', label: 'smallest radius', axis: 'units', text: significant },
  { column: 'iou', label: 'intersection over union', text: fixed, worst: 'least' },
  { column: 'min_angle', label: 'smallest angle', axis: 'degrees', text: degrees, worst: 'least' },
  { column: 'area_cv', label: 'area CV', text: fixed, worst: 'greatest' },
  { column: 'length_cv', label: 'segment-length CV', text: fixed, worst: 'greatest' },
  { column: 'distance_rms', label: 'RMS distance', axis: '%', text: ofDiagonal },
  { column: 'distance_max', label: 'largest distance', axis: '%', text: ofDiagonal, worst: 'greatest' },
  { column: 'fit_error', label: 'fit error', axis: '%', text: ofDiagonal, worst: 'greatest', unless: 'distance_rms' },
  { column: 'volume_change', label: 'volume change', axis: '%', text: percentChange },
  { column: 'volume_error', label: 'volume error', axis: '%', text: percentChange },
  { column: 'area_change', label: 'area change', axis: '%', text: percentChange },
];

/** Those that are worth showing for a sample. */
export const measuresOf = (figures: Figures[]): Measure[] =>
  MEASURES.filter(({ unless }) => unless === undefined || valuesOf(figures, unless).length === 0);

/** The numbers in a column, in rising order. */
export function valuesOf(figures: Figures[], column: string): number[] {
  const values = figures.map((particle) => particle[column]).filter((value) => typeof value === 'number');
  return values.sort((a, b) => a - b);
}

/** The value a `fraction` of the way through `sorted`, interpolated. */
export function quantile(sorted: number[], fraction: number): number {
  const place = fraction * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

/** A heading, then the least, median and greatest of each measure that the particles have. */
export function spreadRows(figures: Figures[]): string[][] {
  const rows = measuresOf(figures).flatMap(({ column, label, text }) => {
    const values = valuesOf(figures, column);
    return values.length > 0 ? [[label, ...[0, 0.5, 1].map((fraction) => text(quantile(values, fraction)))]] : [];
  });
  return [['', 'least', 'median', 'greatest'], ...rows];
}

export function spreadTable(figures: Figures[]): string {
  return table(spreadRows(figures));
}

export function gradingRows({ grading }: SampleFigures): string[][] {
  if (!grading) return [];
  const { d10, d50, d60, cu } = grading;
  return Object.entries({ D10: d10, D50: d50, D60: d60, Cu: cu }).map(([name, value]) => [name, significant(value)]);
}

export const zinggRows = ({ zingg }: SampleFigures): string[][] =>
  Object.entries(zingg).map(([name, count]) => [name, whole(count)]);

/** A component that rounds to 0 has no sign. */
export const components = (values: number[]): string[] => values.map((value) => fixed(Number(fixed(value))));

export const NO_GRADING = 'The particles are in different units, so there is no grading.';

/** `spreadTable`, and what a laboratory reports of a sample of solids. */
export function sampleText(figures: Figures[]): string {
  const sample = sampleOf(figures);
  if (!sample) return spreadTable(figures);
  const list = (rows: string[][]) => rows.map((row) => row.join(' ')).join(', ');
  const { values, axes } = sample.fabric;
  const lines = [
    ['grading by volume', list(gradingRows(sample)) || NO_GRADING],
    ["Zingg's classes", list(zinggRows(sample))],
    ['fabric of long axes', `${components(values).join(', ')}; the first along (${components(axes[0]).join(', ')})`],
  ];
  return `${spreadTable(figures)}\n\n${table(lines, 2)}`;
}
