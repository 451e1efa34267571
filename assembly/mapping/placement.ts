import { lesser } from '../geometry/order';
import { HalfedgeMesh } from '../halfedge/halfedge-mesh';
import { Point, Points } from '../halfedge/points';

/** Whether every face around `vertex` runs anticlockwise on the sphere. */
function isFanUpright(mesh: HalfedgeMesh, directions: Points, vertex: i32): bool {
  const centre = directions.at(vertex);
  const first = mesh.outgoing[vertex];
  let edge = first;
  do {
    if (!(centre.orientation(directions.at(mesh.to(edge)), directions.at(mesh.apex(edge))) > 0)) return false;
    edge = mesh.turn(edge);
  } while (edge != first);
  return true;
}

/** The mean of the neighbours (on the rim, of the two beside it), weighted by nearness on the surface. */
function placeAmongNeighbours(
  mesh: HalfedgeMesh,
  positions: Points,
  directions: Points,
  vertex: i32,
  onRim: bool,
): void {
  const here = positions.at(vertex);
  const first = mesh.outgoing[vertex];
  // Keeps a neighbour that coincides with the vertex from taking all the weight.
  const padding = 0.1 * positions.at(mesh.to(first)).squaredDistance(positions.at(mesh.to(mesh.turn(first))));
  let x: f64 = 0;
  let y: f64 = 0;
  let z: f64 = 0;
  let edge = first;
  do {
    if (!onRim || mesh.isRimEdge(edge)) {
      const neighbour = mesh.to(edge);
      const weight = 1 / (here.squaredDistance(positions.at(neighbour)) + padding);
      const direction = directions.at(neighbour);
      x += weight * direction.x;
      y += weight * direction.y;
      z += weight * direction.z;
    }
    edge = mesh.turn(edge);
  } while (edge != first);
  directions.at(vertex).setUnit(x, y, z);
}

/** Adds the unit vector along a × b to `sum`. */
function addPole(sum: Point, a: Point, b: Point): void {
  const x = a.y * b.z - a.z * b.y;
  const y = a.z * b.x - a.x * b.z;
  const z = a.x * b.y - a.y * b.x;
  const shrink = 1 / sqrt(x * x + y * y + z * z);
  sum.set(sum.x + x * shrink, sum.y + y * shrink, sum.z + z * shrink);
}

/**
 * At the vertex it was merged into, all faces but the two restored ones are upright. A short way from there, into the
 * wedge where those two open, all are.
 */
function placeBesideTarget(mesh: HalfedgeMesh, directions: Points, edge: i32, onRim: bool): void {
  const twin = mesh.twin(edge);
  const target = directions.at(mesh.to(edge));
  const heading = directions.at(mesh.from(edge));
  heading.set(0, 0, 0);
  if (!onRim || !mesh.isReal(edge)) addPole(heading, target, directions.at(mesh.apex(edge)));
  if (!onRim || !mesh.isReal(twin)) addPole(heading, directions.at(mesh.apex(twin)), target);
  heading.setUnit(heading.x, heading.y, heading.z);

  let room: f64 = 1;
  const last = mesh.next(twin);
  for (let spoke = mesh.turn(edge); spoke != last; spoke = mesh.turn(spoke)) {
    const a = directions.at(mesh.to(spoke));
    const b = directions.at(mesh.apex(spoke));
    const loss = -heading.orientation(a, b);
    if (loss > 0) room = lesser(room, target.orientation(a, b) / loss);
    room = lesser(room, sqrt(target.squaredDistance(a)));
  }
  const step = 0.5 * room;
  heading.setUnit(target.x + step * heading.x, target.y + step * heading.y, target.z + step * heading.z);
}

/** Gives the origin of `edge`, whose collapse was just undone, a direction at which no face is inverted. */
export function placeRestored(mesh: HalfedgeMesh, positions: Points, directions: Points, edge: i32, onRim: bool): void {
  const vertex = mesh.from(edge);
  placeAmongNeighbours(mesh, positions, directions, vertex, onRim);
  if (!isFanUpright(mesh, directions, vertex)) placeBesideTarget(mesh, directions, edge, onRim);
}
