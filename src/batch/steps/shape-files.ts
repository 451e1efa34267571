// The files that are made of a particle's shape alone.
import type { AnalyzeOptions } from '../../core/options.js';
import { isOpenDomain, isShape } from '../../core/shape.js';
import { writeShape, type ShapeFormat } from '../../formats/shapes/shape-file.js';
import { cutShape } from '../../morphology/expansion.js';
import { writePoints, type PointFormat } from '../../morphology/point-files.js';
import { totalCurvature } from '../../morphology/points.js';
import type { Engine } from '../engine.js';
import type { Product, Task } from '../task.js';
import { fitDefaults, fitWarnings, shapeOf, type Alignment } from './shapes.js';

export interface ShapeFileSettings<Format> {
  options: AnalyzeOptions;
  alignment?: Alignment;
  format: Format;
}

async function fit(task: Task, { options, alignment }: ShapeFileSettings<string>, engine: Engine) {
  // Unlike the other options of the fit, the degree applies to a stored shape too.
  const shape = await shapeOf(
    task,
    isShape(task.input) ? { ...options, degree: undefined } : options,
    engine,
    alignment,
  );
  const defaults = fitDefaults(task, shape, options);
  return { shape, repairs: shape.source.repairs, warnings: fitWarnings(task, shape), defaults };
}

export async function shapeFile(
  task: Task,
  settings: ShapeFileSettings<ShapeFormat>,
  engine: Engine,
): Promise<Product> {
  const found = await fit(task, settings, engine);
  const { degree } = settings.options;
  const shape = degree === undefined ? found.shape : cutShape(found.shape, degree);
  return {
    ...found,
    content: writeShape(shape, settings.format),
    figures: { domain: shape.domain, degree: shape.degree },
  };
}

export async function pointsFile(
  task: Task,
  settings: ShapeFileSettings<PointFormat> & { count: number },
  engine: Engine,
): Promise<Product> {
  const found = await fit(task, settings, engine);
  const { shape } = found;
  const points = await engine.points(shape, { count: settings.count, degree: settings.options.degree });
  const { weights } = points;
  const area = weights.reduce((sum, weight) => sum + weight);
  const gauss = totalCurvature(points);
  const figures = {
    points: weights.length,
    degree: points.degree,
    area,
    area_change: area / shape.source.area - 1,
    total_curvature: gauss,
    total_curvature_error: isOpenDomain(shape.domain) ? null : gauss / (4 * Math.PI) - 1,
  };
  return { ...found, content: writePoints(points, settings.format), figures };
}
