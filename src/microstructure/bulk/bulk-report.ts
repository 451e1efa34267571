import { CELL_FIGURES, measureCells } from '../../kernel/cells.js';
import type { Kernel } from '../../kernel/kernel.js';
import { measureQuality } from '../../mesh/quality.js';
import { meanOf } from '../../mesh/vectors.js';
import { placeText } from '../../mesh/wording.js';
import { bodiesOf, groupsOf, isSolidPhase, ownMeasures, withShares } from '../bodies.js';
import { extentsOf } from '../box.js';
import { ITZ } from '../names.js';
import type { BulkReport, Microstructure, PhaseShare } from '../types.js';
import { cellOf, type Cells, cornersOf, regionBeyond, REMOVED } from './cells.js';
import { surfaceOf } from './mortar.js';

const QUALITY_BINS = 20;
/** In degrees, by dimension: an element with a smaller angle harms a stiffness matrix's condition. */
const POOR_ANGLE = { 2: 12, 3: 6 };
const COSINE_OF_10 = 0.984807753012208;

const degrees = (cosine: number) => (Math.acos(cosine) * 180) / Math.PI;

function measureMortar(kernel: Kernel, cells: Cells, neighbours: Int32Array): BulkReport['mortar'] {
  const [all, exposed]: number[][] = [[], []];
  neighbours.forEach((_, facet) => {
    const beyond = regionBeyond(cells, neighbours, facet);
    if (cells.regions[cellOf(cells, facet)] !== 0 || beyond === 0) return;
    all.push(facet);
    if (beyond === REMOVED) exposed.push(facet);
  });
  const measure = (facets: number[]) => measureQuality(kernel, surfaceOf(cells, facets));
  return { surface: measure(all), exposed: measure(exposed) };
}

/** For the matrix and each body, what it has in the input. A shell has nothing there. */
function inputMeasures(model: Microstructure): number[] {
  const placed = [...model.particles, ...model.pores];
  const enclosed = placed.map(({ inputMeasure }) => inputMeasure);
  return ownMeasures(model, placed, enclosed);
}

/** Element quality, and each region's size against the input's, over the cells that are not removed or `isEmpty`. */
export function reportCells(
  kernel: Kernel,
  model: Microstructure,
  cells: Cells,
  neighbours: Int32Array,
  isEmpty: (region: number) => boolean,
) {
  const { box, dimension } = model;
  const bodies = bodiesOf(model);
  const regions = groupsOf(model).regions.map(({ name }) => ({ name, elements: 0, measure: 0, inputMeasure: 0 }));
  const regionOf = (own: number) => regions[bodies[own - 1]?.region ?? 0];
  inputMeasures(model).forEach((measure, own) => (regionOf(own).inputMeasure += measure));
  const figures = measureCells(kernel, cells);
  const figure = (cell: number, place: number) => figures[CELL_FIGURES.count * cell + place];
  const measures = new Float64Array(bodies.length + 1);
  const counts = new Array<number>(QUALITY_BINS).fill(0);
  let [elements, under10Degrees, qualitySum, minQuality, worstCell, bluntest] = [0, 0, 0, 1, -1, 1];
  cells.regions.forEach((own, cell) => {
    if (own === REMOVED) return;
    measures[own] += figure(cell, CELL_FIGURES.measure);
    if (isEmpty(own)) return;
    const [quality, sharpest] = [figure(cell, CELL_FIGURES.quality), figure(cell, CELL_FIGURES.sharpest)];
    regionOf(own).elements++;
    elements++;
    if (sharpest > COSINE_OF_10) under10Degrees++;
    counts[Math.min(Math.floor(quality * QUALITY_BINS), QUALITY_BINS - 1)]++;
    qualitySum += quality;
    minQuality = Math.min(minQuality, quality);
    if (worstCell < 0 || sharpest > figure(worstCell, CELL_FIGURES.sharpest)) worstCell = cell;
    bluntest = Math.min(bluntest, figure(cell, CELL_FIGURES.bluntest));
  });
  measures.forEach((measure, own) => (regionOf(own).measure += measure));
  const phases = withShares(model, model.phases, measures);
  const solid = (key: Exclude<keyof PhaseShare, 'name'>) =>
    phases.filter(isSolidPhase).reduce((sum, phase) => sum + phase[key], 0);
  const minAngle = degrees(figure(worstCell, CELL_FIGURES.sharpest));
  const worst = {
    place: meanOf(cornersOf(cells, worstCell)).slice(0, dimension),
    region: regionOf(cells.regions[worstCell]).name,
  };
  const where = `${placeText(worst.place, Math.max(...extentsOf(box, dimension)))} in ${worst.region}`;
  const remedy =
    worst.region === ITZ
      ? 'Make the edges at most four times as long as the ITZ is thick.'
      : 'A wider gap or shorter edges may help.';
  const warning = `An element at ${where} has an angle of only ${minAngle.toFixed(1)}°. ${remedy}`;
  return {
    elements,
    minQuality,
    meanQuality: qualitySum / elements,
    qualityHistogram: { min: 0, max: 1, counts },
    minAngle,
    maxAngle: degrees(bluntest),
    worst,
    under10Degrees,
    particleFraction: solid('share'),
    inputParticleFraction: solid('inputShare'),
    phases,
    regions,
    ...(dimension === 3 && { mortar: measureMortar(kernel, cells, neighbours) }),
    warnings: minAngle < POOR_ANGLE[dimension] ? [warning] : [],
  };
}
