import { RemeshError } from '../core/errors.js';
import { volumeOfContainer, type Specimen } from '../core/specimen.js';
import type { Job } from '../kernel/job.js';
import { arrange } from './arrange.js';
import { PACK_DEFAULTS, type PackOptions } from './options.js';
import { volumeOfPlan, type Plan } from './plan.js';
import { gradingOf, type PackReport } from './report.js';
import { startPacking } from './start.js';

export interface PackResult {
  specimen: Specimen;
  report: PackReport;
}

/** `growth` is the share of their size at which the particles did fit, or 0. */
function jammed(asked: number, growth: number, { gap, container }: PackOptions): RemeshError {
  const shown = (fraction: number) => Number(fraction.toPrecision(3));
  const outcome =
    growth > 0
      ? `The particles jam: shrunk to ${shown(100 * growth)}% of their size, they reached a fraction of ${shown(asked * growth ** 3)}`
      : 'The particles jam, and reached no valid packing';
  const ways = [
    'a lower fraction',
    'a wider grading',
    ...(gap ? ['a smaller gap'] : []),
    container.kind === 'box' && !container.periodic ? 'a larger or periodic box' : 'a larger container',
  ];
  const remedy = `Try ${ways.slice(0, -1).join(', ')} or ${ways.at(-1)}.`;
  return new RemeshError('invalid-output', `${outcome}, where ${shown(asked)} is needed.`, remedy);
}

/**
 * Places the particles of a plan. The report has no repairs yet.
 * @throws RemeshError `invalid-output` if they jam, with the fraction that they reached; `aborted`.
 */
export async function placeParticles(job: Job, plan: Plan, options: PackOptions): Promise<PackResult> {
  const { container, gap = PACK_DEFAULTS.gap, seed = PACK_DEFAULTS.seed } = options;
  const fraction = volumeOfPlan(plan) / volumeOfContainer(container);
  const poses = await job.phase('packing', async () => {
    const { packer, growth } = await startPacking(job, plan, container, gap, seed);
    const reached = await arrange(job, packer, growth);
    if (reached < 1) throw jammed(fraction, reached, options);
    await job.progress(1);
    return packer.poses();
  });
  const unit = plan.unit === undefined ? {} : { unit: plan.unit };
  return {
    specimen: {
      container: structuredClone(container),
      gap,
      ...unit,
      shapes: plan.forms.map(({ name, mesh }) => ({ name, mesh })),
      particles: plan.particles.map(({ shape, scale }, i) => ({ shape, scale, ...poses[i] })),
    },
    report: {
      particles: poses.length,
      fraction,
      seed,
      ...unit,
      ...gradingOf(plan),
      repairs: [],
      seconds: job.seconds(),
    },
  };
}
