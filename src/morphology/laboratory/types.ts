import type { Vector3 } from '../../core/geometry.js';
import type { Ball } from '../../kernel/laboratory.js';
import type { MassProperties } from '../describe.js';

/** In the input's coordinates. docs/shapes.md defines each. */
interface SharedMeasures {
  /** The greatest distance between two points, which is the greatest Feret diameter. */
  length: number;
  /** The least gap of two parallel jaws. */
  minFeret: number;
  /** The volume, or an outline's area, over that of the convex hull. */
  convexity: number;
  /** The largest sphere or circle inside. */
  inscribed: Ball;
  /** The smallest sphere or circle round the particle. */
  enclosing: Ball;
  /** Wadell's: the mean radius of the corners over the inscribed radius. Null for a body as slender as a foil. */
  roundness: number | null;
  /** Curvature is averaged within this distance, so that anything finer counts as texture. */
  roundnessScale: number | null;
  /** The unit vector with the least moment of inertia. */
  longAxis: Vector3;
}

export interface SolidMeasures extends SharedMeasures {
  kind: 'closed';
  /** The side of the smallest square opening that the particle passes straight through. */
  sieveSize: number;
  /** The greatest distance between two points of the surface, at right angles to the length. */
  width: number;
  /** Likewise, at right angles to both. */
  thickness: number;
}

export interface OutlineMeasures extends SharedMeasures {
  kind: 'outline';
}

export type LaboratoryDescriptors = SolidMeasures | OutlineMeasures;

/** All that is measured on a particle's own surface or outline. */
export interface Measures {
  laboratory: LaboratoryDescriptors;
  massProperties: MassProperties;
}
