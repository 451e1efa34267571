// Descriptors laid out flat, for the front ends.
import type { Descriptors, MassProperties } from './describe.js';

/** A body with handles has no series, and so no spectrum. */
export type Tabulated = MassProperties & Partial<Pick<Descriptors, 'spectrum'>>;

/** The scale-free spectrum goes into a table up to this degree. */
const TABULATED_DEGREE = 30;

const SCALARS = [
  ['volume', 'volume', 'volume'],
  ['area', 'area', 'area'],
  ['rimLength', 'rim_length', 'rim length'],
  ['perimeter', 'perimeter', 'perimeter'],
  ['diameter', 'diameter', 'equivalent diameter'],
  ['elongation', 'elongation', 'elongation'],
  ['flatness', 'flatness', 'flatness'],
  ['sphericity', 'sphericity', 'sphericity'],
  ['circularity', 'circularity', 'circularity'],
  ['planarity', 'planarity', 'planarity'],
  ['rmsHeight', 'rms_height', 'RMS height'],
] as const;

function scalar(descriptors: Tabulated, key: (typeof SCALARS)[number][0]): number | null {
  return (descriptors as Partial<Record<typeof key, number>>)[key] ?? null;
}

/** One row of a CSV file. Every kind of shape has the same columns, with null where one does not apply. */
export function descriptorColumns(descriptors: Tabulated): Record<string, number | null> {
  const { spectrum, centre, semiAxes, inertia, principalMoments, principalAxes } = descriptors;
  const triple = (stem: string, suffixes: string, values: number[]) =>
    values.map((value, i) => [`${stem}_${suffixes[i]}`, value]);
  return Object.fromEntries([
    ...SCALARS.map(([key, column]) => [column, scalar(descriptors, key)]),
    ['slope', spectrum?.slope ?? null],
    ['hurst_exponent', spectrum?.hurstExponent ?? null],
    ['fractal_dimension', spectrum?.fractalDimension ?? null],
    ['band_first', spectrum?.band[0] ?? null],
    ['band_last', spectrum?.band[1] ?? null],
    ...triple('centre', 'xyz', centre),
    ...triple('semi_axis', 'abc', semiAxes),
    ...triple('moment', 'abc', principalMoments),
    ...principalAxes.flatMap((axis, i) => triple(`axis_${'abc'[i]}`, 'xyz', axis)),
    ...inertia.flatMap((row, i) => row.map((value, j) => [`inertia_${'xyz'[i]}${'xyz'[j]}`, value]).slice(i)),
    ['power_1', spectrum?.power[1] ?? null],
    ...Array.from({ length: TABULATED_DEGREE - 1 }, (_, i) => [
      `relative_power_${i + 2}`,
      spectrum?.relativePower[i + 2] ?? null,
    ]),
  ]) as Record<string, number | null>;
}

/** Labelled lines for people, with numbers written by `format`. */
export function descriptorLines(
  descriptors: Tabulated,
  format: (value: number) => string,
): [label: string, text: string][] {
  const { kind, spectrum, centre, semiAxes, principalMoments, principalAxes } = descriptors;
  const list = (values: number[]) =>
    values
      .slice(0, kind === 'outline' ? 2 : 3)
      .map(format)
      .join(', ');
  const lines: [string, string][] = [];
  for (const [key, , label] of SCALARS) {
    const value = scalar(descriptors, key);
    if (value !== null) lines.push([label, format(value)]);
  }
  lines.push(
    ['centre of mass', list(centre)],
    ['semi-axes', list(semiAxes)],
    ['longest axis', list(principalAxes[0])],
    ['principal moments', list(principalMoments)],
  );
  if (!spectrum) return lines;
  const { slope, hurstExponent, fractalDimension, band } = spectrum;
  if (slope !== null && hurstExponent !== null && fractalDimension !== null) {
    const roughness =
      hurstExponent > 0 && hurstExponent < 1
        ? `${format(fractalDimension)} (Hurst exponent ${format(hurstExponent)})`
        : `none: too ${hurstExponent > 0 ? 'smooth' : 'rough'} to be self-affine`;
    lines.push(
      ['spectrum slope', `${format(slope)} over degrees ${band[0]} to ${band[1]}`],
      ['fractal dimension', roughness],
    );
  }
  return lines;
}
