import type { Mesh, Vector3 } from '../core/geometry.js';
import { sidesOf, type Container } from '../core/specimen.js';
import type { Quaternion } from './descriptors.js';
import type { Kernel, Pointer } from './kernel.js';

interface PackingExports {
  createPacking(walls: number, ...sidesGapAndCounts: number[]): Pointer;
  addTemplate(packing: Pointer, index: number, positions: Pointer, triangles: Pointer, ...detail: number[]): void;
  addBody(packing: Pointer, index: number, template: number, scale: number, size: number, ...pose: number[]): void;
  sweepPacking(packing: Pointer, growth: number, asBalls: boolean): number;
  mendContacts(packing: Pointer, from: number, to: number, since: number): number;
  readPoses(packing: Pointer): Pointer;
}

const WALLS = { box: 0, none: 1, cylinder: 2 };
const POSE_NUMBERS = 7;

export interface Pose {
  rotation: Quaternion;
  position: Vector3;
}

/** How closely a template follows its mesh. */
export interface Detail {
  /** About as many are in its distance grid, which reaches `border` beyond the mesh. */
  nodes: number;
  border: number;
  /** About as many on its surface are tried against the grids of others. */
  points: number;
  /** It takes memory, and speeds up `mend`. */
  keepsTree: boolean;
}

/** Bodies that push each other apart in a container. It lasts as long as the scope that it was made in. */
export class Packer {
  private readonly calls: PackingExports;
  private readonly packing: Pointer;
  /** The container's origin in the kernel, where even a cylinder stands in a box from the origin. */
  private readonly origin: Vector3;
  sweeps = 0;

  constructor(
    private readonly kernel: Kernel,
    container: Container,
    gap: number,
    readonly counts: { templates: number; bodies: number },
  ) {
    const sides = sidesOf(container);
    const walls = WALLS[container.kind === 'box' && container.periodic ? 'none' : container.kind];
    this.calls = kernel.exports<PackingExports>();
    this.packing = this.calls.createPacking(walls, ...sides, gap, counts.templates, counts.bodies);
    this.origin = container.kind === 'cylinder' ? [sides[0] / 2, sides[1] / 2, 0] : [0, 0, 0];
  }

  setTemplate(index: number, mesh: Mesh, { nodes, border, points, keepsTree }: Detail): void {
    const [positions, triangles] = [this.kernel.floats(mesh.positions), this.kernel.ints(mesh.triangles)];
    this.calls.addTemplate(this.packing, index, positions, triangles, nodes, border, points, Number(keepsTree));
  }

  /** In falling order of `size`, the diameter of the ball with the same volume. */
  setBody(index: number, template: number, scale: number, size: number, { position, rotation }: Pose): void {
    const inKernel = position.map((value, axis) => value + this.origin[axis]);
    this.calls.addBody(this.packing, index, template, scale, size, ...inKernel, ...rotation);
  }

  /** Parts each overlap once, with the bodies at `growth` times their size. Returns a mean of depth over size, or 0. */
  sweep(growth: number, asBalls = false): number {
    this.sweeps++;
    return this.calls.sweepPacking(this.packing, growth, asBalls);
  }

  /**
   * After a sweep without overlap: measures the meshes of some bodies exactly, if they moved after sweep `since`.
   * Returns how many contacts do not keep the gap. Further sweeps will open those.
   */
  mend(from: number, to: number, since: number): number {
    return this.calls.mendContacts(this.packing, from, to, since);
  }

  poses(): Pose[] {
    const numbers = this.kernel.scoped(() => this.kernel.readFloats(this.calls.readPoses(this.packing)));
    return Array.from({ length: this.counts.bodies }, (_, body) => {
      const [x, y, z, ...rotation] = numbers.subarray(POSE_NUMBERS * body, POSE_NUMBERS * (body + 1));
      return { rotation: rotation as Quaternion, position: [x - this.origin[0], y - this.origin[1], z] };
    });
  }
}
