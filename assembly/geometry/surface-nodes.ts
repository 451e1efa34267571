// Points on a mesh that are evenly apart: each is the candidate furthest from all before it.
import { Point, Points } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { SearchableMesh } from './searchable-mesh';
import { Spread } from './spread';

/** The candidates then lie a quarter as far apart as the nodes. */
const CANDIDATES_PER_NODE = 16;

/** Exactly `count` points, as x, y, z triples. The mesh has an area. */
export function spreadNodes(mesh: SearchableMesh, count: i32): Floats {
  const spread = new Spread(mesh, CANDIDATES_PER_NODE * count);
  const points = spread.points;
  // Candidates come in runs of near ones, and a run is passed over when a new node is too far to matter to it.
  const length = <i32>ceil(sqrt(<f64>spread.count));
  const runs = (spread.count + length - 1) / length;
  // A candidate's weight is its squared distance from the nearest node, and a run's is its radius.
  const centres = Points.zeros(runs);
  const furthest = Ints.blank(runs);
  for (let run = 0; run < runs; run++) {
    const end = min(spread.count, length * (run + 1));
    const centre = centres.at(run);
    for (let i = length * run; i < end; i++) centre.add(points.at(i), 1.0 / (end - length * run));
    for (let i = length * run; i < end; i++) {
      centre.weight = max(centre.weight, sqrt(centre.squaredDistance(points.at(i))));
      points.at(i).weight = Infinity;
    }
    furthest[run] = length * run;
  }
  const nodes = Ints.zeros(count);
  for (let next = 1; next < count; next++) {
    const node = points.at(nodes[next - 1]);
    let best = furthest[0];
    for (let run = 0; run < runs; run++) {
      const within = centres.at(run).weight + sqrt(points.at(furthest[run]).weight);
      if (node.squaredDistance(centres.at(run)) <= within * within)
        furthest[run] = lower(points, length * run, min(spread.count, length * (run + 1)), node);
      if (run == 0 || points.at(furthest[run]).weight > points.at(best).weight) best = furthest[run];
    }
    nodes[next] = best;
  }
  return points.gather(nodes);
}

/** Tells a run of candidates of a new node, and returns the one that is now furthest from any. */
function lower(points: Points, start: i32, end: i32, node: Point): i32 {
  let furthest = start;
  for (let i = start; i < end; i++) {
    const point = points.at(i);
    point.weight = min(point.weight, point.squaredDistance(node));
    if (point.weight > points.at(furthest).weight) furthest = i;
  }
  return furthest;
}
