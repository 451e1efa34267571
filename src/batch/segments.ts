// --max-segments: counts in proportion to the longest outline of all inputs.
import { RemeshError } from '../core/errors.js';
import type { Outline } from '../core/geometry.js';
import { refuse } from '../core/option-rules.js';
import type { RemeshOptions } from '../core/options.js';
import { isPlanar, isShape, type Shape } from '../core/shape.js';
import type { Particles } from '../core/source.js';
import { perimeter } from '../mesh/polygon.js';
import { segmentCounts } from '../remesh/segment-counts.js';
import { particlesIn, type Reading } from './inputs.js';

type Planar = Outline | Shape;

export interface SegmentShares {
  most: number;
  /** The longest outline of all inputs, unless there is only one file. */
  longest: Planar[];
}

function outlinesOf(particles: Particles): Planar[] {
  return Array.from(particles, ({ input }) => {
    if (isPlanar(input)) return input;
    return refuse('The option --max-segments does not apply to a surface.', 'Use --faces or --edge-length.');
  });
}

const lengthOf = (input: Planar) => (isShape(input) ? input.source.rimLength : perimeter(input.points));

/** The longest outline of all, if any. A file that is refused here is refused again by the batch, which reports it. */
async function longestOutline(reading: Reading): Promise<Planar[]> {
  let [longest, length]: [Planar[], number] = [[], 0];
  for (const file of reading.files) {
    try {
      for (const outline of outlinesOf((await particlesIn(file, reading)).particles)) {
        const own = lengthOf(outline);
        if (own > length && own < Infinity) [longest, length] = [[outline], own];
      }
    } catch (thrown) {
      if (!(thrown instanceof RemeshError)) throw thrown;
    }
  }
  return longest;
}

/** With several files, each is read once more for this. */
export async function segmentShares(most: number, reading: Reading): Promise<SegmentShares> {
  return { most, longest: reading.files.length > 1 ? await longestOutline(reading) : [] };
}

/** The segment count of each particle of a file. @throws RemeshError `invalid-option` if one is a surface. */
export function segmentOptions(particles: Particles, { most, longest }: SegmentShares): RemeshOptions[] {
  return segmentCounts([...outlinesOf(particles), ...longest], most).map((segments) => ({ segments }));
}
