// Removes narrow handles exactly: each is cut out, and the openings are capped like any hole.
import type { Mesh } from '../core/geometry.js';
import { weighed } from '../core/repairs.js';
import type { Job } from '../kernel/job.js';
import { markNarrowHandles, tidyMesh } from '../kernel/repair.js';
import { boundaryLoops, type Loop } from '../mesh/boundary.js';
import { extractPieces, genusOfPiece, largestOf } from '../mesh/pieces.js';
import { pointAt } from '../mesh/vectors.js';
import { counted, percent } from '../mesh/wording.js';
import { Holes } from './holes.js';
import type { PreparedSurface } from './prepared.js';

/** A cut that takes more than this share of the area has severed part of the body. */
const MOST_LOSS = 0.2;
/** A round takes up to two dozen handles, but none that is next to another. */
const HANDLES_PER_ROUND = 8;
const LEAST_ROUNDS = 6;

/** Which handles go: those that a loop of under `longestLoop` goes round. A long, solid one goes only with `wires`. */
export interface Narrowness {
  longestLoop: number;
  wires: boolean;
  /** The share of the area that a round may cut out. */
  mostLoss?: number;
}

const placesOf = ({ positions }: Mesh, { vertices }: Loop): string[] =>
  vertices.map((vertex) => pointAt(positions, vertex).join());

/** The surface without its narrow handles, and with the rims that it had. `why` ends the report of a removal that was not asked for. */
export async function removeHandles(
  job: Job,
  surface: PreparedSurface,
  { longestLoop, wires, mostLoss = MOST_LOSS }: Narrowness,
  why = '',
): Promise<PreparedSurface> {
  const { kernel } = job;
  let { mesh, genus } = surface;
  const rims = new Set(boundaryLoops(kernel, mesh).flatMap((loop) => placesOf(mesh, loop)));
  const [whole] = tidyMesh(kernel, mesh).pieces;
  const rounds = LEAST_ROUNDS + genus / HANDLES_PER_ROUND;
  let [area, removedArea] = [whole.area, 0];
  for (let round = 0; round < rounds && genus > 0; round++) {
    await job.progress(round / rounds);
    const marks = markNarrowHandles(kernel, mesh, longestLoop, wires);
    if (!marks.includes(1)) break;
    const triangles = mesh.triangles.filter((_, corner) => !marks[Math.floor(corner / 3)]);
    const cut = tidyMesh(kernel, { positions: mesh.positions, triangles });
    const rest = cut.pieces.find((part) => part.area >= (1 - mostLoss) * area);
    if (!rest) break;
    const pierced = extractPieces(cut.mesh, [rest]);
    const loops = boundaryLoops(kernel, pierced);
    const openings = loops.filter((loop) => !rims.has(placesOf(pierced, loop)[0]));
    if (genusOfPiece(rest, loops.length) >= genus || loops.length - openings.length !== surface.rims) break;
    const filled = new Holes(pierced, loops).fill(openings);
    [mesh, genus] = [filled.mesh, genusOfPiece(rest, loops.length)];
    removedArea += area - rest.area;
    area = rest.area + filled.area;
  }
  if (genus === surface.genus) return surface;

  const tidy = tidyMesh(kernel, mesh);
  const gain = largestOf(tidy.pieces, (piece) => piece.area).volume - whole.volume;
  const removed = surface.genus - genus;
  const message = `Cut out and capped ${counted(removed, 'handle')}${why}, with ${percent(removedArea / whole.area)} of the area.`;
  const repairs = [
    ...surface.repairs,
    ...weighed('removed-handles', removed, why ? removedArea / whole.area : 0, message),
  ];
  return { ...surface, mesh: tidy.mesh, genus, volume: surface.rims > 0 ? 0 : surface.volume + gain, repairs };
}
