// From given particles to what the plan needs of them, by the library in this thread or in a pool.
import { RemeshError } from '../core/errors.js';
import type { Mesh, Outline, SurfaceInput } from '../core/geometry.js';
import type { AnalyzeOptions, RemeshOptions } from '../core/options.js';
import type { RunReport } from '../core/report.js';
import { isPlanar, isShape, type Shape } from '../core/shape.js';
import type { InputOr, Particle, Taken } from '../core/source.js';
import { withKernel } from '../kernel/lease.js';
import { traitsOf } from '../morphology/generate.js';
import type { Recipe } from '../morphology/grow.js';
import { formOf } from './forms.js';
import { PACK_DEFAULTS, type PackOptions } from './options.js';
import type { Model } from './plan.js';

export interface Mesher {
  remesh(input: InputOr<Particle['input']>, options: RemeshOptions): Promise<{ report: RunReport }>;
  analyze(input: InputOr<SurfaceInput | Outline>, options: AnalyzeOptions): Promise<Shape>;
  grow(recipe: Recipe): Promise<Shape>;
}

export type Modelled = Model & Pick<RunReport, 'repairs' | 'warnings'>;

/** @throws RemeshError as `remesh` and `analyze` do, and `unsupported-input` for what is no closed surface. */
export async function modelOf(
  mesher: Mesher,
  name: string,
  particle: Taken<Particle['input']>,
  { faces = PACK_DEFAULTS.faces, generate }: PackOptions,
): Promise<Modelled> {
  const { input } = particle;
  if (isPlanar(input))
    throw new RemeshError('unsupported-input', 'An outline cannot be packed.', 'Give particles in three dimensions.');
  const meshed = await mesher.remesh(particle, { faces });
  const form = await withKernel((kernel) => formOf(kernel, name, meshed as typeof meshed & Mesh));
  const { repairs, warnings, unit } = meshed.report;
  if (!generate) return { form, unit, repairs, warnings };
  const shape = isShape(input) ? input : await mesher.analyze({ ...particle, input }, {});
  return { form, unit, repairs, warnings, traits: await traitsOf(shape) };
}

/** All generated particles have the same triangles, so that a specimen file holds them once. */
export async function grownMesh(
  mesher: Mesher,
  recipe: Recipe,
  { faces = PACK_DEFAULTS.faces }: PackOptions,
): Promise<Mesh> {
  const meshed = await mesher.remesh(await mesher.grow(recipe), { faces, connectivity: 'fixed' });
  const { positions, triangles } = meshed as typeof meshed & Mesh;
  return { positions, triangles };
}

/** The repairs of all inputs, each with its particle's name. */
export const repairsOf = (models: Modelled[]): RunReport['repairs'] =>
  models.flatMap(({ form, repairs }) =>
    repairs.map((repair) => ({ ...repair, message: `${form.name}: ${repair.message}` })),
  );
