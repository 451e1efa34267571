// What a body was in its file, where taking it out has changed it. A report compares with that.
import type { Mesh, MeshInput } from '../core/geometry.js';
import type { AsRead } from '../core/source.js';
import { MeshProbe } from '../kernel/geometry.js';
import type { Kernel } from '../kernel/kernel.js';
import { centreOf, cornersOf, extendMesh, extractPieces, sumOf } from '../mesh/pieces.js';
import { measureQuality, measureShapes } from '../mesh/quality.js';
import { boxAround, diagonalOf } from '../mesh/vectors.js';
import type { Bodies } from './bodies.js';
import { type Body, SPECK_SIZE } from './body.js';

/** The repairs after which a body has the faces that it had, in the same places. */
const HARMLESS =
  /^(welded-vertices|unused-vertices|reversed-faces|touching-bodies|shared-walls|non-manifold-.*|smaller-bodies)$/;
/** Those after which some of the file's outer surface is no longer where it was. */
const MOVING = /^(spikes|welded-seams|tangled-faces|fragments)$/;
/** Of the diagonal: a face that is nearer to the tidied surface differs from it by rounding. */
const SAME_PLACE = 1e-9;

/** For each body, the corners of the file's faces that are nearest to it and not on it. */
function straysOf(kernel: Kernel, raw: Mesh, { mesh, bodies, dropped, enclosed, pores }: Bodies): Map<Body, number[]> {
  const all = [...bodies, ...dropped.map(({ body }) => body), ...enclosed.keys(), ...[...pores.values()].flat()];
  const pieces = all.flatMap((body) => body.pieces.map((piece) => ({ piece, body })));
  pieces.sort((a, b) => a.piece.firstFace - b.piece.firstFace);
  const owners = pieces.flatMap(({ piece, body }) => new Array<Body>(piece.faces).fill(body));
  const centres = new Float64Array(raw.triangles.length);
  for (let face = 0; 3 * face < centres.length; face++) centres.set(centreOf(raw, face), 3 * face);
  const kept = extractPieces(
    mesh,
    pieces.map(({ piece }) => piece),
  );
  const { faces, distances } = MeshProbe.with(kernel, kept, (probe) => probe.closestPoints(centres));
  const least = SAME_PLACE * diagonalOf(boxAround(all));
  const strays = new Map(bodies.map((body) => [body, [] as number[]]));
  distances.forEach((distance, face) => {
    if (distance > least) strays.get(owners[faces[face]])?.push(...cornersOf(raw, face).flat());
  });
  return strays;
}

/** A function that tells what each of the `found` bodies of `input` was, unless it is as it was. */
export function readerOf(kernel: Kernel, input: MeshInput, found: Bodies): (body: Body) => AsRead | undefined {
  const { mesh, bodies, dropped, enclosed, pores, repairs } = found;
  if (repairs.every(({ kind }) => HARMLESS.test(kind))) return () => undefined;
  const raw = input as Mesh;
  const strays = repairs.some(({ kind }) => MOVING.test(kind)) ? straysOf(kernel, raw, found) : undefined;
  const isPart = repairs.some(({ kind }) => kind === 'shared-walls') || pores.get(bodies[0])?.length;
  const isWholeFile = !isPart && bodies.length === 1 && dropped.every(({ size }) => size < SPECK_SIZE);
  const welded = repairs.find(({ kind }) => kind === 'welded-vertices')?.count ?? 0;
  const volumeOf = (parts: Body[]) => sumOf(parts, ({ volume = 0 }) => volume);
  const cavitiesOf = new Map(bodies.map((body) => [body, [] as Body[]]));
  for (const [inner, { kind, host }] of enclosed) if (kind === 'cavity') cavitiesOf.get(host)?.push(inner);

  return (body) => {
    const cavities = cavitiesOf.get(body) ?? [];
    const specks = isWholeFile ? dropped.map((speck) => speck.body) : [];
    const pieces = [body, ...cavities].flatMap((part) => part.pieces).sort((a, b) => a.firstFace - b.firstFace);
    const shapes = measureShapes(kernel, isWholeFile ? raw : extractPieces(mesh, pieces));
    const quality = {
      ...shapes,
      vertices: shapes.vertices - (isWholeFile ? welded : 0),
      volume: body.volume === undefined ? 0 : body.volume - volumeOf(cavities) + volumeOf(specks),
      rimLength: body.volume === undefined ? measureQuality(kernel, extractPieces(mesh, body.pieces)).rimLength : 0,
    };
    const corners = strays?.get(body) ?? [];
    if (corners.length === 0) return { quality };
    const own = extractPieces(mesh, body.pieces);
    const triangles = Array.from({ length: corners.length / 3 }, (_, corner) => own.positions.length / 3 + corner);
    return { quality, surface: extendMesh(own, corners, triangles) };
  };
}
