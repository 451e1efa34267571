// The last step of the two routes that have the input at hand.
import type { Job } from '../kernel/job.js';
import type { Polish } from '../kernel/polish.js';
import { type Checked, finish, type Target } from './attempt.js';
import { Fitter } from './polished/fitter.js';
import type { History } from './polished/levels.js';
import type { Level } from './polished/polisher.js';

/** Fits a polish on or near the input to it, and finishes the mesh. */
export async function fitAndFinish(
  job: Job,
  polish: Polish,
  level: Level,
  target: Target,
  history: History,
): Promise<Checked> {
  const { faces, free } = level;
  const fitter = new Fitter(job, polish, level, (measures) => history.record(0, faces, measures));
  await job.phase('polish', () => fitter.run());
  return finish(job, polish.result(!free), target, { faces, keepsVolume: true, mayFail: !level.guarded });
}
