// What the remeshed parts of an inventory say about the input.
import { isOutline, type Mesh } from '../../core/geometry.js';
import { repairWarnings } from '../../core/repairs.js';
import { boundsOf, type Box, boxHolds, diagonalOf } from '../../mesh/vectors.js';
import type { Meshed, OutlineResult } from '../../remesh/remesh.js';
import { ownMeasures } from '../bodies.js';
import { nearBoxes } from '../box.js';
import { measureOfSpace } from '../container.js';
import { measureInBox } from '../cutting/measure.js';
import { measureOf, skinOf } from '../skin.js';
import type { Inclusion, LeftOut, Microstructure } from '../types.js';
import type { ModelOptions } from './options.js';
import type { Part, Inventory } from './inventory.js';

export type Remeshed = Meshed | OutlineResult;
export type Measured = Inclusion & { inputMeasure: number };

/** A scan whose faces enclose its volume this nearly is closed. */
const CLOSED_TOLERANCE = 1e-6;
/** A particle fills a void if it has this share of its measure, and its bounds but for this share of their diagonal. */
const FILLING = { share: 0.95, slack: 0.1 };
/** A smaller share of the box is the rounding of a count. */
const LEAST_SHARE = 1e-9;

/** What the user's own particle has within the box. */
export function inputMeasureOf({ input, measure }: Part, result: Remeshed, box?: Box): number {
  if (measure !== undefined) return measure;
  const [skin, dimension] = 'outline' in result ? [skinOf(result.outline), 2] : [result, 3];
  const whole =
    'outline' in result ? result.shape.source.area : result.report.after.volume / (1 + result.report.volumeChange);
  if (!box) return whole;
  const scan = isOutline(input) ? skinOf(input) : 'triangles' in input ? (input as Mesh) : skin;
  if (boxHolds(box, boundsOf(scan.positions), 0)) return whole;
  const closed = Math.abs(Math.abs(measureOf(scan)) / whole - 1) < CLOSED_TOLERANCE ? scan : skin;
  return (whole * measureInBox(closed, box, dimension)) / measureOf(closed);
}

/** What the labels have beyond the particles and what is listed: their loose specks. */
export function fragmentsOf({ census }: Inventory, model: Microstructure): LeftOut[] {
  const { particles, pores, leftOut } = model;
  const counted = [...census.measures.values()].reduce((sum, measure) => sum + measure, 0);
  const placed = [...particles, ...pores];
  const own = ownMeasures(
    model,
    placed,
    placed.map(({ inputMeasure }) => inputMeasure),
  );
  const missing = own.slice(1, particles.length + 1).reduce((rest, measure) => rest - measure, counted);
  const share = leftOut.reduce((rest, one) => rest - (one.share ?? 0), missing / measureOfSpace(model));
  return counted > 0 && share > LEAST_SHARE
    ? [{ name: 'fragments', reason: 'They are too small to mesh.', share }]
    : [];
}

/** A void in one file's particle that another file's particle fills is no pore. */
export function withoutFilledPores(inclusions: Measured[]): Inclusion[] {
  const bounds = inclusions.map(({ boundary }) => boundsOf(skinOf(boundary).positions));
  const near = nearBoxes(
    bounds,
    bounds.map(() => 0),
  );
  return inclusions.filter((pore, at) => {
    const slack = FILLING.slack * diagonalOf(bounds[at]);
    const fills = (other: number) =>
      !inclusions[other].pore &&
      inclusions[other].name !== pore.within &&
      boxHolds(bounds[at], bounds[other], slack) &&
      inclusions[other].inputMeasure > FILLING.share * pore.inputMeasure;
    const filler = pore.pore ? near[at].find(fills) : undefined;
    if (filler !== undefined) inclusions[filler].within = pore.within;
    return filler === undefined;
  });
}

/** A model keeps its pores, so a cavity that was filled all the same was too small. */
export function warningsOfResult({ report: { repairs, warnings } }: Remeshed, { cavities }: ModelOptions): string[] {
  const small = cavities === 'fill' ? [] : repairs.filter(({ kind }) => kind === 'cavities');
  const usual = repairWarnings(small);
  const own = repairWarnings(small.map((repair) => ({ ...repair, remedy: 'They are too small to mesh.' })));
  return [...warnings.filter((warning) => !usual.includes(warning)), ...own];
}
