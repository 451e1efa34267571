// The packer as it begins: every particle anywhere, and turned any way.
import type { Vector3 } from '../core/geometry.js';
import { sidesOf, volumeOfContainer, type Container } from '../core/specimen.js';
import type { Quaternion } from '../kernel/descriptors.js';
import type { Job } from '../kernel/job.js';
import { Packer } from '../kernel/packing.js';
import { cubeRoot } from '../mesh/cube-root.js';
import { norm, pointAt } from '../mesh/vectors.js';
import { Random } from '../morphology/random.js';
import { STREAMS, type Plan } from './plan.js';

/** A few shapes get fine grids and many points. Thousands get less, and the mending makes up for it. */
const GRID_NODES = { inAll: 250_000, least: 8000, most: 64_000 };
const SURFACE_POINTS = { inAll: 500_000, least: 640, most: 2560 };
/** Of a shape's sieve size: its grid goes this far beyond the gap, where the balls of other bodies are tested. */
const GRID_BORDER = 0.08;
/** The box trees of this many faces take about 120 MB. */
const MOST_FACES_IN_TREES = 1e6;
/** Of the container's longest side: kept on top of the gap, so that it outlasts an STL file's single precision. */
const ROUNDING = 1e-6;
/** The balls round the particles fill this much at first. They part in a few sweeps, and then no two shapes interlock. */
const FIRST_BALL_FRACTION = 0.3;

function randomPlace(random: Random, container: Container): Vector3 {
  const [x, y, z] = sidesOf(container).map((side) => side * random.uniform());
  if (container.kind === 'box') return [x, y, z];
  const radius = container.diameter / 2;
  const place: Vector3 = [x - radius, y - radius, z];
  // One draw in five misses.
  return norm([place[0], place[1], 0]) < radius ? place : randomPlace(random, container);
}

function radiusOf(positions: Float64Array): number {
  let radius = 0;
  for (let vertex = 0; 3 * vertex < positions.length; vertex++)
    radius = Math.max(radius, norm(pointAt(positions, vertex)));
  return radius;
}

/** A packer that holds the plan's particles, and the share of their size at which they are to begin. */
export async function startPacking(
  job: Job,
  { forms, particles }: Plan,
  container: Container,
  gap: number,
  seed: number,
) {
  const { kernel } = job;
  const sides = sidesOf(container);
  const counts = { templates: forms.length, bodies: particles.length };
  const packer = new Packer(kernel, container, gap + ROUNDING * Math.max(...sides), counts);

  const [nodes, points] = [GRID_NODES, SURFACE_POINTS].map(({ inAll, least, most }) =>
    Math.max(least, Math.min(most, Math.round(inAll / forms.length))),
  );
  const keepsTree = forms.reduce((sum, { mesh }) => sum + mesh.triangles.length / 3, 0) <= MOST_FACES_IN_TREES;
  const leastScales = new Map(particles.map(({ shape, scale }) => [shape, scale]));
  for (const [shape, { mesh, sieveSize }] of forms.entries()) {
    const border = GRID_BORDER * sieveSize + Math.min(gap / (leastScales.get(shape) ?? 1), sieveSize);
    packer.setTemplate(shape, mesh, { nodes, border, points, keepsTree });
    await job.progress(0);
  }

  const random = new Random(seed, 0, STREAMS.poses);
  const radii = forms.map(({ mesh }) => radiusOf(mesh.positions));
  let [balls, widest] = [0, 0];
  for (const [body, { shape, scale, volume }] of particles.entries()) {
    // Four normal deviates point in any direction alike, and so give every rotation alike.
    const rotation = [0, 1, 2, 3].map(() => random.normal(kernel)) as Quaternion;
    packer.setBody(body, shape, scale, cubeRoot((6 / Math.PI) * volume), {
      rotation,
      position: randomPlace(random, container),
    });
    const diameter = 2 * scale * radii[shape];
    balls += (Math.PI / 6) * diameter * diameter * diameter;
    widest = Math.max(widest, diameter);
  }
  const loose = cubeRoot((FIRST_BALL_FRACTION * volumeOfContainer(container)) / balls);
  return { packer, growth: Math.min(1, loose, Math.min(...sides) / widest) };
}
