// From files to the parts of a model, and their remeshing on the workers.
import { resolve, sep } from 'node:path';
import { RemeshError, toRemeshError } from '../../core/errors.js';
import type { Control } from '../../core/options.js';
import type { Remesher } from '../../microstructure/model/build.js';
import type { ModelOptions } from '../../microstructure/model/options.js';
import { type FileParticles, inventoryOf } from '../../microstructure/model/inventory.js';
import { InputFiles } from '../../node/files.js';
import { Names } from '../../summary/names.js';
import { runTasks } from '../../batch/dispatch.js';
import type { Remeshed } from '../../batch/engine.js';
import { noteFewerJobs } from '../batch/fewer-jobs.js';
import { someOf } from '../collection.js';
import { particlesIn, type Reading } from '../../batch/inputs.js';
import { workOf } from '../../batch/work.js';
import type { MicrostructureFlags } from './flags.js';

/** @throws RemeshError the first failure, unless failures are to be skipped. Wrong usage never is. */
function checkFailures(failed: RemeshError[], anyWorked: boolean, { skipFailed }: MicrostructureFlags): void {
  const fatal = failed.find(({ code }) => code === 'invalid-option') ?? (anyWorked ? undefined : failed[0]);
  if (fatal) throw fatal;
  if (skipFailed || failed.length === 0) return;
  const [{ code, reason, remedy, file }, ...others] = failed;
  const more = others.length > 0 ? ` Also failed: ${someOf(others.map((other) => other.file ?? ''))}.` : '';
  throw new RemeshError(code, reason, `${remedy}${more} Pass --skip-failed to mesh the rest.`, file);
}

/** @throws RemeshError if the files hold no particles, or ones that do not belong in one model. */
export async function readInventory(reading: Reading, options: ModelOptions, flags: MicrostructureFlags) {
  const { files, stacks } = reading;
  const naming = new Names(files, (file) => resolve(file).split(sep));
  const inputs = new InputFiles(files.flatMap((file) => stacks.get(file) ?? file));
  const [found, failed]: [FileParticles[], RemeshError[]] = [[], []];
  for (const file of files) {
    try {
      const { particles, files: read } = await particlesIn(file, reading);
      for (const one of read) inputs.add(one);
      const names = naming.ofParticles(file, [...particles.names, ...particles.skipped.map(({ name }) => name)]);
      const prefix = files.length === 1 ? `${naming.ofFile(file)}_` : undefined;
      found.push({
        file,
        particles,
        names: names.map((name) => (prefix && name.startsWith(prefix) ? name.slice(prefix.length) : name)),
      });
    } catch (thrown) {
      failed.push(toRemeshError(thrown, file));
    }
  }
  checkFailures(failed, found.length > 0, flags);
  return { inventory: inventoryOf(found, options), inputs, failed };
}

/** Adds the particles that fail to `failed`. */
export const remesherOf =
  (failed: RemeshError[], flags: MicrostructureFlags, onProgress: Control['onProgress']): Remesher =>
  async (parts, options) => {
    const list = {
      expected: parts.length,
      inputs: new InputFiles([]),
      items: parts.map((part) => ({ ...part, copies: undefined, source: '' })),
    };
    const outcomes = new Array<Remeshed | RemeshError>(parts.length);
    let finished = 0;
    noteFewerJobs(flags);
    for await (const outcome of runTasks(list, workOf('remeshed', { options }), flags)) {
      const [, index] = outcome.place;
      if ('result' in outcome) outcomes[index] = outcome.result;
      else if ('error' in outcome) outcomes[index] = outcome.error;
      onProgress?.({ phase: 'particles', fraction: ++finished / parts.length });
    }
    failed.push(...outcomes.filter((outcome) => outcome instanceof RemeshError));
    const results = outcomes.map((outcome) => (outcome instanceof RemeshError ? undefined : outcome));
    checkFailures(failed, results.some(Boolean), flags);
    return results;
  };
