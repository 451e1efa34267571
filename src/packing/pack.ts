import { toRemeshError } from '../core/errors.js';
import type { Mesh, SurfaceInput } from '../core/geometry.js';
import { checkedParticle, refuse } from '../core/option-rules.js';
import type { Shape } from '../core/shape.js';
import { option } from '../core/terms.js';
import type { InputOr, Particle } from '../core/source.js';
import { runJob, type Job } from '../kernel/job.js';
import { growShape } from '../morphology/grow.js';
import { meshOnly } from '../remesh/remesh.js';
import { analyze } from '../shape/analyze.js';
import { grownMesh, modelOf, repairsOf, type Mesher, type Modelled } from './models.js';
import { checkPackOptions, type PackOptions } from './options.js';
import { placeParticles, type PackResult } from './place.js';
import { planSpecimen, type Grower } from './plan.js';

export type { PackResult };

type Input = InputOr<SurfaceInput | Shape> | Particle;

const mesherOf = ({ signal }: PackOptions): Mesher => ({
  remesh: (input, options) => meshOnly(input, { ...options, signal }),
  analyze: (input, options) => analyze(input, { ...options, signal }),
  grow: (recipe) => growShape(recipe, { signal }),
});

async function modelsOf(job: Job, inputs: Input[], options: PackOptions): Promise<Modelled[]> {
  const models: Modelled[] = [];
  for (const [index, given] of inputs.entries()) {
    await job.progress(index / inputs.length);
    const particle = checkedParticle<Particle['input']>(given);
    if ((particle as Particle).pore)
      refuse(
        'A pore is among the particles.',
        `Leave out ${option('cavities', 'keep')}: hollow grains are packed as solid ones.`,
      );
    const name = (particle as Partial<Particle>).name || `shape-${index + 1}`;
    const model = await modelOf(mesherOf(options), name, particle, options).catch((error: unknown) => {
      throw toRemeshError(error, name);
    });
    models.push(model);
  }
  return models;
}

const growerOf =
  (job: Job, options: PackOptions): Grower =>
  (recipes) =>
    job.phase('generation', async () => {
      const meshes: Mesh[] = [];
      for (const recipe of recipes) {
        await job.progress(meshes.length / recipes.length);
        meshes.push(await grownMesh(mesherOf(options), recipe, options));
      }
      return meshes;
    });

/**
 * Fills a container with closed particles or shapes, scaled to a grading and turned at random. Their meshes keep the
 * gap to each other and to the walls. The same inputs and options give the same specimen on every platform.
 * @throws RemeshError `invalid-option`; `unsupported-input`; `too-large`; `invalid-output` if the fraction is out of
 * reach, with the one that was reached.
 */
export function pack(particles: Iterable<Input>, options: PackOptions): Promise<PackResult> {
  return runJob(options, async (job) => {
    checkPackOptions(options);
    const inputs = typeof particles?.[Symbol.iterator] === 'function' ? [...particles] : [];
    if (inputs.length === 0) refuse('There are no particles to pack.', 'Pass a list of one or more.');
    const models = await job.phase('repair', () => modelsOf(job, inputs, options));
    const plan = await planSpecimen(job, models, options, growerOf(job, options));
    const { specimen, report } = await placeParticles(job, plan, options);
    const ofInputs = models.flatMap(({ form, warnings }) => warnings.map((warning) => `${form.name}: ${warning}`));
    return { specimen, report: { ...report, repairs: repairsOf(models), warnings: [...ofInputs, ...report.warnings] } };
  });
}
