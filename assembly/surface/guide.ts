// The density of a graded mesh on the input. It is worked out on a guide: a uniform mesh of about as many faces, which
// shows the input at the scale that matters.

import { SearchableMesh } from '../geometry/searchable-mesh';
import { nextSide } from '../geometry/sides';
import { vertexDistance } from '../geometry/triangle';
import { vertexNormals } from '../geometry/vertex-normals';
import { Point, Points } from '../halfedge/points';
import { Bytes, Floats } from '../memory/arrays';
import { Places } from './places';

/** For each vertex: position, normal, the larger and the smaller principal curvature, and area. */
const PROBE = 9;
/** Each sweep carries the limit on the grading at least one edge further, and edges grow at most threefold over eight. */
const GRADING_SWEEPS = 30;
/** Keeps the curvature small across edges that all lie in a line, as they may between two creases. */
const STEADYING: f64 = 1e-3;

function setTangents(normal: Point, u: Point, v: Point): void {
  u.setAcross(normal);
  v.setCross(normal, u);
}

/**
 * Curvatures are those of the symmetric S that best gives each edge's change of normal as S times the edge. A crease is
 * followed at any size of face, so it lends none. `creases` is as from `findCreases`.
 */
export function probeGuide(guide: SearchableMesh, creases: Bytes): Floats {
  const triangles = guide.triangles;
  const count = guide.positions.length / 3;
  const probes = Floats.blank(PROBE * count);
  const positions = Points.load(guide.positions, count);
  const normals = vertexNormals(positions, triangles, count);
  const onCrease = Bytes.zeros(count);
  for (let side = 0; side < creases.length; side++) onCrease[triangles[side]] |= creases[side];
  // In each vertex's tangent plane, the sums of e eᵀ (xx, xy, yy) and of e Δnᵀ + Δn eᵀ.
  const spans = Points.zeros(count);
  const turns = Points.zeros(count);
  const u = new Point(), v = new Point(), edge = new Point(), turn = new Point(); // prettier-ignore
  for (let corner = 0; corner < 2 * triangles.length; corner++) {
    const side = corner >> 1;
    const from = triangles[corner & 1 ? nextSide(side) : side];
    const to = triangles[corner & 1 ? side : nextSide(side)];
    if (onCrease[from] | onCrease[to]) continue;
    setTangents(normals.at(from), u, v);
    edge.setStep(positions.at(from), positions.at(to));
    turn.setStep(normals.at(from), normals.at(to));
    const x = edge.dot(u), y = edge.dot(v), p = turn.dot(u), q = turn.dot(v); // prettier-ignore
    edge.set(x * x, x * y, y * y);
    turn.set(2 * x * p, x * q + y * p, 2 * y * q);
    spans.at(from).add(edge, 1);
    turns.at(from).add(turn, 1);
  }
  for (let vertex = 0; vertex < count; vertex++) {
    // S solves S M + M S = T.
    const m = spans.at(vertex);
    const t = turns.at(vertex);
    const guard = STEADYING * (m.x + m.z);
    m.set(m.x + guard, m.y, m.z + guard);
    const xy = (t.y - 0.5 * m.y * (t.x / m.x + t.z / m.z)) / ((m.x + m.z) * (1 - (m.y * m.y) / (m.x * m.z)));
    const xx = (0.5 * t.x - m.y * xy) / m.x;
    const yy = (0.5 * t.z - m.y * xy) / m.z;
    const spread = sqrt(0.25 * (xx - yy) * (xx - yy) + xy * xy);
    positions.at(vertex).write(probes, 3 * vertex);
    normals.at(vertex).write(probes, 3 * vertex + 1);
    probes[PROBE * vertex + 6] = spread < Infinity ? 0.5 * (xx + yy) + spread : 0;
    probes[PROBE * vertex + 7] = spread < Infinity ? 0.5 * (xx + yy) - spread : 0;
    probes[PROBE * vertex + 8] = normals.at(vertex).weight;
  }
  return probes;
}

/** As `curvatureDensities` does on a series. */
export function guideCurvatureDensities(probes: Floats, leastCurvature: f64): Floats {
  const densities = Floats.blank(probes.length / PROBE);
  for (let vertex = 0; vertex < densities.length; vertex++) {
    const larger = probes[PROBE * vertex + 6];
    const smaller = probes[PROBE * vertex + 7];
    densities[vertex] = Math.cbrt(larger * larger + smaller * smaller + leastCurvature * leastCurvature);
  }
  return densities;
}

function integrate(probes: Floats, values: Floats): f64 {
  let sum: f64 = 0;
  for (let vertex = 0; vertex < values.length; vertex++) sum += probes[PROBE * vertex + 8] * values[vertex];
  return sum;
}

/** As `setGridDensities` does on a series, in place. */
export function gradeGuide(guide: SearchableMesh, probes: Floats, densities: Floats, faces: i32, slope: f64): void {
  const triangles = guide.triangles;
  const lengths = densities;
  const squaredEdge = ((4 / Math.sqrt(3)) * integrate(probes, densities)) / faces;
  for (let vertex = 0; vertex < lengths.length; vertex++) lengths[vertex] = sqrt(squaredEdge / densities[vertex]);
  for (let sweep = 0; sweep < GRADING_SWEEPS; sweep++) {
    for (let side = 0; side < triangles.length; side++) {
      const a = triangles[side];
      const b = triangles[nextSide(side)];
      const growth = slope * vertexDistance(guide.positions, a, b);
      lengths[a] = min(lengths[a], lengths[b] + growth);
      lengths[b] = min(lengths[b], lengths[a] + growth);
    }
  }
  for (let vertex = 0; vertex < lengths.length; vertex++) densities[vertex] = 1 / (lengths[vertex] * lengths[vertex]);
  const total = integrate(probes, densities);
  for (let vertex = 0; vertex < densities.length; vertex++) densities[vertex] /= total;
}

/** Gives each vertex the density of the guide's nearest point. */
export function followGuide(places: Places, guide: SearchableMesh, densities: Floats): void {
  for (let vertex = 0; vertex < places.mesh.vertexSlots; vertex++) {
    if (!places.mesh.hasVertex(vertex)) continue;
    guide.squaredDistance(places.positions.at(vertex), 0);
    const foot = guide.walker.foot;
    const first = 3 * guide.walker.face;
    const atA = densities[guide.triangles[first]];
    const toB = foot.toB * (densities[guide.triangles[first + 1]] - atA);
    places.positions.at(vertex).weight = atA + toB + foot.toC * (densities[guide.triangles[first + 2]] - atA);
  }
}
