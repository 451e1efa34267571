// Laboratory descriptors laid out flat, for the front ends.
import type { LaboratoryDescriptors } from './types.js';

/** Every kind of particle has the same columns, with null where one does not apply. */
export function laboratoryColumns(measures: LaboratoryDescriptors | undefined): Record<string, number | null> {
  const solid = measures?.kind === 'closed' ? measures : undefined;
  const columns = {
    sieve_size: solid?.sieveSize,
    length: measures?.length,
    width: solid?.width,
    thickness: solid?.thickness,
    min_feret: measures?.minFeret,
    convexity: measures?.convexity,
    inscribed_diameter: measures?.inscribed.diameter,
    enclosing_diameter: measures?.enclosing.diameter,
    roundness: measures?.roundness,
    roundness_scale: measures?.roundnessScale,
    long_axis_x: measures?.longAxis[0],
    long_axis_y: measures?.longAxis[1],
    long_axis_z: measures?.longAxis[2],
  };
  return Object.fromEntries(Object.entries(columns).map(([name, value]) => [name, value ?? null]));
}

/** Labelled lines for people, with numbers written by `format`. */
export function laboratoryLines(measures: LaboratoryDescriptors, format: (value: number) => string): string[][] {
  const { length, minFeret, convexity, inscribed, enclosing, roundness, roundnessScale } = measures;
  const ball = measures.kind === 'closed' ? 'sphere' : 'circle';
  const sizes =
    measures.kind === 'closed'
      ? [
          ['sieve size', format(measures.sieveSize)],
          ['length, width, thickness', [length, measures.width, measures.thickness].map(format).join(', ')],
        ]
      : [['greatest Feret diameter', format(length)]];
  return [
    ...sizes,
    ['least Feret diameter', format(minFeret)],
    ['convexity', format(convexity)],
    [`inscribed ${ball}`, `diameter ${format(inscribed.diameter)}`],
    [`enclosing ${ball}`, `diameter ${format(enclosing.diameter)}`],
    [
      "Wadell's roundness",
      roundness === null || roundnessScale === null
        ? 'none: the particle is too slender'
        : `${roundness.toFixed(2)} at a scale of ${format(roundnessScale)}`,
    ],
  ];
}
