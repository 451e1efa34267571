// Changes at a node: it moves, is made within a cavity, or joins a neighbour.
import { squaredLength } from '../geometry/triangle';
import { Bytes, Floats, Ints } from '../memory/arrays';
import { CellMesh, GONE, MOST_AROUND } from './cell-mesh';
import { LEAST_GAIN } from './flips';

/** In the distance to the nearest neighbour: the first and the last step of a search. */
const FIRST_STEP: f64 = 0.25;
const LAST_STEP: f64 = 0.004;
const MOST_STEPS = 24;
/** In the same unit: how far a node on an interface or the box may slide from where the mesher had it. */
const MOST_SLIDE: f64 = 0.3;
/** A new node must raise the worst grade by this factor, or many would crowd where little can be done. */
const GAIN_OF_NODE: f64 = 1.12;
/** The search lowers the sum of this power of 1 / grade, which is smooth and ruled by the worst cells. */
const SQUARINGS = 3;

@unmanaged
export class NodeEditor {
  private cells: Ints = Ints.blank(MOST_AROUND);
  private scratch: Ints = Ints.blank(2);
  /** The directions in which a node may move, and how many there are. */
  private axes: Floats = Floats.blank(9);
  private freedom: i32 = 0;
  /** The cells round a node that is being made: each is a cell with that node in the place of one corner. */
  private star: Ints = Ints.blank(4 * MOST_AROUND);
  private starSize: i32 = 0;
  private worst: f64 = 0;

  /** `homes` are the mesher's positions, and `locks` their nodes' `wallsOf`. */
  constructor(
    private mesh: CellMesh,
    private homes: Floats,
    private locks: Bytes,
  ) {}

  /** Moves a node to where the cells at it are best. With `slides`, one on an interface or the box moves too. */
  move(node: i32, slides: bool): bool {
    const mesh = this.mesh;
    const count = mesh.gather(node, -1, -1, this.cells);
    if (!this.findFreedom(node, count, slides)) return false;
    for (let at = 0; at < count; at++) this.star[at] = 4 * this.cells[at] + mesh.placeOf(this.cells[at], node);
    this.starSize = count;
    const x = mesh.positions[3 * node];
    const y = mesh.positions[3 * node + 1];
    const z = mesh.positions[3 * node + 2];
    this.search(node);
    if (this.worst <= LEAST_GAIN * max(0, mesh.worstOf(this.cells, count))) {
      this.place(node, x, y, z);
      return false;
    }
    for (let at = 0; at < count; at++) mesh.regrade(this.cells[at]);
    return true;
  }

  /** Joins an inner node to a neighbour, if that helps. */
  join(node: i32, kept: i32): bool {
    const mesh = this.mesh;
    const count = mesh.gather(node, -1, -1, this.cells);
    if (!this.findFreedom(node, count, false)) return false;
    const least = LEAST_GAIN * max(0, mesh.worstOf(this.cells, count));
    for (let at = 0; at < count; at++) {
      if (mesh.placeOf(this.cells[at], kept) < 0 && mesh.gradeWith(this.cells[at], node, kept) <= least) return false;
    }
    for (let at = 0; at < count; at++) {
      const cell = this.cells[at];
      if (mesh.placeOf(cell, kept) < 0) mesh.addWith(cell, node, kept, mesh.regions[cell]);
      mesh.regions[cell] = GONE;
    }
    return true;
  }

  /** Replaces the cells of one region at an edge, or at a node if `b` is −1, by a star round a new node, if that helps. */
  insert(a: i32, b: i32, region: i32): bool {
    const mesh = this.mesh;
    const cells = this.cells;
    let count = 0;
    for (let at = 0, all = mesh.gather(a, b, -1, cells); at < all; at++)
      if (mesh.regions[cells[at]] == region) cells[count++] = cells[at];
    if (count < 2 || count > MOST_AROUND / 4) return false;
    const node = mesh.nodeCount;
    this.place(node, 0, 0, 0);
    this.starSize = 0;
    for (let at = 0; at < count; at++) {
      for (let k = 0; k <= mesh.dimension; k++) {
        const corner = mesh.nodes[4 * cells[at] + k];
        const isShared = corner != a && corner != b && mesh.beyond(cells[at], k, this.scratch) >= 0;
        if (!isShared) this.star[this.starSize++] = 4 * cells[at] + k;
        const weight = 1.0 / (count * (mesh.dimension + 1));
        for (let axis = 0; axis < 3; axis++)
          mesh.positions[3 * node + axis] += weight * mesh.positions[3 * corner + axis];
      }
    }
    this.freeAxes();
    this.search(node);
    if (this.worst <= GAIN_OF_NODE * max(0, mesh.worstOf(cells, count))) return false;
    mesh.nodeCount++;
    for (let at = 0; at < this.starSize; at++)
      mesh.addWith(this.star[at] >> 2, mesh.nodes[this.star[at]], node, region);
    for (let at = 0; at < count; at++) mesh.regions[cells[at]] = GONE;
    return true;
  }

  private place(node: i32, x: f64, y: f64, z: f64): void {
    this.mesh.positions[3 * node] = x;
    this.mesh.positions[3 * node + 1] = y;
    this.mesh.positions[3 * node + 2] = z;
  }

  private freeAxes(): void {
    this.freedom = this.mesh.dimension;
    for (let at = 0; at < 9; at++) this.axes[at] = at % 4 == 0 ? 1 : 0;
  }

  /**
   * A node between two regions, or between one and a side of the box, may move at right angles to the gradient of
   * their measures, which are linear in it and so stay exactly.
   */
  private findFreedom(node: i32, count: i32, slides: bool): bool {
    const mesh = this.mesh;
    if (count == 0) return false;
    const first = mesh.regions[this.cells[0]];
    const walls = this.wallsOf(node);
    let x: f64 = 0;
    let y: f64 = 0;
    let z: f64 = 0;
    let second = first;
    for (let at = 0; at < count; at++) {
      const cell = this.cells[at];
      if (mesh.regions[cell] == first) continue;
      if (second != first && second != mesh.regions[cell]) return false;
      second = mesh.regions[cell];
      const own = mesh.placeOf(cell, node);
      mesh.gradeWith(cell, -1, -1);
      x += mesh.shape.normals[3 * own];
      y += mesh.shape.normals[3 * own + 1];
      z += mesh.shape.normals[3 * own + 2];
    }
    const ties = popcnt(walls) + i32(second != first);
    this.freeAxes();
    if (ties == 0) return true;
    this.freedom -= ties;
    if (!slides || this.freedom <= 0) return false;
    if (second == first) {
      for (let axis = 0, free = 0; axis < 3; axis++) {
        if (!(walls & (1 << axis))) this.setAxis(free++, f64(axis == 0), f64(axis == 1), f64(axis == 2));
      }
      return true;
    }
    const across = walls != 0 ? walls : abs(z) > max(abs(x), abs(y)) ? 1 : 4;
    this.setAxis(
      0,
      across == 1 ? 0 : across == 2 ? z : -y,
      across == 1 ? -z : across == 2 ? 0 : x,
      across == 1 ? y : across == 2 ? -x : 0,
    );
    const axes = this.axes;
    this.setAxis(1, y * axes[2] - z * axes[1], z * axes[0] - x * axes[2], x * axes[1] - y * axes[0]);
    return !isNaN(axes[0]);
  }

  /** A bit for each axis along which a node may not move. */
  private wallsOf(node: i32): i32 {
    return node < this.locks.length ? this.locks[node] : 0;
  }

  private setAxis(k: i32, x: f64, y: f64, z: f64): void {
    const size = sqrt(squaredLength(x, y, z));
    this.axes[3 * k] = x / size;
    this.axes[3 * k + 1] = y / size;
    this.axes[3 * k + 2] = z / size;
  }

  /** How bad the star is with `node` as its centre. Any inverted cell outweighs all others. Sets `worst`. */
  private cost(node: i32): f64 {
    let sum: f64 = 0;
    let inverted: f64 = 0;
    this.worst = 1;
    for (let at = 0; at < this.starSize; at++) {
      const grade = this.mesh.gradeWith(this.star[at] >> 2, this.mesh.nodes[this.star[at]], node);
      this.worst = min(this.worst, grade);
      if (grade < 1e-6) inverted += 1e-3 - grade;
      let power = 1 / max(grade, 1e-6);
      for (let k = 0; k < SQUARINGS; k++) power *= power;
      sum += power;
    }
    return inverted > 0 ? inverted * 1e100 : sum;
  }

  /** A compass search along the axes. Leaves the node at the best place, and `worst` for that. */
  private search(node: i32): void {
    const p = this.mesh.positions;
    let nearest: f64 = Infinity;
    for (let at = 0; at < this.starSize; at++) {
      const other = this.mesh.nodes[(this.star[at] & ~3) + (((this.star[at] & 3) + 1) % (this.mesh.dimension + 1))];
      nearest = min(
        nearest,
        squaredLength(
          p[3 * other] - p[3 * node],
          p[3 * other + 1] - p[3 * node + 1],
          p[3 * other + 2] - p[3 * node + 2],
        ),
      );
    }
    nearest = sqrt(nearest);
    const slides = this.freedom < this.mesh.dimension;
    let best = this.cost(node);
    let step = FIRST_STEP * nearest;
    for (let round = 0; round < MOST_STEPS && step > LAST_STEP * nearest; round++) {
      const before = best;
      for (let way = 0; way < 2 * this.freedom; way++) {
        const x = p[3 * node];
        const y = p[3 * node + 1];
        const z = p[3 * node + 2];
        const length = way & 1 ? -step : step;
        const axis = 3 * (way >> 1);
        this.place(
          node,
          x + length * this.axes[axis],
          y + length * this.axes[axis + 1],
          z + length * this.axes[axis + 2],
        );
        const cost = slides && this.slideOf(node) > MOST_SLIDE * nearest ? Infinity : this.cost(node);
        if (cost < best) best = cost;
        else this.place(node, x, y, z);
      }
      if (best == before) step /= 2;
    }
    this.cost(node);
  }

  private slideOf(node: i32): f64 {
    const p = this.mesh.positions;
    const homes = this.homes;
    return sqrt(
      squaredLength(
        p[3 * node] - homes[3 * node],
        p[3 * node + 1] - homes[3 * node + 1],
        p[3 * node + 2] - homes[3 * node + 2],
      ),
    );
  }
}
