import { DEFAULTS, type RemeshOptions } from '../core/options.js';
import { createGuide } from '../kernel/guide.js';
import type { Job } from '../kernel/job.js';
import { gradingFor } from '../shape/density.js';
import { type Attempt, finish, hasFairAngles, type Target } from './attempt.js';
import { creasesOf } from './creases.js';
import { fitAndFinish } from './fitted.js';
import { History } from './polished/levels.js';
import { type DirectStart, polishOnInput } from './polished/on-input.js';

/** One mesh that is made on the input itself, with no series. */
export function tryDirect(
  job: Job,
  start: DirectStart,
  target: Target,
  faces: number,
  options: RemeshOptions,
): Promise<Attempt> {
  const { kernel } = job;
  const {
    sizing = DEFAULTS.sizing,
    balance = DEFAULTS.balance,
    volumeCorrection = DEFAULTS.volumeCorrection,
  } = options;
  const goal = { faces, balance, fitted: volumeCorrection };
  const history = new History();
  return kernel.scopedAsync(async () => {
    const { polish, isExact } = await job.phase('polish', async () => {
      if (sizing === 'uniform') return polishOnInput(job, start, goal, history);
      const even = await kernel.scopedAsync(async () =>
        (await polishOnInput(job, start, goal, new History())).polish.result(),
      );
      const guide = createGuide(kernel, even, gradingFor(sizing, target.frame, faces), (mesh) =>
        start.creases.length > 0 ? creasesOf(job, mesh, faces, options) : start.creases,
      );
      return polishOnInput(job, { ...start, guide }, goal, history);
    });
    const guarded = !start.isReady;
    const level = {
      ...goal,
      free: true,
      first: faces < start.subdivideFrom && guarded,
      last: true,
      guarded,
      isReady: start.isReady,
    };
    const unfitted = () =>
      finish(job, polish.result(), target, { faces, keepsVolume: volumeCorrection, mayFail: isExact });
    let checked = isExact || !volumeCorrection ? await unfitted() : undefined;
    if (!checked || (isExact && !hasFairAngles(checked)))
      checked = await fitAndFinish(job, polish, level, target, history);
    return { ...checked, route: 'direct', degree: 0, history: history.steps };
  });
}
