// What analyze finds out about a shape, and the files that it makes of that.
import type { Outline } from '../core/geometry.js';
import type { RunReport } from '../core/report.js';
import type { Shape, SurfaceDomain } from '../core/shape.js';
import { writeOutlines } from '../formats/tables/outlines-write.js';
import { writeShape } from '../formats/shapes/shape-file.js';
import { describe, type Descriptors } from '../morphology/describe.js';
import { remesh } from '../remesh/remesh.js';
import { truncateShape } from '../remesh/series-route.js';
import type { Figures } from '../summary/figures.js';
import { shapeFigures } from '../summary/shape-figures.js';
import { summaryCsv } from '../summary/table.js';
import { rowsOf, SPECTRUM, type Findings } from './batch/rows.js';
import type { Collection } from './collection.js';

export const ANALYSIS_FORMATS = ['json', 'coef', 'csv', 'svg'] as const;
export type AnalysisFormat = (typeof ANALYSIS_FORMATS)[number];

/** The shortest wave of a series then has this many sides. */
const SEGMENTS_PER_DEGREE = 12;

export interface Analysis {
  shape: Shape;
  report: Pick<RunReport, 'domain' | 'degree' | 'fitError' | 'unit' | 'repairs' | 'warnings'> & {
    descriptors: Descriptors;
  };
}

/** @throws RemeshError `invalid-option`, for a band outside the shape's degrees. */
export async function analysisOf(shape: Shape, warnings: string[], band?: [number, number]): Promise<Analysis> {
  const { domain, degree, fitError, source } = shape;
  return {
    shape,
    report: {
      domain,
      degree,
      fitError,
      unit: source.unit,
      repairs: source.repairs,
      warnings,
      descriptors: await describe(shape, { band }),
    },
  };
}

/** With no more of a surface's series than a report draws, so that thousands can be held for one table. */
export function lighten({ shape, report }: Analysis): Analysis {
  return {
    shape: shape.domain === 'ellipse' ? shape : truncateShape(shape as Shape<SurfaceDomain>, SPECTRUM.degree),
    report,
  };
}

export function figuresOf({ report }: Analysis): Figures {
  return { ...shapeFigures(report, report.descriptors), ...(report.unit && { unit: report.unit }) };
}

export function findingsOf(analysis: Analysis): Findings {
  const { repairs, warnings } = analysis.report;
  return { shape: analysis.shape, figures: figuresOf(analysis), repairs, warnings };
}

/** A fitted outline as a polygon so fine that it looks like the curve. */
async function drawn(shape: Shape<'ellipse'>): Promise<Outline> {
  return (await remesh(shape, { segments: SEGMENTS_PER_DEGREE * shape.degree, volumeCorrection: false })).outline;
}

/** A table or a drawing of all particles, or the first one's shape. Only outlines can be drawn. */
export async function encodeAnalyses(collection: Collection<Analysis>, format: AnalysisFormat): Promise<Uint8Array> {
  if (format === 'csv') return summaryCsv(rowsOf(collection, findingsOf));
  if (format === 'svg') {
    const outlines = [];
    for (const { name, result } of collection.done)
      outlines.push({ name, outline: await drawn(result.shape as Shape<'ellipse'>) });
    return writeOutlines(outlines, format);
  }
  return writeShape(collection.done[0].result.shape, format);
}
