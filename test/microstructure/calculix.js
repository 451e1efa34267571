import { needProgram } from '../support/programs.js';
import { succeed } from './support.js';

/** Bulk and shear modulus. */
export const moduliOf = ([young, poisson]) => [young / 3 / (1 - 2 * poisson), young / 2 / (1 + poisson)];

/** The stress xx, yy, zz, xy, xz, yz of such a strain, whose shears are those of the tensor. */
export function stressOf(material, strain) {
  const [bulk, shear] = moduliOf(material);
  const pressure = (bulk - (2 * shear) / 3) * (strain[0] + strain[1] + strain[2]);
  return strain.map((own, at) => 2 * shear * own + (at < 3 ? pressure : 0));
}

/**
 * Solves mesh.inp with a material [Young's modulus, Poisson's ratio] for each element set, in one step for each list of
 * supports. Returns each step's stresses at the integration points, as rows of element, point and six components.
 */
export async function solve({ here, skip }, materials, steps, isPlane = false) {
  const deck = [
    '*INCLUDE, INPUT=mesh.inp',
    ...Object.entries(materials).flatMap(([set, material]) => [
      `*MATERIAL, NAME=of_${set}\n*ELASTIC\n${material.join(', ')}`,
      `*SOLID SECTION, ELSET=${set}, MATERIAL=of_${set}${isPlane ? '\n1.' : ''}`,
    ]),
    ...steps.flatMap((supports) => [
      '*STEP\n*STATIC\n*BOUNDARY',
      ...supports,
      '*EL PRINT, ELSET=all_elements\nS, EVOL\n*END STEP',
    ]),
  ];
  here.write('load.inp', `${deck.join('\n')}\n`);
  await succeed(here, needProgram({ skip }, 'ccx'), 'load');
  const tableOf = (text) => text.match(/^ +\d+ .*$/gm).map((line) => line.trim().split(/ +/).map(Number));
  return here
    .text('load.dat')
    .split(' stresses ')
    .slice(1)
    .map((step) => {
      const [points, volumes] = step.split(' volume ').map(tableOf);
      const volumeOf = new Map(volumes);
      const total = points.reduce((sum, [element]) => sum + volumeOf.get(element), 0);
      const mean = [2, 3, 4, 5, 6, 7].map(
        (at) => points.reduce((sum, point) => sum + point[at] * volumeOf.get(point[0]), 0) / total,
      );
      return { points, mean };
    });
}

/** The largest difference from `stress` at any point, over its largest component. */
export function errorOf({ points }, stress) {
  const most = points.reduce(
    (worst, point) => Math.max(worst, ...stress.map((own, at) => Math.abs(point[2 + at] - own))),
    0,
  );
  return most / Math.max(...stress.map(Math.abs));
}
