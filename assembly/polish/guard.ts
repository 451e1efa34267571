import { TrianglePair } from '../geometry/separation';
import { HalfedgeMesh, NONE } from '../halfedge/halfedge-mesh';
import { Point, Points } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { cornerOf, FaceIndex } from './face-index';

/** An edit with more faces than this, at a vertex of great valence, is let through. */
const MOST_FACES: i32 = 128;
/** Faces whose normals have a cosine over this are of one sheet, and cross only where steeper faces cross too. */
const ONE_SHEET: f64 = 0.7;

/**
 * Refuses edits that would make more faces cross, where a surface comes close to itself. An edit is described by the
 * faces that go and those that come, and then put to `admits`.
 */
@unmanaged
export class Guard {
  readonly index: FaceIndex;
  /** Three vertices for each face that goes, and for each that comes. */
  private readonly going: Ints = Ints.blank(3 * MOST_FACES);
  private readonly coming: Ints = Ints.blank(3 * MOST_FACES);
  private goingCount: i32 = 0;
  private comingCount: i32 = 0;
  /** The last edit in which each face was to go. */
  private readonly goesIn: Ints;
  private edits: i32 = 0;
  private readonly corners: Floats;
  private readonly pair: TrianglePair;
  private readonly ownNormals: Points = Points.blank(MOST_FACES);
  private readonly swapped: Point = new Point();

  /** `normals` has each face's. */
  constructor(
    private readonly mesh: HalfedgeMesh,
    private readonly positions: Points,
    private readonly normals: Points,
  ) {
    this.index = new FaceIndex(mesh, positions);
    this.goesIn = Ints.zeros(mesh.origins.length / 4);
    const corners = Floats.blank(18);
    this.corners = corners;
    this.pair = new TrianglePair(corners);
  }

  @inline begin(): void {
    this.edits++;
    this.goingCount = this.comingCount = 0;
  }

  /** The half-edge's face goes, if it is real. */
  remove(edge: i32): void {
    const mesh = this.mesh;
    if (!mesh.isReal(edge) || this.goesIn[edge >> 2] == this.edits) return;
    this.goesIn[edge >> 2] = this.edits;
    Guard.append(this.going, this.goingCount++, mesh.from(edge), mesh.to(edge), mesh.apex(edge));
  }

  @inline add(a: i32, b: i32, c: i32): void {
    Guard.append(this.coming, this.comingCount++, a, b, c);
  }

  /** The faces at `vertex` go, and those that lack `other` come back with `substitute` in its place. */
  replaceFan(vertex: i32, substitute: i32, other: i32): void {
    const mesh = this.mesh;
    const first = mesh.outgoing[vertex];
    let edge = first;
    do {
      this.remove(edge);
      const stays = mesh.isReal(edge) && mesh.to(edge) != other && mesh.apex(edge) != other;
      if (stays) this.add(substitute, mesh.to(edge), mesh.apex(edge));
      edge = mesh.turn(edge);
    } while (edge != first);
  }

  /** Whether the faces that come cross no more than those that go. A vertex that has `moved` was at `before`. */
  admits(moved: i32 = NONE, before: Point | null = null): bool {
    if (max(this.goingCount, this.comingCount) > MOST_FACES) return true;
    const after = this.countCrossings(this.coming, this.comingCount);
    if (after == 0) return true;
    if (!before) return after <= this.countCrossings(this.going, this.goingCount);
    this.swapped.copy(this.positions.at(moved));
    this.positions.at(moved).copy(before);
    const earlier = this.countCrossings(this.going, this.goingCount);
    this.positions.at(moved).copy(this.swapped);
    return after <= earlier;
  }

  /** Tells the index of an edit round `vertex`. `neighbour` is a face there that is not new. */
  noteFan(vertex: i32, neighbour: i32): void {
    const mesh = this.mesh;
    const first = mesh.outgoing[vertex];
    let edge = first;
    do {
      if (mesh.isReal(edge)) this.index.update(edge >> 2, neighbour);
      edge = mesh.turn(edge);
    } while (edge != first);
  }

  @inline private static append(faces: Ints, place: i32, a: i32, b: i32, c: i32): void {
    if (place >= MOST_FACES) return;
    faces[3 * place] = a;
    faces[3 * place + 1] = b;
    faces[3 * place + 2] = c;
  }

  /** Among `faces`, and between them and the faces that stay. */
  private countCrossings(faces: Ints, count: i32): i32 {
    const mesh = this.mesh;
    const index = this.index;
    const positions = this.positions;
    let low = f32x4.splat(Infinity);
    let high = f32x4.splat(-Infinity);
    for (let corner = 0; corner < 3 * count; corner++) {
      low = f32x4.pmin(low, cornerOf(positions.at(faces[corner])));
      high = f32x4.pmax(high, cornerOf(positions.at(faces[corner])));
    }
    index.gather(low, high);
    let crossings = 0;
    for (let own = 0; own < count; own++) {
      const a = faces[3 * own], b = faces[3 * own + 1], c = faces[3 * own + 2]; // prettier-ignore
      const normal = this.ownNormals.at(own);
      normal.setNormal(positions.at(a), positions.at(b), positions.at(c));
      normal.normalise();
      for (let other = 0; other < own; other++) {
        if (normal.dot(this.ownNormals.at(other)) > ONE_SHEET) continue;
        crossings += i32(this.cross(a, b, c, faces[3 * other], faces[3 * other + 1], faces[3 * other + 2]));
      }
      low = f32x4.pmin(cornerOf(positions.at(a)), f32x4.pmin(cornerOf(positions.at(b)), cornerOf(positions.at(c))));
      high = f32x4.pmax(cornerOf(positions.at(a)), f32x4.pmax(cornerOf(positions.at(b)), cornerOf(positions.at(c))));
      for (let place = 0; place < index.foundCount; place++) {
        const face = index.found[place];
        if (normal.dot(this.normals.at(face)) > ONE_SHEET || this.goesIn[face] == this.edits) continue;
        if (!index.faceBoxes.meets(face, low, high)) continue;
        crossings += i32(this.cross(a, b, c, mesh.from(4 * face), mesh.from(4 * face + 1), mesh.from(4 * face + 2)));
      }
    }
    return crossings;
  }

  /** Faces that share an edge can only fold, which costs energy. */
  private cross(a: i32, b: i32, c: i32, d: i32, e: i32, f: i32): bool {
    const own =
      i32(a == d || a == e || a == f) | (i32(b == d || b == e || b == f) << 1) | (i32(c == d || c == e || c == f) << 2);
    if (popcnt(own) > 1) return false;
    const corners = this.corners;
    const positions = this.positions;
    positions.at(a).write(corners, 0);
    positions.at(b).write(corners, 1);
    positions.at(c).write(corners, 2);
    positions.at(d).write(corners, 3);
    positions.at(e).write(corners, 4);
    positions.at(f).write(corners, 5);
    if (own == 0) return this.pair.meet(0, 1, 2, 3, 4, 5);
    const i = ctz(own);
    const shared = i == 0 ? a : i == 1 ? b : c;
    const j = shared == d ? 0 : shared == e ? 1 : 2;
    return this.pair.meetBeyond(i, (i + 1) % 3, (i + 2) % 3, 3 + ((j + 1) % 3), 3 + ((j + 2) % 3));
  }
}
