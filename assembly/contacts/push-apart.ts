import { Floats, Ints } from '../memory/arrays';
import { FacetGap } from './facet-gap';

/**
 * Gauss–Seidel sweeps over `pairs`: two facets that do not cross, and their least distance. Each pair that is nearer
 * is opened to `overshoot` times that by the smallest move of its corners, weighted by their `mobility` (Müller et al. 2007,
 * position-based dynamics). Coordinates are held between `lows` and `highs`. Ends early once nothing moves.
 */
export function pushFacetsApart(
  positions: Floats,
  triangles: Ints,
  pairs: Floats,
  mobility: Floats,
  lows: Floats,
  highs: Floats,
  overshoot: f64,
  sweeps: i32,
): void {
  const gap = new FacetGap(positions, triangles);
  const weights = gap.weights;
  const corners = gap.corners;
  let moved = true;
  for (let sweep = 0; sweep < sweeps && moved; sweep++) {
    moved = false;
    for (let at = 0; at < pairs.length; at += 3) {
      const least = pairs[at + 2];
      if (gap.lowerBound(<i32>pairs[at], <i32>pairs[at + 1]) >= least) continue;
      const distance = gap.measure(<i32>pairs[at], <i32>pairs[at + 1]);
      if (distance >= least || distance == 0) continue;
      moved = true;
      let compliance: f64 = 0;
      for (let k = 0; k < 6; k++) compliance += mobility[corners[k]] * weights[k] * weights[k];
      const force = (overshoot * least - distance) / (distance * compliance);
      for (let k = 0; k < 6; k++) {
        const share = (k < 3 ? force : -force) * mobility[corners[k]] * weights[k];
        for (let axis = 0; axis < 3; axis++) {
          const i = 3 * corners[k] + axis;
          const along = axis == 0 ? gap.x : axis == 1 ? gap.y : gap.z;
          positions[i] = min(max(positions[i] + share * along, lows[i]), highs[i]);
        }
      }
    }
  }
}
