import { Point } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { Ranking } from '../memory/ranking';
import { nextSide, NONE, previousSide, setFace } from './sides';

/** The vertex that is furthest from the mean of all. */
function outermostOf(positions: Floats): i32 {
  const count = positions.length / 3;
  const mean = new Point();
  const point = new Point();
  for (let vertex = 0; vertex < count; vertex++) {
    point.read(positions, vertex);
    mean.add(point, 1.0 / count);
  }
  let outermost = 0;
  for (let vertex = 0, furthest: f64 = 0; vertex < count; vertex++) {
    point.read(positions, vertex);
    if (point.squaredDistance(mean) <= furthest) continue;
    furthest = point.squaredDistance(mean);
    outermost = vertex;
  }
  return outermost;
}

/** Sorts the vertices by their distance from the outermost, and returns each one's new number. */
function sortVertices(positions: Floats): Ints {
  const count = positions.length / 3;
  const given = Floats.blank(positions.length);
  given.copyFrom(positions, positions.length);
  const origin = new Point();
  const point = new Point();
  origin.read(given, outermostOf(given));
  const ranking = Ranking.withRoom(count);
  for (let vertex = 0; vertex < count; vertex++) {
    point.read(given, vertex);
    ranking.add(vertex, -point.squaredDistance(origin));
  }
  const ranks = Ints.blank(count);
  for (let rank = 0; rank < count; rank++) {
    const vertex = ranking.take();
    ranks[vertex] = rank;
    point.read(given, vertex);
    point.write(positions, rank);
  }
  return ranks;
}

/** Renumbers a mesh in place: vertices by their distance from the outermost, and faces by their lowest two vertices. */
export function orderCanonically(positions: Floats, triangles: Ints): void {
  const ranks = sortVertices(positions);
  const renamed = Ints.blank(triangles.length);
  for (let corner = 0; corner < triangles.length; corner++) renamed[corner] = ranks[triangles[corner]];
  // The lowest corners are chained by the vertex that follows them, and then dealt out by their own.
  const starts = Ints.zeros(ranks.length + 1);
  const firstTo = Ints.filled(ranks.length, NONE);
  const behind = Ints.blank(triangles.length);
  for (let first = 0; first < triangles.length; first += 3) {
    let lowest = renamed[first + 1] < renamed[first] ? first + 1 : first;
    if (renamed[first + 2] < renamed[lowest]) lowest = first + 2;
    starts[renamed[lowest] + 1] += 1;
    behind[lowest] = firstTo[renamed[nextSide(lowest)]];
    firstTo[renamed[nextSide(lowest)]] = lowest;
  }
  for (let vertex = 0; vertex < ranks.length; vertex++) starts[vertex + 1] += starts[vertex];
  for (let vertex = 0; vertex < ranks.length; vertex++) {
    for (let corner = firstTo[vertex]; corner != NONE; corner = behind[corner]) {
      setFace(triangles, starts[renamed[corner]], renamed[corner], vertex, renamed[previousSide(corner)]);
      starts[renamed[corner]] += 1;
    }
  }
}
