import { RemeshError, toRemeshError } from '../core/errors.js';
import type { Mesh } from '../core/geometry.js';
import { CHOICES, DEFAULTS, type Control, type SplitOptions } from '../core/options.js';
import type { Particle, Particles, Source } from '../core/source.js';
import { runJob, type Job } from '../kernel/job.js';
import type { Kernel } from '../kernel/kernel.js';
import { extractPieces } from '../mesh/pieces.js';
import { percent } from '../mesh/wording.js';
import { readerOf } from './as-read.js';
import { findBodies, type Bodies } from './bodies.js';
import { SPECK_SIZE } from './body.js';
import { rememberBody } from './known-bodies.js';

const FLAGS = {
  bodies: '--bodies',
  labels: '--label',
  threshold: '--threshold',
  spacing: '--spacing',
  invert: '--invert',
};

/**
 * The particles of a source: the bodies of a mesh or a cloud, the labels or connected pieces of a volume or an image,
 * or the outlines of a table. A shape is one particle. Repairs of a mesh as a whole are listed with its first body.
 * @throws RemeshError `invalid-option` for an option that does not apply to the source, `invalid-input` or
 * `unsupported-input` if it holds no particle.
 */
export async function splitParticles(source: Source, options: SplitOptions & Control = {}): Promise<Particles> {
  try {
    return await split(source, options);
  } catch (thrown) {
    throw toRemeshError(thrown, options.name);
  }
}

async function split(source: Source, options: SplitOptions & Control): Promise<Particles> {
  if (options.bodies !== undefined && !CHOICES.bodies.includes(options.bodies)) {
    const remedy = `Choose one of ${CHOICES.bodies.join(', ')}.`;
    throw new RemeshError('invalid-option', `"${options.bodies}" is no choice for bodies.`, remedy);
  }
  switch (source?.kind) {
    case 'mesh':
      refuseOptions(options, 'a mesh', 'bodies');
      return runJob(options, (job) => job.phase('repair', () => splitMesh(job, source.mesh, options)));
    case 'cloud': {
      refuseOptions(options, 'a point cloud', 'bodies');
      const { splitCloud } = await import('./volumetric/cloud-bodies.js');
      const bodies = options.bodies ?? DEFAULTS.bodies;
      const { particles, skipped } = await runJob(options, (job) => splitCloud(source.cloud, bodies, job));
      return listOf(particles, skipped);
    }
    case 'volume':
      return (await import('./volumetric/labels.js')).splitVolume(source.volume, options);
    case 'image':
      return (await import('./outlines/image.js')).splitImage(source.image, options);
    case 'outlines':
      refuseOptions(options, 'a table of outlines');
      return listOf((await import('./outlines/table.js')).splitOutlines(source.outlines));
    case 'shape':
      refuseOptions(options, 'a shape');
      return listOf([{ name: '', input: source.shape, repairs: [], cut: false }]);
    default:
      throw new RemeshError(
        'invalid-option',
        'This is not a source.',
        "Pass the result of readSource, or { kind: 'mesh', mesh }.",
      );
  }
}

/** Refuses every option but `allowed` that asks for more than the default. */
function refuseOptions(options: SplitOptions, what: string, allowed?: keyof SplitOptions): void {
  for (const name of Object.keys(FLAGS) as (keyof SplitOptions)[]) {
    const value = options[name];
    if (name === allowed || value === undefined || value === false || value === DEFAULTS.bodies) continue;
    throw new RemeshError(
      'invalid-option',
      `The option ${name} (${FLAGS[name]}) does not apply to ${what}.`,
      'Leave it out.',
    );
  }
}

function listOf(particles: Particle[], skipped: Particles['skipped'] = []): Particles {
  return { names: particles.map(({ name }) => name), skipped, [Symbol.iterator]: () => particles.values() };
}

/**
 * Each body as a mesh that is one body on its own too, as a worker will see it: which sheets belong together depends a
 * little on the size of all that is with them. The repairs go with the first.
 */
async function extractBodies(kernel: Kernel, whole: Mesh, found: Bodies) {
  const { mesh, bodies, repairs } = found;
  const asReadOf = readerOf(kernel, whole, found);
  const parts: Pick<Particle, 'input' | 'repairs' | 'asRead'>[] = [];
  for (const body of bodies) {
    const input = extractPieces(mesh, body.pieces);
    const mayPart = body.pieces.length > 1 && input.triangles.length < mesh.triangles.length;
    const alone = mayPart ? await findBodies(kernel, input, DEFAULTS.bodies) : undefined;
    if (alone && alone.bodies.length > 1) {
      parts.push(...(await extractBodies(kernel, input, alone)));
    } else {
      rememberBody(kernel, input, body);
      const asRead = asReadOf(body);
      parts.push({ input, repairs: [], ...(asRead && { asRead }) });
    }
  }
  parts[0].repairs.unshift(...repairs);
  return parts;
}

async function splitMesh({ kernel }: Job, input: Mesh, options: SplitOptions): Promise<Particles> {
  const found = await findBodies(kernel, input, options.bodies ?? DEFAULTS.bodies);
  const { bodies, dropped } = found;
  const parts = await extractBodies(kernel, input, found);
  const particles = parts.map((part, index) => ({
    name: parts.length > 1 ? `body-${index + 1}` : '',
    ...part,
    cut: false,
  }));
  // Beside a single particle a speck is debris, which the repairs cover. Among many it may be a particle that is missed.
  const skipped = (bodies.length > 1 ? dropped : []).map(({ size }, index) => ({
    name: `speck-${index + 1}`,
    reason: `It has ${percent(size)} of the largest body's volume, under ${percent(SPECK_SIZE)}. Pass --bodies all to keep it.`,
  }));
  return listOf(particles, skipped);
}
