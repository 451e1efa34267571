import type { Vector3 } from './geometry.js';

/** Spheres that stand for a particle in a discrete element simulation. */
export interface Clump {
  /** x, y, z and radius of each sphere, in the input's coordinates. */
  spheres: Float64Array;
  /** Pairs of spheres that touch, counted from 0. Only a clump whose spheres do not overlap has them. */
  bonds?: Uint32Array;
  /** The true particle, not the spheres. */
  body: {
    volume: number;
    centre: Vector3;
    /** The principal axes, which are right-handed. */
    axes: [Vector3, Vector3, Vector3];
    /** The moments of inertia about those axes, at unit density. */
    moments: Vector3;
  };
  unit?: string;
}
