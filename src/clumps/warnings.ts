import { option } from '../core/terms.js';
import { counted } from '../mesh/wording.js';
import type { ClumpOptions } from './options.js';
import type { ClumpFigures } from './report.js';
import { HELD } from './spheres.js';

/** A stone passes each of these with ten spheres. Under it, the clump no longer looks like its particle. */
const POOR_MATCH = { free: 0.7, inside: 0.6, bonded: 0.35 };

/** What a user must hear of a fit that falls short. `asked` is the count that was aimed at, unless a match was. */
export function warningsOf({ spheres, iou, radius }: ClumpFigures, options: ClumpOptions, asked?: number): string[] {
  const { match, minRadius = 0, inside, bonded } = options;
  const isHeld = radius.min < HELD * minRadius;
  const reached = `an intersection over union of ${(Math.floor(1000 * iou) / 1000).toFixed(3)}`;
  const remedies = [
    isHeld || (minRadius > 0 && spheres < (asked ?? 0))
      ? `a lower ${option('minRadius')}`
      : asked !== undefined && 'more spheres',
    inside && !bonded && `leaving out ${option('inside')}`,
  ].filter(Boolean);
  const remedy = remedies.length > 0 ? ` Try ${remedies.join(', or ')}.` : '';
  if (match !== undefined) {
    if (iou >= match) return [];
    return [
      `The match of ${match} was not reached: the best clump, of ${counted(spheres, 'sphere')}, has ${reached}.${remedy}`,
    ];
  }
  if (iou < POOR_MATCH[bonded ? 'bonded' : inside ? 'inside' : 'free']) {
    return [
      `The particle is too thin for ${counted(asked ?? spheres, 'sphere')}: the clump has only ${reached}.${remedy}`,
    ];
  }
  if (!bonded || spheres === asked) return [];
  return [`Only ${spheres} of ${asked} spheres fit into the particle as one body.${minRadius > 0 ? remedy : ''}`];
}
