// One task's way to a mesh, and a mesh's way to a file.
import { isOutline } from '../core/geometry.js';
import { refuse, SURFACE_FIT_OPTIONS } from '../core/option-rules.js';
import type { AnalyzeOptions, RemeshOptions } from '../core/options.js';
import { repairWarnings } from '../core/repairs.js';
import { isPlanar, isShape } from '../core/shape.js';
import type { OutlineFormat } from '../formats/tables/outlines-write.js';
import { MESH_FORMATS, writeMesh, type MeshFormat } from '../formats/meshes/write.js';
import { optionForSeries } from '../remesh/check-options.js';
import type { Meshed } from '../remesh/remesh.js';
import { askedDegree } from '../remesh/series-route.js';
import { resultFigures } from '../summary/figures.js';
import type { Engine, Remeshed } from './engine.js';
import type { Findings } from './rows.js';
import type { Product } from './run.js';
import type { Task } from './task.js';
import type { Alignment } from './shapes.js';

/** Named here, so that a run on surfaces does not load their writer. */
const OUTLINE_FORMATS: OutlineFormat[] = ['csv', 'svg'];
export const REMESH_FORMATS = [...MESH_FORMATS, ...OUTLINE_FORMATS];
export type RemeshFormat = MeshFormat | OutlineFormat;

export interface Encoding {
  format: RemeshFormat;
  ascii?: boolean;
}

/** The options of `analyze` that give the shape which `remesh` would fit. */
export function fitOptionsOf(options: RemeshOptions): AnalyzeOptions {
  const { surface, mapping, domain } = options;
  const fillHandles = options.handles === 'fill' || options.fillHandles;
  return {
    surface,
    fillHandles,
    mapping,
    domain,
    degree: askedDegree(options),
    ...(mapping === 'cmcf' && { solver: options.solver }),
  };
}

/** Remeshes a task. The report includes the repairs of its source. */
export async function remeshTask(
  task: Task,
  engine: Engine,
  shared: RemeshOptions,
  alignment?: Alignment,
): Promise<Remeshed> {
  const options = { ...shared, ...task.options };
  const { input, repairs, asRead, open, unit, space } = task;
  const taken = { repairs, asRead, open, unit };
  if (!alignment) return engine.remesh({ ...taken, input, space }, options);
  const [{ shapeOf }, { alignReversibly }] = await Promise.all([
    import('./shapes.js'),
    import('../morphology/align.js'),
  ]);
  if (isShape(input)) return engine.remesh(await shapeOf(task, engine, {}, alignment), options);
  const fitOptions = fitOptionsOf(options);
  const { shape, back } = await alignReversibly(await shapeOf(task, engine, fitOptions), alignment.reference);
  if (!isOutline(input) && !optionForSeries(options)) {
    // Nothing asks for the series, so it lends only the pose.
    const { inverseOfRigid, mapPoints } = await import('../prepare/volumetric/affine.js');
    const result = (await engine.remesh({ ...taken, input }, options)) as Meshed;
    return { ...result, shape: shape as Meshed['shape'], positions: mapPoints(inverseOfRigid(back), result.positions) };
  }
  const fittedTo = isOutline(input) ? undefined : { scan: { ...taken, input }, options: fitOptions, back };
  const spent = Object.fromEntries([...SURFACE_FIT_OPTIONS, 'handles'].map((name) => [name, undefined]));
  const result = await engine.remesh({ input: shape, repairs: [], fittedTo }, { ...options, ...spent });
  if (!fittedTo) result.report.warnings.unshift(...repairWarnings(shape.source.repairs));
  return result;
}

/** @throws RemeshError `invalid-option` for a surface and a format of outlines, or the other way round. */
export function checkFormatSuits(input: Task['input'], format: RemeshFormat): void {
  const [what, formats] = isPlanar(input) ? ['An outline', OUTLINE_FORMATS] : ['A surface', MESH_FORMATS];
  if (formats.some((known) => known === format)) return;
  refuse(`${what} cannot be written as ${format.toUpperCase()}.`, `Use ${formats.join(', ')}.`);
}

/** Results of one kind, which the format suits, as one file. */
export async function encode(
  results: { name: string; result: Remeshed }[],
  { format, ascii }: Encoding,
): Promise<{ bytes: Uint8Array; warnings: string[] }> {
  if (format === 'csv' || format === 'svg') {
    const outlines = results.flatMap(({ name, result }) =>
      'outline' in result ? { name, outline: result.outline } : [],
    );
    const { writeOutlines } = await import('../formats/tables/outlines-write.js');
    return { bytes: writeOutlines(outlines, format), warnings: [] };
  }
  return writeMesh(
    results.flatMap(({ result }) => ('outline' in result ? [] : result)),
    format,
    { ascii },
  );
}

export function findingsOf(result: Remeshed): Findings {
  const { repairs, warnings } = result.report;
  return { shape: result.shape, figures: resultFigures(result.report), repairs, warnings };
}

/** A result as a batch wants it. */
export async function productOf(name: string, result: Remeshed, encoding: Encoding): Promise<Product> {
  const { bytes, warnings } = await encode([{ name, result }], encoding);
  return { ...findingsOf(result), content: bytes, warnings: [...result.report.warnings, ...warnings] };
}
