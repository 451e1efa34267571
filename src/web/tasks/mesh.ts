import type { ClumpResult } from '../../clumps/clump.js';
import type { ClumpOptions } from '../../clumps/options.js';
import type { RemeshOptions } from '../../core/options.js';
import type { Particle } from '../../core/source.js';
import { describe, type Descriptors } from '../../morphology/describe.js';
import { remesh, type OutlineResult, type RemeshResult } from '../../remesh/remesh.js';

export type Meshed = (RemeshResult | OutlineResult) & { descriptors: Descriptors };

/** The library's `remesh`, and the descriptors of the shape that it used. */
export async function meshParticle(particle: Particle, options: RemeshOptions): Promise<Meshed> {
  const result = await remesh(particle, options);
  return { ...result, descriptors: await describe(result.shape) };
}

export async function clumpParticle(particle: Particle, options: ClumpOptions): Promise<ClumpResult> {
  return (await import('../../clumps/clump.js')).clump(particle, options);
}
