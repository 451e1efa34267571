import { BoxTree } from '../geometry/box-tree';
import { ClosestPoint } from '../geometry/closest-point';
import { NONE } from '../geometry/sides';
import { squaredLength } from '../geometry/triangle';
import { Point } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Floats, Ints } from '../memory/arrays';
import { Crossings } from '../volumetric/crossings';
import { Grid } from '../volumetric/grid';
import { Lattice } from './lattice';

/** Bounds time and memory for a body that fills little of its box. */
const MOST_NODES: f64 = 2e6;

/**
 * The depth under a closed surface, negative outside, on a grid. Nodes beside the surface have their exact distance,
 * and the others take over a neighbour's nearest point (Danielsson 1980), which is far quicker than a search for each.
 */
@unmanaged
export class DepthField {
  readonly lattice: Lattice;
  readonly grid: Grid;

  constructor(
    readonly tree: BoxTree,
    cell: f64,
  ) {
    const lattice = new Lattice(tree.positions, cell, MOST_NODES, false);
    this.lattice = lattice;
    this.grid = new Grid(lattice.nx, lattice.ny, lattice.nz);
    const scope = mark();
    new Filling(this.grid, lattice, tree).fill();
    release(scope);
  }

  at(x: f64, y: f64, z: f64): f64 {
    const lattice = this.lattice, values = this.grid.values; // prettier-ignore
    const perCell = 1 / lattice.cell;
    const freeU = (x - lattice.low.x) * perCell;
    const freeV = (y - lattice.low.y) * perCell;
    const freeW = (z - lattice.low.z) * perCell;
    const u = within(freeU, lattice.nx), v = within(freeV, lattice.ny), w = within(freeW, lattice.nz); // prettier-ignore
    const row = lattice.nx, layer = row * lattice.ny; // prettier-ignore
    const node = <i32>u + row * <i32>v + layer * <i32>w;
    const front = mix(values.pair(node), values.pair(node + layer), w - floor(w));
    const back = mix(values.pair(node + row), values.pair(node + row + layer), w - floor(w));
    const ends = mix(front, back, v - floor(v));
    const first = f64x2.extract_lane(ends, 0);
    const depth = first + (u - floor(u)) * (f64x2.extract_lane(ends, 1) - first);
    const beyond = squaredLength(freeU - u, freeV - v, freeW - w);
    return beyond > 0 ? depth - lattice.cell * sqrt(beyond) : depth;
  }

  @inline under(point: Point): f64 {
    return this.at(point.x, point.y, point.z);
  }

  /** Sets `slope` to the gradient over one cell, which is shorter than 1 across a ridge. */
  slopeAt(point: Point, slope: Point): void {
    const x = point.x, y = point.y, z = point.z, cell = this.lattice.cell, half = cell / 2; // prettier-ignore
    slope.set(
      (this.at(x + half, y, z) - this.at(x - half, y, z)) / cell,
      (this.at(x, y + half, z) - this.at(x, y - half, z)) / cell,
      (this.at(x, y, z + half) - this.at(x, y, z - half)) / cell,
    );
  }
}

/** The last node starts no cell. */
function within(place: f64, nodes: i32): f64 {
  return place > 0 ? (place < nodes - 1.000001 ? place : nodes - 1.000001) : 0;
}

function mix(from: v128, to: v128, share: f64): v128 {
  return f64x2.add(from, f64x2.mul(f64x2.sub(to, from), f64x2.splat(share)));
}

/** Until its last step, the grid holds squared distances in cells. */
@unmanaged
class Filling {
  private closest: ClosestPoint;
  /** For each node, its place in `feet`. */
  private sources: Ints;
  /** Points of the surface, in cells. */
  private feet: Floats = Floats.blank(0);
  private footCount: i32 = 0;

  constructor(
    private grid: Grid,
    private lattice: Lattice,
    private tree: BoxTree,
  ) {
    this.closest = new ClosestPoint(tree);
    this.sources = Ints.filled(grid.count, NONE);
  }

  fill(): void {
    const grid = this.grid;
    const positions = this.lattice.toCells(this.tree.positions);
    const alongX = new Crossings(grid, 0, positions, this.tree.triangles);
    const alongY = new Crossings(grid, 1, positions, this.tree.triangles);
    const alongZ = new Crossings(grid, 2, positions, this.tree.triangles);
    this.feet = Floats.blank(6 * (alongX.places.length + alongY.places.length + alongZ.places.length));
    grid.values.fill(Infinity);
    this.seed(alongX, 0);
    this.seed(alongY, 1);
    this.seed(alongZ, 2);
    for (let pass = 0; pass < 6; pass++) {
      for (let line = 0; line < grid.count / grid.size(pass % 3); line++) this.sweep(pass % 3, line);
    }
    for (let line = 0; line < alongX.lines; line++) this.sign(alongX, line);
  }

  private seed(crossings: Crossings, axis: i32): void {
    for (let line = 0; line < crossings.lines; line++) {
      for (let crossing = crossings.starts[line]; crossing < crossings.starts[line + 1]; crossing++) {
        const node = crossings.nodeOf(line, crossing);
        const share = crossings.places[crossing] - floor(crossings.places[crossing]);
        this.search(node, share);
        this.search(node + this.grid.stride(axis), 1 - share);
      }
    }
  }

  /** The surface is known to be within `reach` cells. */
  private search(node: i32, reach: f64): void {
    if (this.sources[node] != NONE) return;
    const grid = this.grid, closest = this.closest, low = this.lattice.low, cell = this.lattice.cell; // prettier-ignore
    const x = low.x + cell * grid.coordinate(node, 0);
    const y = low.y + cell * grid.coordinate(node, 1);
    const z = low.z + cell * grid.coordinate(node, 2);
    if (!closest.find(x, y, z, (reach + 0.001) * cell)) return;
    const foot = this.footCount++;
    this.feet[3 * foot] = (closest.x - low.x) / cell;
    this.feet[3 * foot + 1] = (closest.y - low.y) / cell;
    this.feet[3 * foot + 2] = (closest.z - low.z) / cell;
    this.sources[node] = foot;
    grid.values[node] = (closest.distance * closest.distance) / (cell * cell);
  }

  /** Hands nearest points along a line, there and back. */
  private sweep(axis: i32, line: i32): void {
    const grid = this.grid, sources = this.sources, feet = this.feet, squares = grid.values; // prettier-ignore
    const size = grid.size(axis), stride = grid.stride(axis); // prettier-ignore
    const dx = f64(axis == 0), dy = f64(axis == 1), dz = f64(axis == 2); // prettier-ignore
    let node = grid.lineStart(axis, line);
    let x: f64 = grid.coordinate(node, 0), y: f64 = grid.coordinate(node, 1), z: f64 = grid.coordinate(node, 2); // prettier-ignore
    for (let sense = 1; sense >= -1; sense -= 2) {
      for (let step = 1; step < size; step++) {
        const foot = sources[node];
        node += sense * stride;
        x += sense * dx;
        y += sense * dy;
        z += sense * dz;
        if (foot == NONE) continue;
        const square = squaredLength(feet[3 * foot] - x, feet[3 * foot + 1] - y, feet[3 * foot + 2] - z);
        if (square >= squares[node]) continue;
        squares[node] = square;
        sources[node] = foot;
      }
    }
  }

  private sign(crossings: Crossings, line: i32): void {
    const grid = this.grid;
    let crossing = crossings.starts[line];
    let winding = 0;
    for (let i = 0; i < grid.nx; i++) {
      for (; crossing < crossings.starts[line + 1] && crossings.places[crossing] < i; crossing++) {
        winding += 2 * (crossings.faces[crossing] & 1) - 1;
      }
      const node = line * grid.nx + i;
      grid.values[node] = (winding > 0 ? 1 : -1) * this.lattice.cell * sqrt(min(grid.values[node], MOST_NODES));
    }
  }
}

export function createDepthField(tree: BoxTree, cell: f64): DepthField {
  return new DepthField(tree, cell);
}
