import { Point } from '../halfedge/points';
import { SurfaceGrid } from '../harmonics/surface-grid';

/** A point within this share of an edge of its line will do: the polish moves it anyway. */
const TOLERANCE: f64 = 0.15;
const MOST_STEPS: i32 = 10;

/**
 * Finds the surface point over a point of the mesh. The mean of the corners' directions is usually it, but where the
 * map is much stretched and curved, as at the neck of a limb, that lands far to the side.
 */
@unmanaged
export class Projector {
  /** The line on which the point is sought. `normal` is a unit vector. */
  readonly target: Point = new Point();
  readonly normal: Point = new Point();
  /** The latest point's offset from the line, and the surface's tangents there, all seen along the line. */
  private readonly miss: Point = new Point();
  private readonly alongSouth: Point = new Point();
  private readonly alongEast: Point = new Point();

  constructor(
    private readonly grid: SurfaceGrid,
    private readonly open: bool,
  ) {}

  /** Improves the guess `direction` by damped Newton steps, and leaves the grid's x, y, z at the result. */
  project(direction: Point, squaredEdge: f64): void {
    const grid = this.grid;
    const goal = TOLERANCE * TOLERANCE * squaredEdge;
    grid.locate(direction.x, direction.y, direction.z);
    let best = this.squaredMiss();
    let damping: f64 = 1;
    if (best <= goal) return;
    for (let step = 0; step < MOST_STEPS && best > goal; step++) {
      grid.locateWithTangents(direction.x, direction.y, direction.z);
      this.squaredMiss();
      const u = this.flatten(this.alongSouth, grid.alongSouthX, grid.alongSouthY, grid.alongSouthZ);
      const v = this.flatten(this.alongEast, grid.alongEastX, grid.alongEastY, grid.alongEastZ);
      const scale = damping / (u.dot(u) * v.dot(v) - u.dot(v) * u.dot(v));
      const south = scale * (v.dot(v) * u.dot(this.miss) - u.dot(v) * v.dot(this.miss));
      const east = scale * (u.dot(u) * v.dot(this.miss) - u.dot(v) * u.dot(this.miss));
      const x = direction.x;
      const y = direction.y;
      const z = direction.z;
      direction.setUnit(
        x + south * grid.southX + east * grid.eastX,
        y + south * grid.southY + east * grid.eastY,
        z + south * grid.southZ,
      );
      const fromX = grid.x;
      const fromY = grid.y;
      const fromZ = grid.z;
      grid.locate(direction.x, direction.y, direction.z);
      // A long way along the line may lead to another sheet of the surface.
      const way =
        (grid.x - fromX) * (grid.x - fromX) + (grid.y - fromY) * (grid.y - fromY) + (grid.z - fromZ) * (grid.z - fromZ);
      const miss = this.squaredMiss();
      if (miss < best && way < 4 * best && (!this.open || direction.z > 0)) {
        best = miss;
      } else {
        direction.set(x, y, z);
        damping *= 0.4;
      }
    }
    grid.locate(direction.x, direction.y, direction.z);
  }

  @inline private flatten(result: Point, x: f64, y: f64, z: f64): Point {
    const normal = this.normal;
    const height = x * normal.x + y * normal.y + z * normal.z;
    result.set(x - height * normal.x, y - height * normal.y, z - height * normal.z);
    return result;
  }

  @inline private squaredMiss(): f64 {
    const grid = this.grid;
    const miss = this.flatten(this.miss, this.target.x - grid.x, this.target.y - grid.y, this.target.z - grid.z);
    return miss.dot(miss);
  }
}
