import type { Mesh, Vector3 } from '../../core/geometry.js';
import { meshMoments, type Matrix3 } from '../../kernel/descriptors.js';
import type { Kernel } from '../../kernel/kernel.js';
import { BodyProbe, enclosingBall, HullProbe, longestChordAcross, type BoxedMesh } from '../../kernel/laboratory.js';
import { boundsOf, norm } from '../../mesh/vectors.js';
import { cross, normalised, transformAll } from '../algebra.js';
import { massPropertiesOf } from '../describe.js';
import { alongAxes, ballFrom, fromAxes, inOwnFrame } from './frame.js';
import { roundnessOf } from './roundness.js';
import type { Measures } from './types.js';

/** The area holds at most this many squares of the roundness's scale; a disc of 1 to 12 reaches that. */
const MOST_SQUARES = 25_000;

function turnedTo(axes: Matrix3, { positions, triangles }: Mesh): BoxedMesh {
  const turned = transformAll(axes, positions);
  return { positions: turned, triangles, ...boundsOf(turned) };
}

const axesOf = (first: Vector3, second: Vector3): Matrix3 => [first, second, cross(first, second)];

/** Right-handed axes along the length, the width and the thickness, and the width. */
function caliperAxes(kernel: Kernel, mesh: Mesh, lengthwise: Vector3, principal: Matrix3) {
  const [across] = principal.map((axis) => cross(lengthwise, axis)).sort((a, b) => norm(b) - norm(a));
  const trial = axesOf(lengthwise, normalised(across));
  const chord = longestChordAcross(kernel, turnedTo(trial, mesh));
  return { axes: axesOf(lengthwise, normalised(fromAxes(trial, chord))), width: norm(chord) };
}

/**
 * Measures a closed mesh of any genus, all of whose vertices are in use.
 * @throws RemeshError `unsupported-input`, if it is flat.
 */
export function measureSolid(kernel: Kernel, given: Mesh): Measures {
  const { positions, frame } = inOwnFrame(given.positions);
  const { scale } = frame;
  const moments = meshMoments(kernel, { positions, triangles: given.triangles });
  const mesh = { positions, triangles: moments.mass < 0 ? given.triangles.toReversed() : given.triangles };
  const massProperties = massPropertiesOf('closed', moments, frame);
  const { principalAxes } = massProperties;

  const hull = HullProbe.with(kernel, positions, (probe) => ({
    volume: probe.volume(),
    sieveSize: probe.sieveSize(),
    chord: probe.longestChord(false),
    leastWidth: probe.leastWidth(false),
  }));
  const { axes, width } = caliperAxes(kernel, mesh, normalised(hull.chord), principalAxes);
  const enclosing = enclosingBall(kernel, positions);
  return kernel.scoped(() => {
    const body = new BodyProbe(kernel, turnedTo(axes, mesh), false);
    const inscribed = body.inscribedBall();
    const posed = { ...mesh, positions: alongAxes(positions, moments.centre, principalAxes) };
    const leastScale = Math.sqrt(moments.extent / MOST_SQUARES);
    // Each is a candidate for the one before, so only the searches' errors could put them out of order.
    const length = norm(hull.chord);
    const [orderedWidth, thickness] = [Math.min(length, width), Math.min(length, width, body.longestUpright())];
    return {
      massProperties,
      laboratory: {
        kind: 'closed',
        sieveSize: scale * hull.sieveSize,
        length: scale * length,
        width: scale * orderedWidth,
        thickness: scale * thickness,
        minFeret: scale * hull.leastWidth,
        convexity: Math.min(1, Math.abs(moments.mass) / hull.volume),
        inscribed: ballFrom(frame, fromAxes(axes, inscribed.centre), inscribed.diameter),
        enclosing: ballFrom(frame, enclosing.centre, enclosing.diameter),
        ...roundnessOf(kernel, { mesh: posed, isPlanar: false, diameter: inscribed.diameter, leastScale }, scale),
        longAxis: principalAxes[0],
      },
    };
  });
}
