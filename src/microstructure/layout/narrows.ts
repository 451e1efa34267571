// In the plane, a segment is divided where another boundary is so near that the triangles between them would be flat.
import type { Mesh, Vector3 } from '../../core/geometry.js';
import { type Box, dot, minus, norm, pointAt } from '../../mesh/vectors.js';
import { heightOver, sidesIn } from '../box.js';
import { Buckets } from './wall-sizes.js';

/** A segment may be this many times as long as the way to its neighbour, which gives angles of 13°. */
const LONGEST = 4.3;
/** One that is longer is divided into parts of this many. */
const DIVIDED = 3;
const MOST_PARTS = 16;

type Segment = [Vector3, Vector3];

function distanceTo([from, to]: Segment, point: Vector3): number {
  const [along, offset] = [minus(to, from), minus(point, from)];
  const share = Math.min(1, Math.max(0, dot(offset, along) / dot(along, along)));
  return norm(offset.map((value, axis) => value - share * along[axis]) as Vector3);
}

/** The same lines, with more vertices where they run near each other or the box. */
export function dividedInNarrows(lines: Mesh[], box: Box): Mesh[] {
  const segments = lines.map(({ positions, triangles }) =>
    Array.from({ length: triangles.length / 3 }, (_, at): Segment => [
      pointAt(positions, triangles[3 * at]),
      pointAt(positions, triangles[3 * at + 1]),
    ]),
  );
  const lengthOf = ([from, to]: Segment) => norm(minus(to, from));
  const all = segments.flat();
  const near = new Buckets<Segment>((2 * all.reduce((sum, segment) => sum + lengthOf(segment), 0)) / all.length);
  const placeOf = (point: Vector3) => [point[0] - box.low[0], point[1] - box.low[1]] as const;
  const rooms = new Map<Segment, number>();
  for (const segment of all) {
    const heights = segment.flatMap((end) => sidesIn(2).map((side) => heightOver(box, side, end) || Infinity));
    rooms.set(segment, Math.min(...heights));
    near.add(segment, ...placeOf(segment[0]), (1 + 1 / LONGEST) * lengthOf(segment));
  }
  for (const segment of all) {
    for (const end of segment) {
      for (const other of near.at(...placeOf(end))) {
        const distance = other.some((own) => own[0] === end[0] && own[1] === end[1])
          ? Infinity
          : distanceTo(other, end);
        for (const one of [segment, other]) rooms.set(one, Math.min(rooms.get(one) as number, distance));
      }
    }
  }
  return lines.map((line, index) => {
    const positions = [...line.positions];
    const triangles = segments[index].flatMap((segment, at) => {
      const ratio = lengthOf(segment) / (rooms.get(segment) as number);
      const parts = ratio > LONGEST ? Math.min(MOST_PARTS, Math.ceil(ratio / DIVIDED)) : 1;
      const between = (k: number) => segment[0].map((from, axis) => from + ((segment[1][axis] - from) * k) / parts);
      const inner = Array.from({ length: parts - 1 }, (_, k) => positions.push(...between(k + 1)) / 3 - 1);
      const stops = [line.triangles[3 * at], ...inner, line.triangles[3 * at + 1]];
      return stops.slice(1).flatMap((to, k) => [stops[k], to, to]);
    });
    return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
  });
}
