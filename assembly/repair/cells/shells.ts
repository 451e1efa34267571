// Joins the sheets that look into one wedge at an edge. Each set of sheets then bounds one region of space.
import { mark, release } from '../../memory/arena';
import { Floats, Ints } from '../../memory/arrays';
import { Ranking } from '../../memory/ranking';
import { DisjointSets } from '../../geometry/disjoint-sets';
import { faceOf, NONE } from '../../geometry/sides';
import { Triangle } from '../../geometry/triangle';
import { isNonManifold } from '../non-manifold';
import { MOST_SPOKES, Spokes } from './spokes';
import { Walls } from './walls';

/** Trying other orders takes cubic time, and more walls than this meet only in regular models, which need none. */
const MOST_UNTANGLED = 8;

/**
 * Smoothing folds some faces over, and one wrong order round an edge would make three cells one. So the clearest edges
 * go first, and an order that would join the two sides of a wall is the last resort for shells that stay open.
 */
@unmanaged
class Joining {
  sheets: DisjointSets;
  private spokes: Spokes;
  /** For each spoke, the shells ahead of it and behind it. */
  private ahead: Ints = Ints.blank(MOST_SPOKES);
  private behind: Ints = Ints.blank(MOST_SPOKES);

  constructor(private walls: Walls) {
    this.sheets = new DisjointSets(2 * walls.draft.faceCount);
    this.spokes = new Spokes(walls.draft, walls.ring);
  }

  joinAll(): void {
    const ring = this.walls.ring;
    const triangles = this.walls.draft.triangles;
    const junctions = Ranking.withRoom(this.walls.draft.faceCount);
    for (let side = 0; side < ring.length; side++) {
      if (ring[side] == NONE || ring[side] >= side) continue;
      if (isNonManifold(ring, side)) {
        if (this.spokes.load(side)) junctions.add(side, this.spokes.clearance);
        else this.joinThrough(side);
        continue;
      }
      const continuation = 2 * faceOf(ring[side]) + i32(triangles[side] == triangles[ring[side]]);
      this.sheets.join(2 * faceOf(side), continuation);
      this.sheets.join(2 * faceOf(side) + 1, continuation ^ 1);
    }
    const doubtful = Ints.blank(junctions.count);
    let doubts = 0;
    while (junctions.count > 0) {
      const edge = junctions.take();
      this.load(edge);
      if (this.breaches()) doubtful[doubts++] = edge;
      else this.joinWedges();
    }
    for (let side = 0; side < ring.length; side++) if (ring[side] == side) this.joinThrough(side);
    for (let k = 0; k < doubts; k++) {
      this.load(doubtful[k]);
      if (this.isClosed()) continue;
      this.untangle();
      this.joinWedges();
    }
  }

  /** Lets two neighbouring spokes change places, if that keeps the two sides of each face apart. */
  private untangle(): void {
    if (this.spokes.count > MOST_UNTANGLED || !this.breaches()) return;
    for (let k = 0; k < this.spokes.count; k++) {
      this.swap(k, this.spokes.next(k));
      if (!this.breaches()) return;
      this.swap(k, this.spokes.next(k));
    }
  }

  private swap(i: i32, j: i32): void {
    const ahead = this.ahead[i];
    const behind = this.behind[i];
    this.ahead[i] = this.ahead[j];
    this.behind[i] = this.behind[j];
    this.ahead[j] = ahead;
    this.behind[j] = behind;
  }

  private load(edge: i32): void {
    this.spokes.load(edge);
    for (let k = 0; k < this.spokes.count; k++) {
      this.ahead[k] = this.sheets.find(this.spokes.ahead(k));
      this.behind[k] = this.sheets.find(this.spokes.ahead(k) ^ 1);
    }
  }

  private joinWedges(): void {
    for (let k = 0; k < this.spokes.count; k++) this.sheets.join(this.ahead[k], this.behind[this.spokes.next(k)]);
  }

  /** Joins all sheets at an edge. */
  private joinThrough(edge: i32): void {
    let side = edge;
    do {
      side = this.walls.ring[side];
      this.sheets.join(2 * faceOf(edge), 2 * faceOf(side));
      this.sheets.join(2 * faceOf(edge), 2 * faceOf(side) + 1);
    } while (side != edge);
  }

  /** Whether the two sides of a face would be joined: through the wedges beside it, or through any one. */
  private breaches(): bool {
    for (let k = 0; k < this.spokes.count; k++) {
      const one = this.ahead[k];
      const middle = this.spokes.next(k);
      const other = this.behind[middle];
      if (other != this.ahead[middle] && one == this.behind[this.spokes.next(middle)]) return true;
      if (one == other) continue;
      for (let j = 0; j < this.spokes.count; j++) {
        if (this.ahead[j] == one ? this.behind[j] == other : this.ahead[j] == other && this.behind[j] == one)
          return true;
      }
    }
    return false;
  }

  /** Whether each shell leaves the edge as often as it arrives. */
  private isClosed(): bool {
    for (let k = 0; k < this.spokes.count; k++) {
      let balance = 0;
      for (let j = 0; j < this.spokes.count; j++) {
        balance += i32(this.ahead[j] == this.ahead[k]) - i32(this.behind[j] == this.ahead[k]);
      }
      if (balance != 0) return false;
    }
    return true;
  }
}

/** The closed shells that the sheets form. A face with both its sheets in one shell is loose, and adds nothing to it. */
@unmanaged
export class Shells {
  count: i32 = 0;
  /** For each sheet; NONE if its face is set aside. */
  shellOf: Ints;
  /** Negative for the shell that faces the outside. */
  volumes!: Floats;
  areas!: Floats;
  capAreas!: Floats;
  looseAreas!: Floats;

  constructor(walls: Walls) {
    const shellOf = Ints.filled(2 * walls.draft.faceCount, NONE);
    this.shellOf = shellOf;
    const scope = mark();
    const joining = new Joining(walls);
    joining.joinAll();
    for (let sheet = 0; sheet < shellOf.length; sheet++) {
      if (!walls.has(sheet >> 1)) continue;
      const first = joining.sheets.find(sheet);
      shellOf[sheet] = first < sheet ? shellOf[first] : this.count++;
    }
    release(scope);
    this.measure(walls);
  }

  private measure(walls: Walls): void {
    this.volumes = Floats.zeros(this.count);
    this.areas = Floats.zeros(this.count);
    this.capAreas = Floats.zeros(this.count);
    this.looseAreas = Floats.zeros(this.count);
    const apexes = Ints.filled(this.count, NONE);
    const triangle = new Triangle(walls.draft.positions, walls.draft.triangles);
    for (let sheet = 0; sheet < this.shellOf.length; sheet++) {
      const shell = this.shellOf[sheet];
      if (shell == NONE) continue;
      const face = sheet >> 1;
      triangle.load(face);
      if (shell == this.shellOf[sheet ^ 1]) {
        if (sheet & 1) this.looseAreas[shell] += triangle.twiceArea / 2;
        continue;
      }
      if (apexes[shell] == NONE) apexes[shell] = walls.draft.triangles[3 * face];
      this.volumes[shell] += (1 - 2 * (sheet & 1)) * triangle.coneVolume(apexes[shell]);
      this.areas[shell] += triangle.twiceArea / 2;
      if (face >= walls.standIns.length) this.capAreas[shell] += triangle.twiceArea / 2;
    }
  }
}
