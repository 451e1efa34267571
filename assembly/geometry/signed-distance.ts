import { Floats } from '../memory/arrays';
import { ClosestPoint } from './closest-point';
import { windingNumber } from './containment';
import { SearchableMesh } from './searchable-mesh';

/**
 * The signed distance from a closed mesh, negative inside, at a point that is `step` from one where it was `before`.
 * A row starts outside, with a `before` of Infinity.
 */
export function nextDistance(closest: ClosestPoint, before: f64, step: f64, x: f64, y: f64, z: f64): f64 {
  closest.find(x, y, z, abs(before) + 1.01 * step);
  const mayHaveCrossed = abs(before) + closest.distance <= 1.01 * step;
  const isInside = mayHaveCrossed ? windingNumber(closest.tree, x, y, z) != 0 : before < 0;
  return isInside ? -closest.distance : closest.distance;
}

/** The signed distances at a layer of points from (x, y, z), with x running fastest. Its rows start outside. */
export function sampleDistanceLayer(
  mesh: SearchableMesh,
  x: f64,
  y: f64,
  z: f64,
  step: f64,
  across: i32,
  rows: i32,
): Floats {
  const values = Floats.blank(across * rows);
  const closest = new ClosestPoint(mesh.tree);
  for (let row = 0; row < rows; row++) {
    let distance: f64 = Infinity;
    for (let i = 0; i < across; i++) {
      distance = nextDistance(closest, distance, step, x + step * i, y + step * row, z);
      values[row * across + i] = distance;
    }
  }
  return values;
}
