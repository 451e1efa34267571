// What is made of all open particles together: a packed specimen, or a model of particles in a matrix.
import { toRemeshError } from '../../core/errors.js';
import type { Control } from '../../core/options.js';
import type { Particle } from '../../core/source.js';
import { readGrading } from '../../formats/specimens/read-grading.js';
import type { ModelOptions } from '../../microstructure/model/options.js';
import type { FileParticles } from '../../microstructure/model/inventory.js';
import type { Microstructure } from '../../microstructure/types.js';
import type { PackOptions } from '../../packing/options.js';
import type { PackResult } from '../../packing/place.js';
import { Names } from '../../summary/names.js';
import type { OpenOptions } from '../open-options.js';
import { bytesOf, particlesOf, type Opening } from './open.js';

/** With a sieve `table` in place of the grading. */
export type SpecimenPlan = Omit<PackOptions, keyof Control> & { table?: File };
export type ModelPlan = Pick<ModelOptions, 'edgeLength' | 'gap' | 'margin' | 'itz' | 'bodies' | 'cavities'>;

export type Assembly = PackResult | Microstructure;

export async function packParticles(particles: Particle[], { table, ...options }: SpecimenPlan): Promise<PackResult> {
  const { pack } = await import('../../packing/pack.js');
  if (!table) return pack(particles, options);
  const { grading, warnings } = await readGrading(await bytesOf(table), { name: table.name });
  const packed = await pack(particles, { ...options, grading });
  packed.report.warnings.unshift(...warnings.map((warning) => `${table.name}: ${warning}`));
  return packed;
}

/** A model counts the cells of its volumes, which the page does not keep, so the files are read again. */
export async function buildModel(
  files: { path: string[]; opening: Opening }[],
  { split, ...options }: ModelPlan & Control & { split: OpenOptions },
): Promise<Microstructure> {
  const [{ modelOf, remesherOf }, { inventoryOf }] = await Promise.all([
    import('../../microstructure/model/build.js'),
    import('../../microstructure/model/inventory.js'),
  ]);
  const naming = new Names(files, ({ path }) => path);
  const found: FileParticles[] = [];
  for (const one of files) {
    const file = one.path.join('/');
    const particles = await particlesOf(one.opening, { ...split, onProgress: options.onProgress }).catch((thrown) => {
      throw toRemeshError(thrown, file);
    });
    const own = [...particles.names, ...particles.skipped.map(({ name }) => name)];
    // The particles of a lone file need not bear its name.
    const skip = files.length === 1 ? naming.ofFile(one).length + 1 : 0;
    found.push({ file, particles, names: naming.ofParticles(one, own).map((name) => name.slice(skip) || name) });
  }
  return modelOf(inventoryOf(found, options), options, remesherOf(options));
}
