import { HalfedgeMesh } from '../halfedge/halfedge-mesh';
import { Point, Points } from '../halfedge/points';
import { Bytes } from '../memory/arrays';

/** What a vertex is to the mesh's rims and creases: on none, within one, or a corner. */
export const FREE: i32 = 0;
export const ON_CURVE: i32 = 1;
export const CORNER: i32 = 2;

/** In how many directions a vertex may move. */
export const PINNED: i32 = 0;
export const SLIDING: i32 = 1;
export const GLIDING: i32 = 2;
export const FLOATING: i32 = 3;

/** Where the vertices of a mesh are on a surface. */
@unmanaged
export class Places {
  /** In the surface's own terms: see each kind of surface. */
  readonly sites: Points;
  /** With the density as `weight`. */
  readonly positions: Points;
  /** The unit normal that the faces at each vertex should agree with. Where none is sound it is nil, of `weight` 1. */
  readonly normals: Points;
  readonly roles: Bytes;
  readonly freedoms: Bytes;
  /** The directions in which the vertex in hand may move, as many as its freedom. They need not be orthogonal. */
  readonly basis: Points = Points.blank(3);

  constructor(readonly mesh: HalfedgeMesh) {
    const capacity = mesh.vertexCapacity;
    this.sites = Points.blank(capacity);
    this.positions = Points.blank(capacity);
    this.normals = Points.blank(capacity);
    this.roles = Bytes.zeros(capacity);
    this.freedoms = Bytes.blank(capacity);
  }

  /** Gives a vertex a role, and the freedom that the role has on a surface. */
  @inline cast(vertex: i32, role: i32): void {
    this.roles[vertex] = role;
    this.freedoms[vertex] = GLIDING - role;
  }

  /** Sets `normal` to the mean of the vertex's faces' normals, by area. Its length is 1 only where they agree. */
  meanNormal(vertex: i32, normal: Point): void {
    const mesh = this.mesh;
    const centre = this.positions.at(vertex);
    const first = mesh.outgoing[vertex];
    let x: f64 = 0, y: f64 = 0, z: f64 = 0, total: f64 = 0; // prettier-ignore
    let edge = first;
    do {
      if (mesh.isReal(edge)) {
        normal.setNormal(centre, this.positions.at(mesh.to(edge)), this.positions.at(mesh.apex(edge)));
        x += normal.x;
        y += normal.y;
        z += normal.z;
        total += sqrt(normal.dot(normal));
      }
      edge = mesh.turn(edge);
    } while (edge != first);
    const perTotal = total > 0 ? 1 / total : 0;
    normal.set(x * perTotal, y * perTotal, z * perTotal);
  }
}
