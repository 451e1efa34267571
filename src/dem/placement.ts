// What a scene is made of: templates, their poses, and what holds them.
import type { Clump } from '../core/clump.js';
import type { Vector3 } from '../core/geometry.js';
import { particleName, sidesOf, type Specimen } from '../core/specimen.js';
import type { Matrix3, Quaternion } from '../kernel/descriptors.js';
import { boundsOf, boxAround, plus, type Box } from '../mesh/vectors.js';
import { compose, nearestRotation, rotationMatrix, scaled, times } from '../morphology/algebra.js';
import type { Sphere, Template } from './template.js';

/** A point p of the template lies at position + scale · rotation · p. */
export interface Body {
  name: string;
  template: number;
  scale: number;
  rotation: Quaternion;
  position: Vector3;
}

export interface Layout {
  templates: Template[];
  bodies: Body[];
  /** A cylinder stands along z and touches the sides of its box. */
  walls: 'box' | 'cylinder' | 'periodic';
  box: Box;
}

export function spheresOf(
  { templates }: Pick<Layout, 'templates'>,
  { template, scale, rotation, position }: Body,
): Sphere[] {
  const turn = rotationMatrix(rotation);
  return templates[template].spheres.map(({ centre, radius }) => ({
    centre: plus(position, scaled(times(turn, centre), scale)),
    radius: scale * radius,
  }));
}

export const massOf = ({ templates }: Layout, { template, scale }: Body): number =>
  templates[template].mass * scale * scale * scale;

export const reachOf = ({ templates }: Layout, { template, scale }: Body): number => templates[template].reach * scale;

/** The rotation from a clump's principal axes to its input's. */
function rotationOf({ body: { axes } }: Clump): Quaternion {
  const columns = [0, 1, 2].map((row) => axes.map((axis) => axis[row])) as Matrix3;
  return nearestRotation(columns, false).rotation;
}

/** `clumps` are those of the specimen's shapes. All lengths are multiplied by `factor`, as the templates' are. */
export function packedLayout(specimen: Specimen, clumps: Clump[], templates: Template[], factor: number): Layout {
  const turns = clumps.map(rotationOf);
  const bodies = specimen.particles.map(({ shape, scale, rotation, position }, i) => {
    const offset = scaled(times(rotationMatrix(rotation), clumps[shape].body.centre), scale);
    const pose = { rotation: compose(rotation, turns[shape]), position: scaled(plus(position, offset), factor) };
    return { name: particleName(i), template: shape, scale, ...pose };
  });
  const { container } = specimen;
  const [x, y, z] = scaled(sidesOf(container), factor);
  return container.kind === 'cylinder'
    ? { templates, bodies, walls: 'cylinder', box: { low: [-x / 2, -y / 2, 0], high: [x / 2, y / 2, z] } }
    : { templates, bodies, walls: container.periodic ? 'periodic' : 'box', box: { low: [0, 0, 0], high: [x, y, z] } };
}

/** Each clump once, where its particle lies, in the smallest box that holds all spheres. */
export function scannedLayout(names: string[], clumps: Clump[], templates: Template[], factor: number): Layout {
  const bodies = clumps.map((clump, template) => ({
    name: names[template],
    template,
    scale: 1,
    rotation: rotationOf(clump),
    position: scaled(clump.body.centre, factor),
  }));
  const corners = ({ centre, radius }: Sphere) => [-radius, radius].flatMap((step) => centre.map((at) => at + step));
  const box = boxAround(bodies.map((body) => boundsOf(spheresOf({ templates }, body).flatMap(corners))));
  return { templates, bodies, walls: 'box', box };
}
