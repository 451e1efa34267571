import { Bytes, Ints } from '../../memory/arrays';
import { faceOf, nextSide, NONE, previousSide, repeatsVertex, setFace } from '../../geometry/sides';
import { Draft } from '../draft';
import { markDuplicateFaces } from '../non-manifold';
import { weldEqualVertices } from '../weld';
import { MOST_SPOKES } from './spokes';

/** A working copy of a mesh with each wall once. Faces keep their numbers; those that are set aside are collapsed. */
@unmanaged
export class Walls {
  draft: Draft;
  ring: Ints;
  /** The mesh's faces, those set aside included. Any further faces of `draft` are caps. */
  given: Ints;
  /** For each face of the mesh, a sheet of `draft` that bounds the same cell as its back. */
  standIns: Ints;
  /** For each face of the mesh, a bit for its back and one for its front, set where another copy serves that cell. */
  yielded: Bytes;
  /** 1 for the faces that stand in for a copy. */
  doubled: Bytes;

  /** `ring` links `mesh`. */
  constructor(mesh: Draft, ring: Ints) {
    const faces = mesh.faceCount;
    const standIns = Ints.blank(faces);
    for (let face = 0; face < faces; face++) standIns[face] = 2 * face;
    this.draft = new Draft(mesh.positions, copyOf(mesh.triangles));
    this.ring = ring;
    this.given = copyOf(mesh.triangles);
    this.standIns = standIns;
    this.yielded = Bytes.zeros(faces);
    this.doubled = Bytes.zeros(faces);
  }

  has(face: i32): bool {
    return this.ring[3 * face] != NONE;
  }

  /** Takes effect with `relink`. */
  setAside(face: i32): void {
    setFace(this.draft.triangles, face, 0, 0, 0);
  }

  relink(): void {
    this.ring = this.draft.link();
  }

  /** Closes the seams whose vertices are equal, which would else be taken for holes. */
  weldRims(): void {
    const triangles = this.draft.triangles;
    const onRim = Bytes.zeros(this.draft.vertexCount);
    let rimSides = 0;
    for (let side = 0; side < triangles.length; side++) {
      if (this.ring[side] != side) continue;
      onRim[triangles[side]] = 1;
      onRim[triangles[nextSide(side)]] = 1;
      rimSides++;
    }
    if (rimSides == 0) return;
    const welded = copyOf(triangles);
    weldEqualVertices(this.draft.positions, welded);
    for (let corner = 0; corner < triangles.length; corner++) {
      if (onRim[triangles[corner]] && !repeatsVertex(welded, faceOf(corner))) triangles[corner] = welded[corner];
    }
    this.given.copyFrom(triangles, triangles.length);
    this.relink();
  }

  /** Sets aside each face that has the vertices of an earlier one. */
  dropDuplicates(): void {
    const duplicate = markDuplicateFaces(this.draft, this.ring);
    const given = this.given;
    let count = 0;
    for (let face = 0; face < duplicate.length; face++) {
      if (!duplicate[face]) continue;
      count++;
      this.setAside(face);
      for (let side = this.ring[3 * face], step = 0; step < MOST_SPOKES; side = this.ring[side], step++) {
        if (duplicate[faceOf(side)] || given[previousSide(side)] != given[3 * face + 2]) continue;
        this.standIns[face] = 2 * faceOf(side);
        this.yielded[face] = 3;
        this.doubled[faceOf(side)] = 1;
        break;
      }
    }
    if (count > 0) this.relink();
  }
}

function copyOf(source: Ints): Ints {
  const copy = Ints.blank(source.length);
  copy.copyFrom(source, source.length);
  return copy;
}
