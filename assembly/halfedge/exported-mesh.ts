import { Floats, Ints } from '../memory/arrays';
import { HalfedgeMesh } from './halfedge-mesh';
import { Points } from './points';

/** A mesh with each vertex's site on its surface, such as a direction in the domain, as the flat arrays that the host reads. */
@unmanaged
export class ExportedMesh {
  triangles!: Ints;
  sites!: Floats;
  positions!: Floats;

  static of(mesh: HalfedgeMesh, sites: Points, positions: Points): ExportedMesh {
    const exported = new ExportedMesh();
    const order = Ints.blank(mesh.vertexSlots);
    exported.triangles = mesh.exportTriangles(order);
    exported.sites = sites.gather(order);
    exported.positions = positions.gather(order);
    return exported;
  }
}

export function exportedTriangles(mesh: ExportedMesh): Ints {
  return mesh.triangles;
}

export function exportedSites(mesh: ExportedMesh): Floats {
  return mesh.sites;
}

export function exportedPositions(mesh: ExportedMesh): Floats {
  return mesh.positions;
}
