// The corners of a surface, for Wadell's roundness: the peaks of its curvature that stand out.
import { NONE } from '../geometry/sides';
import { Floats, Ints } from '../memory/arrays';
import { Ranking } from '../memory/ranking';
import { Curvature } from './curvature';
import { Neighbours } from './neighbours';
import { Patches } from './patches';

/** The patches' side, over the scale. About twenty then go into each curvature. */
const PATCH: f64 = 0.4;
/** A peak is a corner of its own if the curvature falls under this share of it on every way to a higher one. */
const DIP: f64 = 0.8;

function peakOf(uphill: Ints, patch: i32): i32 {
  for (; uphill[patch] != patch; patch = uphill[patch]) uphill[patch] = uphill[uphill[patch]];
  return patch;
}

/**
 * The radius of curvature of each corner that has at most `mostRadius`. The mesh faces outward. It is closed, or a low
 * wall round a planar body in z = 0.
 */
export function findCornerRadii(
  positions: Floats,
  triangles: Ints,
  scale: f64,
  mostRadius: f64,
  isPlanar: bool,
): Floats {
  const patches = Patches.of(positions, triangles, PATCH * scale);
  const near = new Neighbours(patches, scale);
  const curvature = new Curvature(patches, near, scale, isPlanar);
  const values = Floats.blank(patches.count);
  const sharpest = Ranking.withRoom(patches.count);
  for (let patch = 0; patch < patches.count; patch++) {
    values[patch] = curvature.at(patches.centres.at(patch));
    if (values[patch] * mostRadius >= DIP) sharpest.add(patch, values[patch]);
  }

  // As the level falls, hills meet. The lower one ends there, and was a corner if it stood high enough.
  const uphill = Ints.filled(patches.count, NONE);
  const radii = Floats.blank(patches.count);
  let count = 0;
  while (sharpest.count > 0) {
    const patch = sharpest.take();
    uphill[patch] = patch;
    near.gather(patches.centres.at(patch), scale);
    for (let i = 0, own = patch; i < near.count; i++) {
      if (uphill[near.found[i]] == NONE) continue;
      const other = peakOf(uphill, near.found[i]);
      if (other == own) continue;
      const lower = values[other] < values[own] ? other : own;
      own = lower == own ? other : own;
      uphill[lower] = own;
      if (values[patch] < DIP * values[lower]) radii[count++] = 1 / values[lower];
    }
  }
  for (let patch = 0; patch < patches.count; patch++) {
    if (uphill[patch] == patch && values[patch] * mostRadius >= 1) radii[count++] = 1 / values[patch];
  }
  radii.shorten(count);
  return radii;
}
