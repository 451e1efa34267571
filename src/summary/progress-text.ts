import type { Progress } from '../core/options.js';
import type { Phase } from '../core/report.js';

const PHASES: Record<Phase, string> = {
  repair: 'Checking the input',
  mapping: 'Mapping',
  analysis: 'Fitting harmonics',
  diffusion: 'Evening out',
  polish: 'Polishing',
  volume: 'Restoring the volume',
  check: 'Checking',
  particles: 'Remeshing the particles',
  cutting: 'Cutting them at the box',
  contacts: 'Opening the gaps',
  bulk: 'Gmsh is meshing the bulk',
  elements: 'Improving the elements',
  generation: 'Generating particles',
  packing: 'Packing',
  spheres: 'Fitting spheres',
};

/** "Polishing… 40%". A phase that does not count its steps has no percentage. */
export function progressText({ phase, fraction }: Progress): string {
  return `${PHASES[phase]}…${fraction > 0 ? ` ${Math.round(100 * fraction)}%` : ''}`;
}
