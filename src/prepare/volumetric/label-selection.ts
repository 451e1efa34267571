// Which pieces of a volume become particles, and under which names.
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import type { SkippedParticle } from '../../core/source.js';
import { pass } from '../../core/terms.js';
import { largestOf, sumOf } from '../../mesh/pieces.js';
import { counted, percent } from '../../mesh/wording.js';
import { type BodyChoice, SPECK_SIZE } from '../body.js';
import { shortened } from '../log.js';
import { LEAST_VOXELS, tooFewVoxels } from './volume-rules.js';
import type { VoxelPiece } from './voxel-pieces.js';

export interface Chosen {
  name: string;
  piece: VoxelPiece;
  repairs: Repair[];
}

interface Selection {
  chosen: Chosen[];
  skipped: SkippedParticle[];
}

/** Divides pieces into those that become particles and the rest, with the reason for leaving each out. */
function sift(pieces: VoxelPiece[], bodies: BodyChoice) {
  const largest = largestOf(pieces, ({ count }) => count);
  const isKept = (piece: VoxelPiece) =>
    piece.count >= LEAST_VOXELS &&
    (piece === largest || bodies === 'all' || (bodies === 'auto' && piece.count >= SPECK_SIZE * largest.count));
  const reasonFor = ({ count }: VoxelPiece) =>
    count < LEAST_VOXELS
      ? tooFewVoxels(count)
      : `It has ${counted(count, 'voxel')}, ${percent(count / largest.count)} of the largest piece. ${pass('bodies', 'all')} to keep it.`;
  return { largest, kept: pieces.filter(isKept), left: pieces.filter((piece) => !isKept(piece)), reasonFor };
}

const voxelsIn = (pieces: VoxelPiece[]) => sumOf(pieces, ({ count }) => count);

export function selectBodies(pieces: VoxelPiece[], bodies: BodyChoice): Selection {
  const { kept, left, reasonFor } = sift(pieces, bodies);
  left.sort((a, b) => b.count - a.count);
  const specks = left.map((piece, index) => ({
    name: `speck-${index + 1}`,
    reason: reasonFor(piece),
    size: piece.count,
  }));
  const skipped = shortened(specks, 'voxel');
  const nameOf = (index: number) => (kept.length > 1 ? `body-${index + 1}` : '');
  return { chosen: kept.map((piece, index) => ({ name: nameOf(index), piece, repairs: [] })), skipped };
}

export function selectLabels(
  piecesOf: Map<number, VoxelPiece[]>,
  nameOf: (label: number) => string,
  bodies: BodyChoice,
): Selection {
  const selection: Selection = { chosen: [], skipped: [] };
  for (const [label, own] of piecesOf) {
    const name = nameOf(label);
    const { largest, kept, left, reasonFor } = sift(own, bodies);
    if (kept.length === 0) {
      const scattered = own.length > 1 ? `It is in ${own.length} pieces, of which this is the largest. ` : '';
      selection.skipped.push({ name, reason: scattered + reasonFor(largest), cells: voxelsIn(own) });
    }
    const share = voxelsIn(left) / voxelsIn(own);
    const message = `Dropped ${counted(left.length, 'loose piece')} of the label, with ${counted(voxelsIn(left), 'voxel')} (${percent(share)}).`;
    const remedy = left.some(({ count }) => count >= LEAST_VOXELS) ? undefined : 'They are too small to mesh.';
    kept.sort((a, b) => b.count - a.count);
    kept.forEach((piece, index) =>
      selection.chosen.push({
        name: kept.length > 1 ? `${name}-${index + 1}` : name,
        piece,
        repairs: index === 0 ? weighed('specks', left.length, share, message, remedy) : [],
      }),
    );
  }
  return selection;
}
