import { BoxTree } from '../geometry/box-tree';
import { Triangle, vertexDistance } from '../geometry/triangle';
import { Point, Points } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Floats, Ints } from '../memory/arrays';
import { DistanceGrid } from './distance-grid';

/** Of the wanted spacing: no two points are nearer. It keeps the vertices of an even mesh, and bounds the count. */
const LEAST_SPACING: f64 = 0.6;
/** Times the wanted count: as many as that spacing lets lie on a surface. */
const MOST_POINTS = 3;

/** A shape that many bodies share: a distance grid to be felt, and points of its surface to feel with. */
@unmanaged
export class Template {
  grid: DistanceGrid;
  /** Thousands of templates have no room for one each. */
  tree: BoxTree | null = null;
  /** Of the ball round the origin that holds the mesh. */
  radius: f64 = 0;
  longestEdge: f64 = 0;
  /** A tree of balls in depth-first order, with the radius as weight. Its leaves are the points, of radius 0. */
  balls!: Points;
  /** For each ball, the first that is not below it. */
  after!: Ints;
  private count: i32 = 0;

  /** The mesh is closed and even, and is referred to. */
  constructor(
    public positions: Floats,
    public triangles: Ints,
    nodes: i32,
    border: f64,
  ) {
    this.grid = new DistanceGrid(positions, triangles, nodes, border);
  }

  /** Completes the template with about `wanted` points. */
  spreadPoints(wanted: i32): void {
    // Only the count tells how much room is to outlast the scratch. A ball holds two things or more.
    const counting = mark();
    const count = this.choosePoints(wanted).length / 3;
    release(counting);
    this.balls = Points.blank(2 * count);
    this.after = Ints.blank(2 * count);

    const scope = mark();
    const points = this.choosePoints(wanted);
    this.grid.enclose(points);
    const corners = Ints.blank(3 * count);
    for (let i = 0; i < 3 * count; i++) corners[i] = i / 3;
    this.addBalls(new BoxTree(points, corners), 0, 0);
    this.after.shorten(this.count);
    release(scope);
  }

  /** The vertices, then a lattice on each face, without those that are too near an earlier one. */
  private choosePoints(wanted: i32): Floats {
    const positions = this.positions;
    const triangles = this.triangles;
    const faces = triangles.length / 3;
    const t = new Triangle(positions, triangles);
    let area: f64 = 0;
    for (let face = 0; face < faces; face++) {
      t.load(face);
      area += t.twiceArea / 2;
      for (let k = 0; k < 3; k++) {
        const edge = vertexDistance(positions, triangles[3 * face + k], triangles[3 * face + ((k + 1) % 3)]);
        this.longestEdge = max(this.longestEdge, edge);
      }
    }
    // An even mesh has two faces for each vertex.
    const spacing = sqrt((2 * area) / (sqrt(3.0) * wanted));
    const chosen = new SpacedPoints(LEAST_SPACING * spacing, MOST_POINTS * wanted);
    const point = new Point();
    for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
      point.read(positions, vertex);
      this.radius = max(this.radius, sqrt(point.dot(point)));
      chosen.offer(point);
    }
    const steps = <i32>nearest(sqrt((2.0 * wanted) / faces));
    for (let face = 0; face < faces && steps > 1; face++) {
      t.load(face);
      for (let i = 0; i < steps; i++) {
        for (let j = 0; j < steps && i + j <= steps; j++) {
          const s = <f64>i / steps, r = <f64>j / steps; // prettier-ignore
          point.set(t.ax + s * t.ux + r * t.vx, t.ay + s * t.uy + r * t.vy, t.az + s * t.uz + r * t.vz);
          chosen.offer(point);
        }
      }
    }
    chosen.triples.shorten(3 * chosen.count);
    return chosen.triples;
  }

  /** Every other level of the box tree gets balls: halving a patch hardly shrinks its ball. */
  private addBalls(tree: BoxTree, node: i32, depth: i32): void {
    const first = tree.first[node];
    const size = tree.size[node];
    const hasBall = size == 0 ? depth % 2 == 0 : size > 2;
    const own = this.count;
    if (hasBall) this.count++;
    for (let child = first; size == 0 && child < first + 2; child++) this.addBalls(tree, child, depth + 1);
    for (let place = first; place < first + size; place++) {
      this.balls.at(this.count).read(tree.positions, tree.faces[place]);
      this.balls.at(this.count).weight = 0;
      this.after[this.count] = this.count + 1;
      this.count++;
    }
    if (hasBall) this.enclose(own);
  }

  /** Makes a ball hold all points after it. */
  private enclose(own: i32): void {
    const ball = this.balls.at(own);
    const end = this.count;
    this.after[own] = end;
    ball.set(0, 0, 0);
    for (let i = own + 1; i < end; i++) ball.add(this.balls.at(i), 1.0 / (end - own - 1));
    let squared: f64 = 0;
    for (let i = own + 1; i < end; i++) squared = max(squared, ball.squaredDistance(this.balls.at(i)));
    ball.weight = sqrt(squared);
  }
}

@unmanaged
class SpacedPoints {
  triples: Floats;
  count: i32 = 0;
  private other: Point = new Point();

  constructor(
    private spacing: f64,
    most: i32,
  ) {
    this.triples = Floats.blank(3 * most);
  }

  offer(point: Point): void {
    for (let i = this.count - 1; i >= 0; i--) {
      this.other.read(this.triples, i);
      if (this.other.squaredDistance(point) < this.spacing * this.spacing) return;
    }
    if (3 * this.count < this.triples.length) point.write(this.triples, this.count++);
  }
}
