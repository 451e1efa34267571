import { CELL_FIGURES, measureCells } from '../../kernel/cells.js';
import type { Kernel } from '../../kernel/kernel.js';
import { counted } from '../../mesh/wording.js';
import { bodiesOf, type Body, ownMeasures } from '../bodies.js';
import { measureOfSpace, sidesAt } from '../container.js';
import type { Layout } from '../layout/layout.js';
import { MATRIX } from '../names.js';
import { measureOf, skinOf } from '../skin.js';
import type { Microstructure } from '../types.js';
import { AMBIGUOUS, cellOf, type Cells, facetNodes, findNeighbours, OUTSIDE } from './cells.js';

/** Far above the rounding of a sum of measures, and far below a missing element's share. */
const MEASURE_TOLERANCE = 1e-8;

/** Whether a facet between two of the cells' regions belongs to the interface of the first. */
export const isInterfaceOf = (bodies: Body[], region: number, beyond: number): boolean =>
  region > 0 && bodies[region - 1].host + 1 === beyond;

/**
 * What keeps a mesher's cells from filling the box, without inversion or crack, along the unsplit boundaries.
 * @returns A phrase that follows "the mesh has", or nothing.
 */
export function findNonconformity(
  kernel: Kernel,
  model: Microstructure,
  { patches }: Layout,
  cells: Cells,
): string | undefined {
  const { regions, positions } = cells;
  const bodies = bodiesOf(model);
  const nameOf = (region: number) => bodies[region - 1]?.name ?? MATRIX;
  if (regions.some((region) => region < 0 || region > bodies.length)) return 'elements of no region';
  const figures = measureCells(kernel, cells);
  const measures = new Float64Array(bodies.length + 1);
  const inverted: number[] = [];
  regions.forEach((region, cell) => {
    const measure = figures[CELL_FIGURES.count * cell + CELL_FIGURES.measure];
    if (!(measure > 0)) inverted.push(region);
    measures[region] += measure;
  });
  if (inverted.length > 0)
    return `${counted(inverted.length, 'flat or inverted element')}, first in ${nameOf(inverted[0])}`;

  const neighbours = findNeighbours(cells);
  const shared = new Int32Array(bodies.length + 1);
  for (let facet = 0; facet < neighbours.length; facet++) {
    const region = regions[cellOf(cells, facet)];
    const beyond = neighbours[facet];
    if (beyond === AMBIGUOUS) return `overlapping elements in ${nameOf(region)}`;
    if (beyond !== OUTSIDE) shared[region] += Number(isInterfaceOf(bodies, region, regions[beyond]));
    else if (facetNodes(cells, facet).reduce((bits, node) => bits & sidesAt(model, positions, node), -1) === 0) {
      return `a crack or an empty region at ${nameOf(region)}`;
    }
  }
  const skins = bodies.map(({ boundary }) => skinOf(boundary));
  for (const { inner, outer, triangles } of patches) if (outer !== undefined) shared[inner + 1] -= triangles.length / 3;
  const split = shared.findIndex((surplus) => surplus !== 0);
  if (split >= 0) return `a split boundary at ${nameOf(split)}`;
  const enclosed = skins.map(measureOf);
  const scales = [measureOfSpace(model), ...enclosed];
  const wrong = ownMeasures(model, bodies, enclosed).findIndex(
    (expected, region) => Math.abs(measures[region] - expected) > MEASURE_TOLERANCE * scales[region],
  );
  return wrong < 0 ? undefined : `the wrong size for ${nameOf(wrong)}`;
}
