import { RemeshError } from '../core/errors.js';
import type { Mesh, MeshInput } from '../core/geometry.js';
import { DEFAULTS, type SplitOptions } from '../core/options.js';
import { LARGE_SHARE, weighed } from '../core/repairs.js';
import type { Repair } from '../core/report.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Piece, TidyMesh } from '../kernel/repair.js';
import { draftOf } from '../mesh/input.js';
import { largestOf, sumOf } from '../mesh/pieces.js';
import { diagonalOf } from '../mesh/vectors.js';
import { counted, percent } from '../mesh/wording.js';
import { bodyOf, enclosesVolume, relativeSize, SPECK_SIZE, type Body } from './body.js';
import { describeCells } from './cell-log.js';
import { findEnclosed, type Enclosed } from './enclosed.js';
import { describeTidying, noted } from './log.js';

/** The sixth power of a length must not underflow, for the circumradius. */
const SMALLEST_DIAGONAL = 1e-40;

export interface Bodies {
  /** The tidied input, to which the bodies' pieces refer. */
  mesh: Mesh;
  /** At least one, in the order of the input. */
  bodies: Body[];
  /** Those that the choice of bodies left out, with their size over the largest one's. */
  dropped: { body: Body; size: number }[];
  enclosed: Enclosed;
  /** For a body whose cavities are kept, those. They are not among `enclosed`. */
  pores: Map<Body, Body[]>;
  repairs: Repair[];
}

/**
 * Welds, orients and stitches a mesh, and divides it into its outer bodies. With `open` it is a height map, and each
 * of its pieces is a body.
 * @throws RemeshError `invalid-input` for bad indices or coordinates, `unsupported-input` if no surface is left.
 */
export async function findBodies(
  kernel: Kernel,
  input: MeshInput,
  {
    bodies: choice = DEFAULTS.bodies,
    cavities,
    open,
  }: Pick<SplitOptions, 'bodies' | 'cavities'> & { open?: boolean } = {},
): Promise<Bodies> {
  const drafted = kernel.scoped(() => draftOf(kernel, input).tidy(true));
  const { tidy, candidates, repairs } = await assemble(kernel, drafted, open, choice === 'all');
  const enclosed: Enclosed = open ? new Map() : findEnclosed(kernel, tidy.mesh, candidates);
  const outer = candidates.filter((body) => !enclosed.has(body));
  const largest = outer.reduce((best, body) => (relativeSize(body, best) > 1 ? body : best));
  const isKept = (body: Body) =>
    body === largest || choice === 'all' || (choice === 'auto' && relativeSize(body, largest) >= SPECK_SIZE);
  const bodies = outer.filter(isKept);
  const dropped = outer.filter((body) => !isKept(body)).map((body) => ({ body, size: relativeSize(body, largest) }));
  const pores = new Map(cavities === 'keep' ? bodies.map((body) => [body, [] as Body[]]) : []);
  for (const [inner, { kind, host }] of enclosed) {
    if (kind === 'cavity' && inner.isSolid && pores.get(host)?.push(inner)) enclosed.delete(inner);
  }

  const note = (kind: string, those: Body[], one: string, many?: string) => {
    const size = sumOf(those, (body) => relativeSize(body, largest));
    const share = percent(size);
    const isEstimate = [largest, ...those].some((body) => body.volume === undefined);
    const about = isEstimate && /^\d/.test(share) ? 'about ' : '';
    const message = `Dropped ${counted(those.length, one, many)} with ${about}${share} of the largest body's volume.`;
    const isLoss = kind === 'cavities' || (kind === 'specks' && choice === 'auto');
    const ofAll = size / sumOf(outer, (body) => relativeSize(body, largest));
    repairs.push(...(isLoss ? weighed(kind, those.length, ofAll, message) : noted(kind, those.length, message)));
  };
  const enclosedAs = (what: string) => candidates.filter((body) => enclosed.get(body)?.kind === what);
  const droppedIf = (test: (size: number) => boolean) =>
    dropped.filter(({ size }) => test(size)).map(({ body }) => body);
  repairs.push(...describeReversal(tidy, bodies));
  note('duplicate-shells', enclosedAs('copy'), 'duplicate shell');
  note('cavities', enclosedAs('cavity'), 'internal cavity', 'internal cavities');
  note(
    'specks',
    droppedIf((size) => size < SPECK_SIZE),
    'speck',
  );
  note(
    'smaller-bodies',
    droppedIf((size) => size >= SPECK_SIZE),
    'smaller body',
    'smaller bodies',
  );
  return { mesh: tidy.mesh, bodies, dropped, enclosed, pores, repairs };
}

/** Makes bodies of the pieces. Only a mesh with a boundary loads the code for stitching and grouping. */
async function assemble(kernel: Kernel, tidy: TidyMesh, isMap = false, keepsFins = false) {
  let seams: Repair[] = [];
  let groups = isMap ? tidy.pieces.map((piece) => bodyOf([piece], false)) : undefined;
  if (tidy.boundaryEdges > 0 && !isMap) {
    const [{ closeSeams }, { groupPieces }] = await Promise.all([import('./seams.js'), import('./grouping.js')]);
    ({ tidy, repairs: seams } = closeSeams(kernel, tidy));
    if (tidy.boundaryEdges > 0) groups = groupPieces(kernel, tidy);
  }
  groups ??= tidy.pieces.map((piece) => bodyOf([piece], true));
  const candidates = groups.filter((body) =>
    body.volume === undefined ? body.area > 0 : enclosesVolume(body.pieces[0]),
  );
  if (candidates.length === 0 || diagonalOf(largestOf(candidates, diagonalOf)) < SMALLEST_DIAGONAL) {
    const reason = tidy.pieces.some((piece) => piece.area > 0 && piece.boundaryEdges === 0 && !enclosesVolume(piece))
      ? 'The mesh is closed but encloses no volume.'
      : 'The mesh has no area: its faces are degenerate.';
    throw new RemeshError(
      'unsupported-input',
      reason,
      'Check that it was exported with all three coordinates and enough digits.',
    );
  }

  const kept = new Set(candidates.flatMap((body) => body.pieces));
  const area = sumOf(tidy.pieces, (piece) => piece.area);
  const isSheet = (piece: Piece) => piece.boundaryEdges > 0 && piece.area >= LARGE_SHARE * area;
  const loose = tidy.pieces.filter((piece) => !kept.has(piece));
  if (keepsFins) candidates.push(...loose.filter(isSheet).map((piece) => bodyOf([piece], false)));
  const fragments = loose.filter((piece) => !keepsFins || !isSheet(piece));
  const share = sumOf(fragments, (piece) => piece.area) / area;
  const remedy = fragments.some(isSheet) ? undefined : 'None of them is a surface that can be meshed.';
  const message = `Dropped ${counted(fragments.length, 'fin or loose sheet', 'fins or loose sheets')} with ${percent(share)} of the area.`;
  return {
    tidy,
    candidates,
    repairs: [
      ...describeTidying(tidy.counts),
      ...seams,
      ...describeCells(tidy.counts),
      ...weighed('fragments', fragments.length, share, message, remedy),
    ],
  };
}

function describeReversal(tidy: TidyMesh, bodies: Body[]): Repair[] {
  const pieces = bodies.flatMap((body) => body.pieces);
  const faces = sumOf(pieces, (piece) => piece.faces);
  // Turning a cavity that is then dropped is no repair.
  const ofDropped = sumOf(tidy.pieces, (piece) => piece.reversedFaces) - sumOf(pieces, (piece) => piece.reversedFaces);
  const reversed = Math.min(faces, tidy.reversedFaces - ofDropped);
  const message =
    reversed === faces
      ? `Reversed all ${counted(faces, 'face')}: the mesh was inside out.`
      : `Reversed ${counted(reversed, 'face')} (${percent(reversed / faces)}) to make the winding consistent.`;
  return noted('reversed-faces', reversed, message);
}
