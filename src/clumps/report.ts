// A clump against the input, measured on lines and points that the fit has not seen.
import type { Vector3 } from '../core/geometry.js';
import type { Distance, RunReport } from '../core/report.js';
import { norm } from '../mesh/vectors.js';
import { principalAxes } from '../morphology/algebra.js';
import { toInput, type Solid } from './solid.js';
import { countOf, radiusOf } from './spheres.js';
import { matchOf, type Target } from './target.js';

/** The spheres are searched for their furthest point at this many points for the particle's area. */
const PROBES = 12_000;
/** In the body's frame: a distance under this need not be searched for. */
const NEGLIGIBLE_DISTANCE = 1e-4;

export interface ClumpFigures {
  spheres: number;
  /** Of a bonded clump. */
  bonds?: number;
  /** In the input's units. */
  radius: { min: number; max: number };
  /** The volume that clump and particle share, over the volume that either fills. */
  iou: number;
  /** How far the clump stands out of the particle or falls short of its surface, at most. */
  distance: Omit<Distance, 'rms'>;
  /** (clump − input) / input, where overlaps count once. */
  volumeError: number;
  /** The distance between the two centres of mass, over `distance.diagonal`. */
  centreError: number;
  /** (clump − particle) / particle at one density, for each principal moment from the least. */
  momentErrors: Vector3;
}

export type ClumpReport = ClumpFigures & Pick<RunReport, 'unit' | 'repairs' | 'warnings' | 'seconds'>;

/** `spheres` are in the body's frame, largest first. */
export function measureClump({ fitter, report }: Target, solid: Solid, spheres: Float64Array): ClumpFigures {
  const { scale, diagonal, body, given } = solid;
  const survey = fitter.surveyMoments(report, spheres);
  const out = fitter.furthestOut(spheres, Math.sqrt(solid.area / PROBES));
  const short = fitter.furthestShort(spheres, given.surface, NEGLIGIBLE_DISTANCE);
  const { at, distance } = out.distance > short.distance ? out : short;
  const volume = survey.union * body.volume;
  const [a, b, c] = principalAxes(survey.covariance).values;
  const moments = [b + c, a + c, a + b].map((spread) => volume * scale * scale * spread);
  return {
    spheres: countOf(spheres),
    radius: { min: scale * radiusOf(spheres, countOf(spheres) - 1), max: scale * radiusOf(spheres, 0) },
    iou: matchOf(survey),
    distance: { max: (scale * distance) / diagonal, at: toInput(solid, at), diagonal },
    volumeError: volume / given.volume - 1,
    centreError: (scale * norm(survey.centre)) / diagonal,
    momentErrors: moments.map((moment, axis) => moment / body.moments[axis] - 1) as Vector3,
  };
}
