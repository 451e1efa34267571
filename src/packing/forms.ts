// From the meshes of particles to the shapes that a specimen holds.
import { RemeshError } from '../core/errors.js';
import type { Mesh, Vector3 } from '../core/geometry.js';
import { option } from '../core/terms.js';
import type { Kernel } from '../kernel/kernel.js';
import { boundarySides } from '../mesh/boundary.js';
import { areaVector, dot, minus, plus, pointAt } from '../mesh/vectors.js';
import { scaled } from '../morphology/algebra.js';
import { sieveSize } from '../morphology/laboratory/sieve.js';

/** A closed mesh round its centre of mass, with its measures. */
export interface Form {
  name: string;
  mesh: Mesh;
  volume: number;
  sieveSize: number;
  /** The scale at which it is as large as it was given. */
  ownScale: number;
}

/**
 * A generated shape is scaled to a sieve size of this times the root of its face count, or about 150 to an edge, and
 * rounded to whole numbers. Thousands of them then make a specimen file a fifth as long.
 */
const LATTICE_STEPS = 50;

function massOf({ positions, triangles }: Mesh): { volume: number; centre: Vector3 } {
  const apex = pointAt(positions, 0);
  let volume = 0;
  let moment: Vector3 = [0, 0, 0];
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => minus(pointAt(positions, triangles[at + corner]), apex));
    const cone = dot(a, areaVector(a, b, c)) / 3;
    volume += cone;
    moment = plus(moment, scaled(plus(a, plus(b, c)), cone / 4));
  }
  return { volume, centre: plus(apex, scaled(moment, 1 / volume)) };
}

/** @throws RemeshError `unsupported-input` for an open surface. */
export function formOf(kernel: Kernel, name: string, given: Mesh): Form {
  if (boundarySides(kernel, given).length > 0) {
    const remedy = `Close it first, by remeshing it with ${option('surface', 'closed')}.`;
    throw new RemeshError('unsupported-input', 'An open surface cannot be packed.', remedy);
  }
  const { volume, centre } = massOf(given);
  const mesh = { positions: given.positions.map((value, at) => value - centre[at % 3]), triangles: given.triangles };
  return { name, mesh, volume, sieveSize: sieveSize(kernel, mesh), ownScale: 1 };
}

/** `formOf` for a generated particle. */
export function roundedFormOf(kernel: Kernel, name: string, given: Mesh): Form {
  const exact = formOf(kernel, name, given);
  const ownScale = exact.sieveSize / (LATTICE_STEPS * Math.sqrt(exact.mesh.triangles.length / 3));
  // Adding 0 turns −0 into 0.
  const mesh = { ...exact.mesh, positions: exact.mesh.positions.map((value) => Math.round(value / ownScale) + 0) };
  return { name, mesh, volume: massOf(mesh).volume, sieveSize: sieveSize(kernel, mesh), ownScale };
}
