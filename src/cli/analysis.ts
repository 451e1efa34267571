// What analyze finds out about a particle, and the files that it makes of that.
import type { Outline } from '../core/geometry.js';
import { repairWarnings } from '../core/repairs.js';
import type { RunReport } from '../core/report.js';
import { isShape, type Shape, type SurfaceDomain } from '../core/shape.js';
import { writeOutlines } from '../formats/tables/outlines-write.js';
import { writeShape } from '../formats/shapes/shape-file.js';
import { align } from '../morphology/align.js';
import { describe } from '../morphology/describe.js';
import type { Tabulated } from '../morphology/descriptor-table.js';
import type { ExamineOptions } from '../morphology/laboratory/examine.js';
import { laboratoryColumns } from '../morphology/laboratory/table.js';
import type { LaboratoryDescriptors } from '../morphology/laboratory/types.js';
import { remesh } from '../remesh/remesh.js';
import { truncateShape } from '../remesh/series-route.js';
import type { Figures } from '../summary/figures.js';
import { shapeFigures } from '../summary/shape-figures.js';
import { summaryCsv } from '../summary/table.js';
import type { Engine } from '../batch/engine.js';
import { rowsOf, SPECTRUM, type Findings } from '../batch/rows.js';
import type { Collection, Task } from '../batch/task.js';
import type { Alignment } from '../batch/shapes.js';

export const ANALYSIS_FORMATS = ['json', 'coef', 'csv', 'svg'] as const;
export type AnalysisFormat = (typeof ANALYSIS_FORMATS)[number];

/** The shortest wave of a series then has this many sides. */
const SEGMENTS_PER_DEGREE = 12;

/** A body with handles has no shape, and its report neither a fit nor a spectrum. An open patch has no `laboratory`. */
export interface Analysis {
  shape?: Shape;
  report: Partial<Pick<RunReport, 'domain' | 'degree' | 'fitError'>> &
    Pick<RunReport, 'unit' | 'repairs' | 'warnings'> & {
      genus: number;
      descriptors: Tabulated;
      laboratory?: LaboratoryDescriptors;
    };
}

export interface AnalysisSettings {
  options: ExamineOptions;
  alignment?: Alignment;
  band?: [number, number];
}

function leftOut(genus: number, isAligned: boolean): string {
  const parts = `The fit, the spectrum${isAligned ? ', the alignment' : ''} and the fractal dimension are left out`;
  return `The body has genus ${genus}, and no series can hold a handle. ${parts}; all else is measured on its surface. Pass --fill-handles to close the tunnels and have them.`;
}

/** @throws RemeshError as `examine` does, and `invalid-option` for a band outside the shape's degrees. */
export async function analysisOf(
  { input, repairs: earlier, open, unit: given, space }: Task,
  engine: Engine,
  { options, alignment, band }: AnalysisSettings,
): Promise<Analysis> {
  const found = await engine.examine({ input, repairs: earlier, open, unit: given, space }, options);
  const { genus, unit, repairs } = found;
  // Those of a stored shape were given when it was made.
  const warnings = isShape(input) ? [] : repairWarnings(repairs);
  const report = { unit, repairs, warnings, genus };
  if (!found.shape) {
    const { massProperties, laboratory } = found.measures;
    warnings.push(leftOut(genus, alignment !== undefined));
    return { report: { ...report, descriptors: massProperties, laboratory } };
  }
  const shape = alignment ? await align(found.shape, alignment.reference) : found.shape;
  const { domain, degree, fitError } = shape;
  const [descriptors, laboratory] = [await describe(shape, { band }), found.measures?.laboratory];
  return { shape, report: { domain, degree, fitError, ...report, descriptors, laboratory } };
}

/** With no more of a surface's series than a report draws, so that thousands can be held for one table. */
export function lighten({ shape, report }: Analysis): Analysis {
  const isLight = !shape || shape.domain === 'ellipse';
  return { shape: isLight ? shape : truncateShape(shape as Shape<SurfaceDomain>, SPECTRUM.degree), report };
}

export function figuresOf({ report }: Analysis): Figures {
  return {
    ...shapeFigures(report, report.descriptors),
    ...(report.unit && { unit: report.unit }),
    genus: report.genus,
    ...laboratoryColumns(report.laboratory),
  };
}

export function findingsOf(analysis: Analysis): Findings {
  const { repairs, warnings } = analysis.report;
  return { shape: analysis.shape, figures: figuresOf(analysis), repairs, warnings };
}

/** A fitted outline as a polygon so fine that it looks like the curve. */
async function drawn(shape: Shape<'ellipse'>): Promise<Outline> {
  return (await remesh(shape, { segments: SEGMENTS_PER_DEGREE * shape.degree, volumeCorrection: false })).outline;
}

/** A table or a drawing of all particles, or the first one's shape. Only a table takes what has no shape, and only outlines can be drawn. */
export async function encodeAnalyses(collection: Collection<Analysis>, format: AnalysisFormat): Promise<Uint8Array> {
  if (format === 'csv') return summaryCsv(rowsOf(collection, findingsOf));
  if (format === 'svg') {
    const outlines = [];
    for (const { name, result } of collection.done)
      outlines.push({ name, outline: await drawn(result.shape as Shape<'ellipse'>) });
    return writeOutlines(outlines, format);
  }
  return writeShape(collection.done[0].result.shape as Shape, format);
}
