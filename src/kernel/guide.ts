import type { Mesh } from '../core/geometry.js';
import { makeSearchable } from './fit.js';
import { type Grading, unpackProbes } from './harmonics-curvature.js';
import type { Kernel, Pointer } from './kernel.js';

interface Exports {
  probeGuide(guide: Pointer, creases: Pointer): Pointer;
  guideCurvatureDensities(probes: Pointer, leastCurvature: number): Pointer;
  gradeGuide(guide: Pointer, probes: Pointer, densities: Pointer, faces: number, slope: number): void;
}

/** A searchable mesh with a density at each vertex (assembly/surface/guide.ts). */
export interface Guide {
  mesh: Pointer;
  densities: Pointer;
}

/** The guide on an even mesh, in the caller's scope. Curvature is taken at that mesh's own scale, and not across its creases. */
export function createGuide(
  kernel: Kernel,
  even: Mesh,
  { faces, slope, density }: Grading,
  creasesOf: (mesh: Pointer) => Uint8Array,
): Guide {
  const wasm = kernel.exports<Exports>();
  const mesh = makeSearchable(kernel, even);
  const probes = wasm.probeGuide(mesh, kernel.bytes(creasesOf(mesh)));
  const densities =
    typeof density === 'function'
      ? kernel.floats(Array.from(unpackProbes(kernel.readFloats(probes)), (point) => density(point)))
      : wasm.guideCurvatureDensities(probes, density.leastCurvature);
  wasm.gradeGuide(mesh, probes, densities, faces, slope);
  return { mesh, densities };
}
