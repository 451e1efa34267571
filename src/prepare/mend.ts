// Deals with a body's holes, gaps and handles: by exact surgery where that is simple, else by wrapping.
import { RemeshError } from '../core/errors.js';
import type { Mesh } from '../core/geometry.js';
import { weighed } from '../core/repairs.js';
import type { Repair } from '../core/report.js';
import { option, pass, passing } from '../core/terms.js';
import type { Job } from '../kernel/job.js';
import { tidyMesh, type Piece } from '../kernel/repair.js';
import { boundaryLoops, type Loop } from '../mesh/boundary.js';
import { genusOfPiece, largestOf } from '../mesh/pieces.js';
import { diagonalOf, norm } from '../mesh/vectors.js';
import { counted, percent } from '../mesh/wording.js';
import { enclosesVolume, type Extracted } from './body.js';
import { Holes } from './holes.js';
import { noted } from './log.js';
import { wrapSolid, type HandleChoice, type PreparedSurface } from './prepared.js';
import { crossingShare, isTangled } from './rebuild.js';
import type { Mending } from './surface.js';

/** Over the diagonal, the longest loop round a handle that is cut out for a series. A solid has wrapping to fall back on. */
const HANDLE_LOOP = { closed: 1 / 8, open: 1 / 4, openIfAsked: 2 };
/** A solid that would lose more of its area by the cut is rebuilt. */
const MOST_SOLID_LOSS = 0.01;
/** A rim whose cap has under this share of the area may as well be the side of a solid that was not scanned. */
const DOUBTFUL_RIM = 0.25;
/** A hole in a height map with under this share of its area is a dropout. */
const DROPOUT = 0.002;

type Settings = Required<Pick<Mending, 'surface' | 'holes' | 'handles'>> & { isMap?: boolean };

/** A connected, oriented manifold and its figures. */
interface Manifold {
  mesh: Mesh;
  piece: Piece;
}

const refusal = (reason: string, remedy: string) => new RemeshError('unsupported-input', reason, remedy);

/**
 * `repairs` are those made so far.
 * @throws RemeshError `unsupported-input` for refused handles or openings, a patch in several pieces or a flat solid.
 */
export async function mendBody(
  { body, mesh }: Extracted,
  repairs: Repair[],
  settings: Settings,
  job: Job,
): Promise<PreparedSurface> {
  const { surface, handles } = settings;
  const mayClose = (settings.isMap ? surface === 'closed' : surface !== 'open') && settings.holes !== 'keep';
  if (body.pieces.length > 1) {
    if (mayClose && (surface === 'closed' || body.isSolid)) return wrapSolid({ mesh, repairs }, handles, job);
    throw refusal(
      `The surface is in ${counted(body.pieces.length, 'open piece')}, with gaps too wide to stitch.`,
      `If they bound one solid, ${passing('surface', 'closed')}; else join them, or save each on its own.`,
    );
  }

  const [whole] = body.pieces;
  const holes = new Holes(mesh, whole.boundaryEdges > 0 ? boundaryLoops(job.kernel, mesh) : []);
  if (mayClose && holes.areLace(whole.area)) return wrapSolid({ mesh, repairs }, handles, job);

  const { piece, rims, ...capped } = capHoles(job, { mesh, piece: whole }, holes, settings);
  if (rims === 0 && !enclosesVolume(piece)) {
    throw refusal(
      'The surface is flat: with its holes filled it encloses no volume.',
      `Mesh it as a patch, with ${option('surface', 'open')}.`,
    );
  }
  const [genus, volume] = [genusOfPiece(piece, rims), rims > 0 ? 0 : piece.volume];
  const manifold = { mesh: capped.mesh, rims, genus, volume, repairs: [...repairs, ...capped.repairs] };
  if (isTangled(crossingShare(job.kernel, manifold))) return wrapSolid(manifold, handles, job);
  if (genus === 0 || handles === 'auto' || handles === 'keep') return manifold;
  return withoutHandles(manifold, diagonalOf(piece), handles, job);
}

async function withoutHandles(
  manifold: PreparedSurface,
  diagonal: number,
  handles: HandleChoice,
  job: Job,
): Promise<PreparedSurface> {
  const { removeHandles } = await import('./handles.js');
  const open = manifold.rims > 0;
  const wires = open && handles === 'fill';
  const longestLoop = diagonal * HANDLE_LOOP[wires ? 'openIfAsked' : open ? 'open' : 'closed'];
  const cut = await removeHandles(job, manifold, { longestLoop, wires, mostLoss: open ? undefined : MOST_SOLID_LOSS });
  if (cut.genus === 0) return cut;
  if (!open) return wrapSolid(manifold, handles, job);
  throw refusal(
    `The patch has genus ${manifold.genus}: ${counted(cut.genus, 'handle')} too large to remove.`,
    wires
      ? 'Cut the handles out in a mesh editor.'
      : `${pass('fillHandles', true)} to cut out larger ones too, or ${option('surface', 'closed')}.`,
  );
}

/** Also turns a closed manifold outward. */
function measured(job: Job, manifold: Mesh): Manifold & { reversedFaces: number } {
  const { mesh, pieces, reversedFaces } = tidyMesh(job.kernel, manifold);
  return { mesh, piece: largestOf(pieces, (piece) => piece.area), reversedFaces };
}

/** Fills every opening but the rims. */
function capHoles(job: Job, { mesh, piece }: Manifold, holes: Holes, settings: Settings) {
  const kept = chooseRims(holes, piece.area, settings);
  const rims = kept.length;
  const isGuess = settings.surface === 'auto' && settings.holes !== 'keep';
  if (
    isGuess &&
    !settings.isMap &&
    rims > 0 &&
    kept.every((rim) => holes.isSmall(rim, piece.area, DOUBTFUL_RIM / rims))
  ) {
    job.warnings.push(
      `The surface is closed but for ${rims > 1 ? `${rims} large openings` : 'one large opening'}, and was taken as a patch. For a solid, ${passing('surface', 'closed')}.`,
    );
  }
  const loops = holes.loops.filter((loop) => !kept.includes(loop));
  if (loops.length === 0) return { mesh, piece, rims, repairs: [] };

  const filled = holes.fill(loops);
  const result = measured(job, filled.mesh);
  const reversed = result.reversedFaces > 0 ? piece.faces : 0;
  const repairs = [
    ...weighed(
      'filled-holes',
      loops.length,
      settings.surface === 'closed' || settings.holes === 'fill' ? 0 : filled.area / piece.area,
      `Filled ${counted(loops.length, 'hole')}, adding ${percent(filled.area / piece.area)} to the area.`,
    ),
    ...noted(
      'reversed-faces',
      reversed,
      `Reversed all ${counted(reversed, 'face')}: once closed, the mesh was inside out.`,
    ),
  ];
  return { mesh: result.mesh, piece: result.piece, rims, repairs };
}

function chooseRims(holes: Holes, area: number, { surface, holes: choice, isMap }: Settings): Loop[] {
  if (choice === 'keep') return holes.loops;
  if (surface === 'closed') return [];
  if (isMap) {
    // What a height map lacks was not measured, so no more than a dropout is made up.
    const outer = largestOf(holes.loops, (loop) => norm(loop.span));
    return holes.loops.filter((loop) => loop === outer || (choice === 'auto' && !holes.isSmall(loop, area, DROPOUT)));
  }
  const large = surface === 'open' ? holes.loops : holes.loops.filter((loop) => !holes.isSmall(loop, area));
  if (large.length <= 1) return large;
  if (surface === 'open' || choice === 'fill') return [largestOf(large, (loop) => loop.length)];
  if (choice === 'auto') return large;
  throw refusal(
    `The surface has ${large.length} large openings, and a series can have only one rim.`,
    `${pass('surface', 'closed')} to fill them all, or ${option('surface', 'open')} to keep the longest as the rim.`,
  );
}
