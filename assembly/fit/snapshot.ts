import { NONE } from '../halfedge/halfedge-mesh';
import { Floats, Ints } from '../memory/arrays';
import { Polish } from '../polish/polish';

/** A polished mesh as flat arrays, with its own numbers for faces and vertices. No link leads to an unused slot. */
@unmanaged
export class Snapshot {
  readonly positions: Floats;
  readonly triangles: Ints;
  /** As from `linkSides`, but NONE on a rim. */
  readonly ring: Ints;

  constructor(private readonly polish: Polish) {
    const faces = polish.mesh.origins.length / 4;
    this.positions = Floats.blank(3 * polish.mesh.vertexCapacity);
    this.triangles = Ints.blank(3 * faces);
    this.ring = Ints.blank(3 * faces);
  }

  renew(): void {
    const mesh = this.polish.mesh;
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
      if (mesh.hasVertex(vertex)) this.polish.positions.at(vertex).write(this.positions, vertex);
    }
    for (let face = 0; face < mesh.faceSlots; face++) {
      for (let k = 0; k < 3 && mesh.isReal(4 * face); k++) {
        const twin = mesh.twin(4 * face + k);
        this.triangles[3 * face + k] = mesh.from(4 * face + k);
        this.ring[3 * face + k] = mesh.isReal(twin) ? twin - (twin >> 2) : NONE;
      }
    }
  }
}
