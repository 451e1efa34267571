import { Option } from 'commander';
import { CLUMP_SURFACES, DEFAULT_SPHERES, MATCHES, MOST_SPHERES } from '../../clumps/options.js';
import { CHOICES } from '../../core/options.js';
import { valued, type FlagGroup } from '../flags.js';
import { integerFrom, numberFrom, positiveNumber } from '../values.js';

export const SPHERE_FLAGS: FlagGroup = {
  heading: 'The spheres:',
  options: () => [
    valued(
      '--spheres <n>',
      `at most n; default: ${DEFAULT_SPHERES.overlapping}, or ${DEFAULT_SPHERES.bonded} if bonded`,
      integerFrom(1, MOST_SPHERES),
    ),
    valued(
      '--match <iou>',
      'about the fewest that reach this intersection over union, such as 0.95',
      numberFrom(...MATCHES),
    ).conflicts(['spheres', 'bonded']),
    valued('--min-radius <length>', "none is smaller, in the input's units", positiveNumber),
    new Option('--inside', 'keep them within the surface, at the cost of some volume'),
    new Option('--bonded', 'fill the particle with spheres that touch but do not overlap, and list their bonds'),
  ],
};

export const SOLID_FLAGS: FlagGroup = {
  heading: 'Repairing:',
  options: () => [
    new Option('--surface <kind>', 'closed fills every hole, however large; default: auto').choices(CLUMP_SURFACES),
    new Option('--handles <kind>', "auto removes only a scan's flaws; default: auto").choices(CHOICES.handles),
  ],
};
