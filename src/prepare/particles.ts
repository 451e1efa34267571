import { RemeshError, toRemeshError } from '../core/errors.js';
import { coordinatesOf } from '../core/geometry.js';
import { refuse } from '../core/option-rules.js';
import { CHOICES, DEFAULTS, type Control, type SplitOptions } from '../core/options.js';
import type { Particle, Particles, Source } from '../core/source.js';
import { option } from '../core/terms.js';
import { runJob, type Job } from '../kernel/job.js';
import { bodiesOf } from './body.js';
import { particlesOfMesh } from './mesh-particles.js';

const OPTIONS: (keyof SplitOptions)[] = [
  'bodies',
  'labels',
  'threshold',
  'background',
  'separate',
  'cavities',
  'heights',
  'spacing',
  'invert',
];

/**
 * The particles of a source: the bodies of a mesh or a cloud, the labels or connected pieces of a volume or an image,
 * the outlines of a table, or the placed particles of a specimen. A shape is one particle. Repairs of a mesh as a whole
 * are listed with its first body.
 * @throws RemeshError `invalid-option` for an option that does not apply to the source, `invalid-input` or
 * `unsupported-input` if it holds no particle.
 */
export async function splitParticles(source: Source, options: SplitOptions & Control = {}): Promise<Particles> {
  try {
    return withSource(await split(source, options), source, options);
  } catch (thrown) {
    throw toRemeshError(thrown, options.name);
  }
}

/** The particles with what their file says of them all. A spacing that is given replaces the file's, and its unit. */
function withSource(particles: Particles, source: Source, { spacing }: SplitOptions): Particles {
  const coordinates = coordinatesOf(spacing === undefined ? source : { space: source.space });
  const earlier = (source.repairs ?? []).filter(({ kind }) => spacing === undefined || kind !== 'guessed-spacing');
  const { labelMap } = particles;
  return {
    ...particles,
    ...(labelMap && { labelMap: () => ({ ...labelMap(), ...coordinates }) }),
    *[Symbol.iterator]() {
      for (const particle of particles)
        yield { ...particle, ...coordinates, repairs: [...earlier, ...particle.repairs] };
    },
  };
}

async function split(source: Source, options: SplitOptions & Control): Promise<Particles> {
  for (const name of ['bodies', 'cavities'] as const) {
    const [value, choices]: [string | undefined, readonly string[]] = [options[name], CHOICES[name]];
    if (value === undefined || choices.includes(value)) continue;
    refuse(`"${value}" is no choice for ${name}.`, `Choose one of ${choices.join(', ')}.`);
  }
  const repairing = (work: (job: Job) => Promise<Particles>) =>
    runJob(options, (job) => job.phase('repair', () => work(job)));
  switch (source?.kind) {
    case 'mesh':
      refuseOptions(options, 'a mesh', ['bodies', 'cavities']);
      return repairing((job) => splitMesh(job, source, options));
    case 'cloud': {
      refuseOptions(options, 'a point cloud', ['bodies']);
      const { splitCloud } = await import('./volumetric/cloud-bodies.js');
      const { particles, skipped } = await runJob(options, (job) => splitCloud(source.cloud, bodiesOf(options), job));
      return listOf(particles, skipped);
    }
    case 'volume': {
      refuseOptions({ heights: options.heights }, 'a volume');
      const { splitVolume } = await import('./volumetric/labels.js');
      return repairing((job) => splitVolume(job, source, options));
    }
    case 'image': {
      if (options.heights) {
        refuseOptions(options, 'a height map', ['heights', 'spacing', 'bodies']);
        const map = (await import('./height-image.js')).heightsOf(source.image, options.spacing);
        return withSource(await repairing((job) => splitMesh(job, map, options)), map, {});
      }
      const { splitImage } = await import('./outlines/image.js');
      return repairing((job) => splitImage(job, source.image, options));
    }
    case 'outlines':
      refuseOptions(options, 'a table of outlines');
      return listOf((await import('./outlines/table.js')).splitOutlines(source.outlines));
    case 'shape':
      refuseOptions(options, 'a shape');
      return listOf([{ name: '', input: source.shape, repairs: [], cut: false }]);
    case 'specimen':
      refuseOptions(options, 'a specimen');
      return (await import('./specimen.js')).splitSpecimen(source.specimen);
    default:
      throw new RemeshError(
        'invalid-option',
        'This is not a source.',
        "Pass the result of readSource, or { kind: 'mesh', mesh }.",
      );
  }
}

const isSet = (name: string, value: unknown): boolean =>
  value !== undefined && value !== false && value !== (name === 'bodies' ? DEFAULTS.bodies : DEFAULTS.cavities);

/** Refuses every option but `allowed` that asks for more than the default. */
function refuseOptions(options: SplitOptions, what: string, allowed: (keyof SplitOptions)[] = []): void {
  for (const name of OPTIONS) {
    const value = options[name];
    if (allowed.includes(name) || !isSet(name, value)) continue;
    throw new RemeshError('invalid-option', `The option ${option(name)} does not apply to ${what}.`, 'Leave it out.');
  }
}

function listOf(particles: Particle[], skipped: Particles['skipped'] = []): Particles {
  return { names: particles.map(({ name }) => name), skipped, [Symbol.iterator]: () => particles.values() };
}

async function splitMesh(job: Job, source: Source & { kind: 'mesh' }, options: SplitOptions): Promise<Particles> {
  const { particles, skipped } = await particlesOfMesh(job.kernel, source, options);
  return listOf(particles, skipped);
}
