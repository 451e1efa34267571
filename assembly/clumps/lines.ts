import { BoxTree } from '../geometry/box-tree';
import { greater, lesser } from '../geometry/order';
import { Point } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { Crossings } from '../volumetric/crossings';
import { Grid } from '../volumetric/grid';
import { Axes } from './axes';
import { Lattice } from './lattice';

/** Bounds time and memory for a body whose shadow fills little of its box. */
const MOST_LINES: f64 = 2e6;

/** A solid as its stretches on parallel lines, which pass along `axes.w` through a lattice. Lengths are in cells. */
@unmanaged
export class Lines {
  /** Line l has the stretches from starts[l] up to starts[l + 1]. One more line, which is empty, stands for all beyond. */
  readonly starts: Ints;
  /** Where each stretch begins and ends. */
  readonly ends: Floats;
  readonly lattice: Lattice;

  constructor(
    tree: BoxTree,
    readonly axes: Axes,
    cell: f64,
  ) {
    const turned = Floats.blank(tree.positions.length);
    const point = new Point();
    for (let i = 0; 3 * i < turned.length; i++) {
      point.read(tree.positions, i);
      axes.resolve(point, point);
      point.write(turned, i);
    }
    const lattice = new Lattice(turned, cell, MOST_LINES, true);
    const crossings = new Crossings(new Grid(lattice.nx, lattice.ny, 1), 2, lattice.toCells(turned), tree.triangles);
    const starts = Ints.zeros(crossings.lines + 2);
    const ends = Floats.blank(crossings.places.length + 1);
    let count = 0;
    for (let line = 0; line < crossings.lines; line++) {
      let winding = 0;
      for (let crossing = crossings.starts[line]; crossing < crossings.starts[line + 1]; crossing++) {
        const enters = crossings.faces[crossing] & 1;
        winding += 2 * enters - 1;
        if (winding != enters) continue;
        ends[2 * count + 1 - enters] = crossings.places[crossing];
        count += 1 - enters;
      }
      starts[line + 1] = count;
    }
    starts[crossings.lines + 1] = count;
    this.starts = starts;
    this.ends = ends;
    this.lattice = lattice;
  }

  @inline lineAt(i: i32, j: i32): i32 {
    const nx = this.lattice.nx, ny = this.lattice.ny; // prettier-ignore
    return <u32>i < <u32>nx && <u32>j < <u32>ny ? i + nx * j : nx * ny;
  }

  /** How much of a line between two places is in the solid. */
  @inline lengthWithin(line: i32, from: f64, to: f64): f64 {
    let length: f64 = 0;
    for (let stretch = this.starts[line]; stretch < this.starts[line + 1]; stretch++) {
      length += greater(0, lesser(to, this.ends[2 * stretch + 1]) - greater(from, this.ends[2 * stretch]));
    }
    return length;
  }

  /** Sets `local` to a ball in the lattice's coordinates. */
  toCells(ball: Point, local: Point): void {
    const low = this.lattice.low, cell = this.lattice.cell; // prettier-ignore
    this.axes.resolve(ball, local);
    local.set((local.x - low.x) / cell, (local.y - low.y) / cell, (local.z - low.z) / cell);
    local.weight = ball.weight / cell;
  }

  /** Sets `point` to the one with these coordinates in the lattice. */
  fromCells(i: f64, j: f64, place: f64, point: Point): void {
    const low = this.lattice.low, cell = this.lattice.cell; // prettier-ignore
    this.axes.compose(low.x + cell * i, low.y + cell * j, low.z + cell * place, point);
  }
}

/** Lines along x, y, z, which is not the x axis, that are `cell` apart. */
export function createLines(tree: BoxTree, x: f64, y: f64, z: f64, cell: f64): Lines {
  const axes = new Axes();
  axes.aim(x, y, z);
  return new Lines(tree, axes, cell);
}
