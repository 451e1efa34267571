import { greater, lesser } from '../geometry/order';
import { Bytes, Floats, Ints } from '../memory/arrays';
import { Grid } from './grid';

/** A place on an edge is stored as 1 to 255; 0 means that nothing crosses it. */
const STEPS: f64 = 254;

/** Where the input meets the edge from `node` along `axis`, from 0 to 1, nearest to its outer end. Negative if nowhere. */
export function crossingOnEdge(grid: Grid, node: i32, axis: i32, startsInSolid: bool): f64 {
  const crossings = grid.crossings;
  return crossings ? <f64>(crossings[6 * node + 2 * axis + i32(startsInSolid)] - 1) / STEPS : -1;
}

/** Where the grid's lines along one axis meet a mesh, in rising order on each line. */
@unmanaged
export class Crossings {
  /** Line l has the crossings from starts[l] up to starts[l + 1]. */
  starts: Ints;
  places: Floats = Floats.blank(0);
  /** Twice the face's number, plus 1 if the line passes from its front to its back. */
  faces: Ints = Ints.blank(0);
  private filled: Ints;
  private isCounting: bool = true;

  /** The mesh is in the grid's coordinates, inside its margin. */
  constructor(
    private grid: Grid,
    private axis: i32,
    private positions: Floats,
    private triangles: Ints,
  ) {
    const lines = grid.count / grid.size(axis);
    const starts = Ints.zeros(lines + 1);
    this.starts = starts;
    this.filled = Ints.zeros(lines);
    for (let face = 0; 3 * face < triangles.length; face++) this.rasterise(face);
    for (let line = 0; line < lines; line++) starts[line + 1] += starts[line];
    this.places = Floats.blank(starts[lines]);
    this.faces = Ints.blank(starts[lines]);
    this.isCounting = false;
    for (let face = 0; 3 * face < triangles.length; face++) this.rasterise(face);
  }

  @inline get lines(): i32 {
    return this.filled.length;
  }

  /** The node at which the edge of a crossing starts. */
  @inline nodeOf(line: i32, crossing: i32): i32 {
    return this.grid.lineStart(this.axis, line) + <i32>this.places[crossing] * this.grid.stride(this.axis);
  }

  /** Notes the lowest and the highest crossing of each edge, in six bytes for each node. */
  record(edges: Bytes): void {
    for (let line = 0; line < this.lines; line++) {
      for (let crossing = this.starts[line]; crossing < this.starts[line + 1]; crossing++) {
        const place = this.places[crossing];
        const code = 1 + <i32>nearest((place - floor(place)) * STEPS);
        const at = 6 * this.nodeOf(line, crossing) + 2 * this.axis;
        if (edges[at] == 0) edges[at] = code;
        edges[at + 1] = code;
      }
    }
  }

  private rasterise(face: i32): void {
    const p = this.positions;
    const axis = this.axis;
    const u = axis == 0 ? 1 : 0;
    const v = axis == 2 ? 1 : 2;
    const a = 3 * this.triangles[3 * face];
    const b = 3 * this.triangles[3 * face + 1];
    const c = 3 * this.triangles[3 * face + 2];
    const lastI = <i32>greater(p[a + u], greater(p[b + u], p[c + u]));
    const lastJ = <i32>greater(p[a + v], greater(p[b + v], p[c + v]));
    for (let j = <i32>ceil(lesser(p[a + v], lesser(p[b + v], p[c + v]))); j <= lastJ; j++) {
      for (let i = <i32>ceil(lesser(p[a + u], lesser(p[b + u], p[c + u]))); i <= lastI; i++) {
        // Two faces get exactly opposite weights from their common edge, so no line slips between them.
        const wa = (p[b + u] - i) * (p[c + v] - j) - (p[b + v] - j) * (p[c + u] - i);
        const wb = (p[c + u] - i) * (p[a + v] - j) - (p[c + v] - j) * (p[a + u] - i);
        const wc = (p[a + u] - i) * (p[b + v] - j) - (p[a + v] - j) * (p[b + u] - i);
        const sum = wa + wb + wc;
        if (sum == 0 || (lesser(wa, lesser(wb, wc)) < 0 && greater(wa, greater(wb, wc)) > 0)) continue;
        const place = (wa * p[a + axis] + wb * p[b + axis] + wc * p[c + axis]) / sum;
        // Along y, (u, v, axis) is left-handed.
        this.add(i + j * this.grid.size(u), place, 2 * face + (i32(sum < 0) ^ i32(axis == 1)));
      }
    }
  }

  private add(line: i32, place: f64, face: i32): void {
    if (this.isCounting) {
      this.starts[line + 1] += 1;
      return;
    }
    let at = this.starts[line] + this.filled[line];
    this.filled[line] += 1;
    for (; at > this.starts[line] && this.places[at - 1] > place; at--) {
      this.places[at] = this.places[at - 1];
      this.faces[at] = this.faces[at - 1];
    }
    this.places[at] = place;
    this.faces[at] = face;
  }
}
