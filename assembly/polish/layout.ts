import { setFace } from '../geometry/sides';
import { ExportedMesh } from '../halfedge/exported-mesh';
import { NONE } from '../halfedge/halfedge-mesh';
import { Bytes, Floats, Ints } from '../memory/arrays';
import { FREE, ON_CURVE } from '../surface/places';
import { Polish } from './polish';

/** A polished mesh without its unused slots, and with all that a new polish needs to go on from it. */
@unmanaged
export class Layout extends ExportedMesh {
  densities!: Floats;
  roles!: Bytes;
  /** For each side, its half-edge's mark. */
  marks!: Ints;
}

/** Numbers vertices in order of first use, which keeps neighbours near each other in memory. */
@unmanaged
class LayoutWriter {
  readonly layout: Layout = new Layout();
  private readonly ofVertex: Ints;
  private readonly ofEdge: Ints;
  private vertices: i32 = 0;
  private faces: i32 = 0;

  constructor(
    private readonly polish: Polish,
    subdivided: bool,
  ) {
    const mesh = polish.mesh;
    const faces = mesh.countRealFaces();
    const corners = (subdivided ? 12 : 3) * faces;
    let vertices = 0;
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) vertices += i32(mesh.hasVertex(vertex));
    for (let edge = 0; subdivided && edge < 4 * mesh.faceSlots; edge++) vertices += i32(mesh.standsForEdge(edge));
    this.ofVertex = Ints.filled(mesh.vertexSlots, NONE);
    this.ofEdge = Ints.filled(subdivided ? 4 * mesh.faceSlots : 0, NONE);
    const layout = this.layout;
    layout.triangles = Ints.blank(corners);
    layout.marks = Ints.blank(mesh.marks ? corners : 0);
    layout.sites = Floats.blank(3 * vertices);
    layout.positions = Floats.blank(3 * vertices);
    layout.densities = Floats.blank(vertices);
    layout.roles = Bytes.blank(vertices);
  }

  /** Gives a vertex the next number, unless it has one. */
  corner(vertex: i32): i32 {
    if (this.ofVertex[vertex] == NONE) this.ofVertex[vertex] = this.add(vertex);
    return this.ofVertex[vertex];
  }

  addWhole(edge: i32): void {
    const mesh = this.polish.mesh;
    this.addFace(this.corner(mesh.from(edge)), this.corner(mesh.from(edge + 1)), this.corner(mesh.from(edge + 2)));
    for (let k = 0; k < 3; k++) this.markSide(k, mesh.markOf(edge + k));
  }

  addQuarters(edge: i32): void {
    const mesh = this.polish.mesh;
    this.addFace(this.middle(edge), this.middle(edge + 1), this.middle(edge + 2));
    for (let k = 0; k < 3; k++) this.markSide(k, NONE);
    for (let side = edge; side < edge + 3; side++) {
      this.addFace(this.corner(mesh.from(side)), this.middle(side), this.middle(mesh.previous(side)));
      this.markSide(0, mesh.markOf(side));
      this.markSide(1, NONE);
      this.markSide(2, mesh.markOf(mesh.previous(side)));
    }
  }

  /** The first unused slot holds each new vertex in turn. */
  private middle(edge: i32): i32 {
    if (this.ofEdge[edge] == NONE) {
      const mesh = this.polish.mesh;
      this.polish.places.cast(mesh.vertexSlots, mesh.isHeld(edge) ? ON_CURVE : FREE);
      this.polish.placeBetween(edge, mesh.vertexSlots);
      this.ofEdge[edge] = this.add(mesh.vertexSlots);
      this.ofEdge[mesh.twin(edge)] = this.ofEdge[edge];
    }
    return this.ofEdge[edge];
  }

  private add(vertex: i32): i32 {
    const places = this.polish.places;
    const layout = this.layout;
    places.sites.at(vertex).write(layout.sites, this.vertices);
    places.positions.at(vertex).write(layout.positions, this.vertices);
    layout.densities[this.vertices] = places.positions.at(vertex).weight;
    layout.roles[this.vertices] = places.roles[vertex];
    return this.vertices++;
  }

  @inline private addFace(a: i32, b: i32, c: i32): void {
    setFace(this.layout.triangles, this.faces++, a, b, c);
  }

  @inline private markSide(side: i32, mark: i32): void {
    if (this.layout.marks.length > 0) this.layout.marks[3 * this.faces - 3 + side] = mark;
  }
}

/** The mesh as it is, or with each face split in four. `keepNumbers` needs a mesh that had no collapse. */
export function layOutPolish(polish: Polish, subdivided: bool, keepNumbers: bool): Layout {
  const mesh = polish.mesh;
  const writer = new LayoutWriter(polish, subdivided);
  for (let vertex = 0; keepNumbers && vertex < mesh.vertexSlots; vertex++) {
    if (mesh.hasVertex(vertex)) writer.corner(vertex);
  }
  for (let edge = 0; edge < 4 * mesh.faceSlots; edge += 4) {
    if (!mesh.isReal(edge)) continue;
    if (subdivided) writer.addQuarters(edge);
    else writer.addWhole(edge);
  }
  return writer.layout;
}

export function layoutDensities(layout: Layout): Floats {
  return layout.densities;
}
