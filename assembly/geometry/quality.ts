import { greater, lesser } from './order';
import { Bytes, Floats, Ints } from '../memory/arrays';
import { faceOf, nextSide } from './sides';
import { Triangle, vertexDistance } from './triangle';

const DEGREES: f64 = 180 / Math.PI;
/** cos 150°: neighbours whose normals are further apart are folded. */
const FOLD_COSINE: f64 = -0.8660254037844386;

/** The bits that `markFaultyFaces` sets. */
const DEGENERATE = 1;
const FOLDED = 2;

/** Running totals over the faces. */
@unmanaged
class ShapeTally {
  sound: i32 = 0;
  leastAngle: f64 = Math.PI;
  leastAngleSum: f64 = 0;
  /** Of the largest angle. */
  leastCotangent: f64 = Infinity;
  radiusSum: f64 = 0;
  mostRadius: f64 = 0;

  /** Adds a face that is not degenerate, and returns its normalised circumradius. */
  add(face: Triangle): f64 {
    const ab = face.squaredAB;
    const ac = face.squaredAC;
    const bc = face.squaredBC;
    const fourAreas = 2 * face.twiceArea;
    // The angle opposite side c has the cotangent (a² + b² − c²) / 4A.
    const smallest = Math.atan(fourAreas / (ab + ac + bc - 2 * lesser(ab, lesser(ac, bc))));
    const cotangent = (ab + ac + bc - 2 * greater(ab, greater(ac, bc))) / fourAreas;
    const radius = (3 * sqrt(3 * ab * ac * bc)) / (fourAreas * (sqrt(ab) + sqrt(ac) + sqrt(bc)));
    this.sound++;
    this.leastAngle = lesser(this.leastAngle, smallest);
    this.leastAngleSum += smallest;
    this.leastCotangent = lesser(this.leastCotangent, cotangent);
    this.radiusSum += radius;
    this.mostRadius = greater(this.mostRadius, radius);
    return radius;
  }
}

function addToHistogram(counts: Ints, share: f64): void {
  const bin = share > 0 ? min(share * counts.length, counts.length - 1) : 0;
  counts[<i32>bin] += 1;
}

/**
 * Area CV, smallest, mean smallest and largest angle, mean and largest normalised circumradius, and area. Fills the
 * histograms, which run from 0 to `mostArea` mean areas and from a circumradius of 1 to `mostRadius`.
 * A degenerate face has angles of 0° and 180°, lies in the last circumradius bin and is left out of the two radii.
 */
export function measureFaceShapes(
  positions: Floats,
  triangles: Ints,
  areaCounts: Ints,
  mostArea: f64,
  radiusCounts: Ints,
  mostRadius: f64,
): Floats {
  const faces = triangles.length / 3;
  const triangle = new Triangle(positions, triangles);
  const tally = new ShapeTally();
  const areas = Floats.blank(faces);
  let area: f64 = 0;
  for (let face = 0; face < faces; face++) {
    triangle.load(face);
    areas[face] = triangle.twiceArea / 2;
    area += areas[face];
    addToHistogram(radiusCounts, triangle.isDegenerate ? 1 : (tally.add(triangle) - 1) / (mostRadius - 1));
  }
  let variance: f64 = 0;
  for (let face = 0; face < faces; face++) {
    const ratio = area > 0 ? (areas[face] * faces) / area : 1;
    variance += (ratio - 1) * (ratio - 1);
    addToHistogram(areaCounts, ratio / mostArea);
  }
  const figures = Floats.blank(7);
  figures[0] = sqrt(variance / max(faces, 1));
  figures[1] = tally.sound < faces ? 0 : DEGREES * tally.leastAngle;
  figures[2] = (DEGREES * tally.leastAngleSum) / max(faces, 1);
  figures[3] = tally.sound < faces ? 180 : DEGREES * Math.atan2(1, tally.leastCotangent);
  figures[4] = tally.radiusSum / max(tally.sound, 1);
  figures[5] = tally.mostRadius;
  figures[6] = area;
  return figures;
}

/** Of the box round some points. */
export function measureDiagonal(positions: Floats): f64 {
  let squared: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    let lowest: f64 = Infinity;
    let highest: f64 = -Infinity;
    for (let i = axis; i < positions.length; i += 3) {
      if (positions[i] < lowest) lowest = positions[i];
      if (positions[i] > highest) highest = positions[i];
    }
    squared += (highest - lowest) * (highest - lowest);
  }
  return sqrt(squared);
}

/** The volume inside a closed mesh: negative if it is inside out. */
export function measureSignedVolume(positions: Floats, triangles: Ints): f64 {
  const triangle = new Triangle(positions, triangles);
  let volume: f64 = 0;
  for (let face = 0; 3 * face < triangles.length; face++) {
    triangle.load(face);
    volume += triangle.coneVolume(triangles[0]);
  }
  return volume;
}

export function measureBoundaryLength(positions: Floats, triangles: Ints, ring: Ints): f64 {
  let length: f64 = 0;
  for (let side = 0; side < triangles.length; side++) {
    if (ring[side] == side) length += vertexDistance(positions, triangles[side], triangles[nextSide(side)]);
  }
  return length;
}

/** Sets DEGENERATE and FOLDED in each face's entry of `faults`, and returns the number of folded edges. */
export function markFaultyFaces(positions: Floats, triangles: Ints, ring: Ints, faults: Bytes): i32 {
  const triangle = new Triangle(positions, triangles);
  const normals = Floats.zeros(triangles.length);
  for (let face = 0; face < faults.length; face++) {
    triangle.load(face);
    if (triangle.isDegenerate) {
      faults[face] = DEGENERATE;
      continue;
    }
    const scale = 1 / triangle.twiceArea;
    normals[3 * face] = scale * triangle.nx;
    normals[3 * face + 1] = scale * triangle.ny;
    normals[3 * face + 2] = scale * triangle.nz;
  }
  let folds = 0;
  for (let side = 0; side < triangles.length; side++) {
    if (ring[side] <= side || ring[ring[side]] != side) continue;
    const f = faceOf(side);
    const g = faceOf(ring[side]);
    let cosine: f64 = 0;
    for (let axis = 0; axis < 3; axis++) cosine += normals[3 * f + axis] * normals[3 * g + axis];
    if (cosine >= FOLD_COSINE) continue;
    faults[f] = FOLDED;
    faults[g] = FOLDED;
    folds++;
  }
  return folds;
}
