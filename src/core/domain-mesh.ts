import type { Step } from './report.js';

/**
 * A triangulation of the domain, as unit vectors: the whole sphere for a closed surface, and for an open one the
 * hemisphere z ≥ 0 with the rim on the equator.
 */
export interface DomainMesh {
  directions: Float64Array;
  triangles: Uint32Array;
}

/** A surface, centred and of unit area, with each vertex's place in the domain. No domain triangle is inverted. */
export interface DomainMap extends DomainMesh {
  positions: Float64Array;
  /** See `Shape.aspect`. */
  aspect: number;
}

/** What a scheme makes of a shape, in the series' own coordinates: lengths and areas in `history` too. */
export interface SeriesMesh extends DomainMesh {
  positions: Float64Array;
  /** The faces wanted for each unit of area at each vertex, where the scheme keeps them. */
  densities?: Float64Array;
  history: Step[];
}
