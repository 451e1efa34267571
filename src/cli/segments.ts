// --max-segments: counts in proportion to the longest outline of all inputs.
import { RemeshError } from '../core/errors.js';
import type { Outline } from '../core/geometry.js';
import { isPlanar, isShape, type Shape } from '../core/shape.js';
import type { Particles } from '../core/source.js';
import { perimeter } from '../mesh/polygon.js';
import { segmentCounts } from '../remesh/segment-counts.js';
import type { FileTaskOptions } from '../batch/file-tasks.js';
import { usageError } from './exit.js';
import { particlesIn, type Reading } from '../batch/inputs.js';

type Planar = Outline | Shape;

function outlinesOf(particles: Particles): Planar[] {
  return Array.from(particles, ({ input }) => {
    if (isPlanar(input)) return input;
    throw usageError('The option --max-segments does not apply to a surface.', 'Use --faces or --edge-length.');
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

/** Gives the particles of a file their segment counts. With several files, each is read once more for this. */
export async function proportionalSegments(most: number, reading: Reading): Promise<FileTaskOptions['optionsFor']> {
  const longest = reading.files.length > 1 ? await longestOutline(reading) : [];
  return async (particles) =>
    segmentCounts([...outlinesOf(particles), ...longest], most).map((segments) => ({ segments }));
}
