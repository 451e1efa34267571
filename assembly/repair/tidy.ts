import { mark, release } from '../memory/arena';
import { Bytes, Floats, Ints } from '../memory/arrays';
import { faceOf, Patches } from '../geometry/sides';
import { partCells } from './cells/part';
import { Count } from './counts';
import { Draft } from './draft';
import { countUsedVertices } from './input';
import {
  countNonManifoldEdges,
  isNonManifold,
  markDuplicateFaces,
  pairSides,
  unlinkConsecutiveBodies,
} from './non-manifold';
import { arrangePieces } from './pieces';
import { pullBackSpikes } from './spikes';
import { isOneSided, markTwistedFaces } from './twists';
import { weldEqualVertices } from './weld';

/**
 * Turns any mesh with valid corners into oriented manifold pieces. It overwrites `triangles`. Only if `isRaw` are spikes
 * pulled back and a soup welded. Where a file shares its vertices, it knows best which bodies touch.
 * Returns the addresses of the new positions, the new triangles and the table of `arrangePieces`.
 */
export function tidyMesh(positions: Floats, triangles: Ints, isRaw: bool, counts: Ints): Ints {
  const draft = new Draft(positions, triangles);
  const used = countUsedVertices(triangles, draft.vertexCount);
  counts[Count.UnusedVertices] = draft.vertexCount - used;
  if (isRaw && used > draft.faceCount) counts[Count.WeldedVertices] = used - weldEqualVertices(positions, triangles);
  counts[Count.CollapsedFaces] = draft.dropCollapsedFaces();

  let ring = makeEdgesManifold(draft, isRaw, counts);
  let patches = new Patches(draft.triangles, ring);
  if (isOneSided(draft.triangles, ring, patches)) {
    counts[Count.TangledFaces] += draft.dropFaces(markTwistedFaces(draft, ring));
    ring = draft.link();
    patches = new Patches(draft.triangles, ring);
  }
  counts[Count.SplitVertices] += draft.splitFans(ring);
  const scratch = mark();
  if (isRaw) counts[Count.Spikes] = pullBackSpikes(draft, patches);
  release(scratch);
  const table = arrangePieces(draft, ring, patches);

  const addresses = Ints.blank(3);
  addresses[0] = changetype<i32>(draft.positions);
  addresses[1] = changetype<i32>(draft.triangles);
  addresses[2] = changetype<i32>(table);
  return addresses;
}

/** Leaves at most two faces on each edge, and returns the links of the result. */
function makeEdgesManifold(draft: Draft, isRaw: bool, counts: Ints): Ints {
  let ring = draft.link();
  let tangles = countNonManifoldEdges(ring);
  if (tangles > 0 && unlinkConsecutiveBodies(draft, ring) > 1) {
    counts[Count.TouchingBodies] = draft.splitFans(ring);
    tangles = countNonManifoldEdges(ring);
  }
  if (tangles > 0 && partCells(draft, ring, isRaw, counts)) ring = draft.link();
  counts[Count.DuplicateFaces] = draft.dropFaces(markDuplicateFaces(draft, ring));
  if (counts[Count.DuplicateFaces] > 0) ring = draft.link();
  if (tangles > 0) tangles = countNonManifoldEdges(ring);
  if (tangles == 0) return ring;

  counts[Count.NonManifoldEdges] = tangles;
  counts[Count.SplitVertices] = draft.splitFans(pairSides(draft.triangles, ring));
  ring = draft.link();
  // Sheets that are parted along an edge but still meet at both its ends have that edge in common again.
  const tangled = Bytes.zeros(draft.faceCount);
  for (let side = 0; side < ring.length; side++) if (isNonManifold(ring, side)) tangled[faceOf(side)] = 1;
  counts[Count.TangledFaces] = draft.dropFaces(tangled);
  return counts[Count.TangledFaces] > 0 ? draft.link() : ring;
}
