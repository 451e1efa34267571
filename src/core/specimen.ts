import type { Mesh, Vector3 } from './geometry.js';

/** A box from the origin, or a cylinder round the z axis from z = 0. */
export type Container =
  { kind: 'box'; size: Vector3; periodic?: boolean } | { kind: 'cylinder'; diameter: number; height: number };

/** Particles in a container, as a few shapes and many poses. */
export interface Specimen {
  container: Container;
  /** The least distance between two particles, and between a particle and a wall. */
  gap: number;
  unit?: string;
  /** Closed meshes, each centred on its centre of mass. */
  shapes: { name: string; mesh: Mesh }[];
  /** `shape` is a place in `shapes`, and `rotation` a unit quaternion. */
  particles: {
    shape: number;
    scale: number;
    rotation: [w: number, x: number, y: number, z: number];
    position: Vector3;
  }[];
}

/**
 * A particle where it lies: position + scale · rotation · shape. It is whole, also where it crosses a periodic side,
 * and shares its triangles with its shape.
 */
export function placedMesh(specimen: Specimen, particle: number): Mesh {
  const { shape, scale, rotation, position } = specimen.particles[particle];
  const { positions: own, triangles } = specimen.shapes[shape].mesh;
  const [w, i, j, k] = rotation;
  const positions = new Float64Array(own.length);
  for (let at = 0; at < own.length; at += 3) {
    // With q = (w, u) and t = 2 u × p, the turned point is p + w t + u × t.
    const x = own[at], y = own[at + 1], z = own[at + 2]; // prettier-ignore
    const tx = 2 * (j * z - k * y), ty = 2 * (k * x - i * z), tz = 2 * (i * y - j * x); // prettier-ignore
    positions[at] = position[0] + scale * (x + w * tx + j * tz - k * ty);
    positions[at + 1] = position[1] + scale * (y + w * ty + k * tx - i * tz);
    positions[at + 2] = position[2] + scale * (z + w * tz + i * ty - j * tx);
  }
  return { positions, triangles };
}

/** Particles are counted from 1 in every output. */
export const particleName = (particle: number): string => `particle-${particle + 1}`;

/** The sides of the box round a container. */
export const sidesOf = (container: Container): Vector3 =>
  container.kind === 'box' ? container.size : [container.diameter, container.diameter, container.height];

export function volumeOfContainer(container: Container): number {
  const [x, y, z] = sidesOf(container);
  return (container.kind === 'box' ? 1 : Math.PI / 4) * x * y * z;
}

/** Above 0, and so far from the ends of the numbers that volumes and moments can be taken. */
export const isLength = (value: unknown): boolean => typeof value === 'number' && value >= 1e-30 && value <= 1e30;

export function isContainer(value: unknown): value is Container {
  const container = value as Container | null | undefined;
  if (container?.kind === 'cylinder') return isLength(container.diameter) && isLength(container.height);
  if (container?.kind !== 'box' || ![undefined, false, true].includes(container.periodic)) return false;
  return Array.isArray(container.size) && container.size.length === 3 && container.size.every(isLength);
}
