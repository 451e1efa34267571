import { coordinatesOf } from '../core/geometry.js';
import type { Particles } from '../core/source.js';
import { particleName, placedMesh, type Specimen } from '../core/specimen.js';
import { toSpecimen } from '../formats/specimens/specimen-file.js';

/** The particles where they lie, each whole. @throws RemeshError `invalid-input` if it is no specimen. */
export function splitSpecimen(given: Specimen): Particles {
  const specimen = toSpecimen(given);
  const names = specimen.particles.map((_, particle) => particleName(particle));
  return {
    names,
    skipped: [],
    specimen,
    *[Symbol.iterator]() {
      for (const [particle, name] of names.entries())
        yield { name, input: placedMesh(specimen, particle), repairs: [], cut: false, ...coordinatesOf(specimen) };
    },
  };
}
