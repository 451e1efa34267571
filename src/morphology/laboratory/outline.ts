import { polygonMoments, type Matrix3 } from '../../kernel/descriptors.js';
import type { Kernel } from '../../kernel/kernel.js';
import { BodyProbe, enclosingBall, HullProbe, type BoxedMesh } from '../../kernel/laboratory.js';
import { boundsOf, norm, plus } from '../../mesh/vectors.js';
import { massPropertiesOf } from '../describe.js';
import { alongAxes, ballFrom, fromAxes, inOwnFrame } from './frame.js';
import { roundnessOf } from './roundness.js';
import type { Measures } from './types.js';

/** Over the outline's size: well above the hull's rounding, and under the side of the roundness's patches. */
const WALL_HEIGHT = 1e-5;
/** The perimeter is at most this many times the roundness's scale. */
const MOST_STRETCHES = 25_000;

/** The wall round a polygon, which lets the kernels for solids measure it. */
function wallRound(positions: Float64Array, isClockwise: boolean): BoxedMesh {
  const count = positions.length / 3;
  const wall = new Float64Array(6 * count).map((_, at) =>
    at % 3 < 2 ? positions[at % (3 * count)] : (at < 3 * count ? -WALL_HEIGHT : WALL_HEIGHT) / 2,
  );
  const triangles = new Uint32Array(6 * count);
  for (let point = 0; point < count; point++) {
    const next = (point + 1) % count;
    triangles.set([point, next, count + next, point, count + next, count + point], 6 * point);
  }
  return { positions: wall, triangles: isClockwise ? triangles.reverse() : triangles, ...boundsOf(wall) };
}

/** Measures a simple polygon, given as x, y for each point. @throws RemeshError `unsupported-input` for a line. */
export function measureOutline(kernel: Kernel, points: Float64Array): Measures {
  const inSpace = new Float64Array(1.5 * points.length).map((_, at) =>
    at % 3 < 2 ? points[at - Math.floor(at / 3)] : 0,
  );
  const { positions, frame } = inOwnFrame(inSpace);
  const { scale } = frame;
  const moments = polygonMoments(
    kernel,
    positions.filter((_, at) => at % 3 < 2),
  );
  const massProperties = massPropertiesOf('outline', moments, frame);
  const [[x, y]] = massProperties.principalAxes;
  const axes: Matrix3 = [[x, y, 0], [-y, x, 0], [0, 0, 1]]; // prettier-ignore
  const wall = wallRound(alongAxes(positions, moments.centre, axes), moments.mass < 0);
  const enclosing = enclosingBall(kernel, positions);

  return HullProbe.with(kernel, wall.positions, (hull) => {
    const { centre, diameter } = new BodyProbe(kernel, wall, true).inscribedBall();
    const leastScale = moments.extent / MOST_STRETCHES;
    return {
      massProperties,
      laboratory: {
        kind: 'outline',
        length: scale * norm(hull.longestChord(true)),
        minFeret: scale * hull.leastWidth(true),
        convexity: Math.min(1, (WALL_HEIGHT * Math.abs(moments.mass)) / hull.volume()),
        inscribed: ballFrom(frame, plus(moments.centre, fromAxes(axes, centre)), diameter),
        enclosing: ballFrom(frame, enclosing.centre, enclosing.diameter),
        ...roundnessOf(kernel, { mesh: wall, isPlanar: true, diameter, leastScale }, scale),
        longAxis: [x, y, 0],
      },
    };
  });
}
