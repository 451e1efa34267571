import { coordinatesOf, type Outline, type SurfaceInput } from '../core/geometry.js';
import { checkedParticle, refuseOptions } from '../core/option-rules.js';
import type { RemeshOptions } from '../core/options.js';
import { hintingAt } from '../core/repairs.js';
import { isPlanar, isShape, type Shape, type SurfaceDomain } from '../core/shape.js';
import type { InputOr, Taken } from '../core/source.js';
import { runJob, type Job } from '../kernel/job.js';
import { checkOptions } from './check-options.js';
import type { OutlineResult } from './outlines/outline.js';
import { type Meshed, type RemeshResult, remeshScan, remeshShape } from './pipeline.js';

export type { Meshed, OutlineResult, RemeshResult };

type Input = SurfaceInput | Outline | Shape;
type AnyInput = InputOr<Input>;

async function make(job: Job, { input, ...taken }: Taken<Input>, options: RemeshOptions, needsShape: boolean) {
  if (isPlanar(input)) return (await import('./outlines/outline.js')).remeshOutline(job, { ...taken, input }, options);
  refuseOptions(options, ['segments'], 'a surface');
  if (isShape(input)) return remeshShape(job, { ...taken, input: input as Shape<SurfaceDomain> }, options);
  return remeshScan(job, { ...taken, input }, options, needsShape);
}

function run(given: AnyInput, options: RemeshOptions, needsShape: boolean): Promise<Meshed | OutlineResult> {
  return runJob(options, async (job) => {
    checkOptions(options);
    const { input: unchecked, ...taken } = checkedParticle(given);
    const input = isShape(unchecked) ? (await import('../formats/shapes/shape-file.js')).toShape(unchecked) : unchecked;
    const { unit, space } = { ...(isShape(input) && input.source), ...coordinatesOf(taken) };
    const result = await make(job, { ...taken, input }, options, needsShape).catch(hintingAt(taken.repairs));
    if (result.shape) Object.assign(result.shape.source, coordinatesOf({ unit, space }));
    if (unit) result.report.unit = unit;
    return space && 'triangles' in result ? { ...result, space } : result;
  });
}

/**
 * Turns a particle, or a `Shape` from `analyze`, into an even mesh. The input is left as it is, and the result is a
 * manifold without folds or self-intersections. An outline, or its `Shape`, becomes a simple polygon of equal segments.
 * @throws RemeshError
 */
export function remesh(input: InputOr<Outline | Shape<'ellipse'>>, options?: RemeshOptions): Promise<OutlineResult>;
export function remesh(
  input: InputOr<SurfaceInput | Shape<SurfaceDomain>>,
  options?: RemeshOptions,
): Promise<RemeshResult>;
export function remesh(input: AnyInput, options?: RemeshOptions): Promise<RemeshResult | OutlineResult>;
export function remesh(input: AnyInput, options: RemeshOptions = {}): Promise<Meshed | OutlineResult> {
  return run(input, options, true);
}

/** `remesh` for callers that have no use for the shape: the same mesh, without a fit that it does not need. */
export function meshOnly(input: AnyInput, options: RemeshOptions = {}): Promise<Meshed | OutlineResult> {
  return run(input, options, false);
}
