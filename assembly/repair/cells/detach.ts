import { Ints } from '../../memory/arrays';
import { faceOf, nextSide, NONE } from '../../geometry/sides';
import { Draft } from '../draft';
import { isNonManifold } from '../non-manifold';
import { MOST_SPOKES, namesJunction, rises, Spokes } from './spokes';

/** Gives each cell vertices of its own, so that it is a closed manifold. Faces are outward for their `cellOf`. */
export function detachCells(draft: Draft, cellOf: Ints): void {
  const ring = draft.link();
  const twins = Ints.blank(ring.length);
  for (let side = 0; side < ring.length; side++) {
    const isPair = !isNonManifold(ring, side) && cellOf[faceOf(side)] == cellOf[faceOf(ring[side])];
    twins[side] = isPair ? ring[side] : side;
  }
  // Each wall is now there for both its cells.
  const spokes = new Spokes(draft, ring, 2 * MOST_SPOKES);
  const pinches = Ints.blank(draft.faceCount);
  let count = 0;
  for (let edge = 0; edge < ring.length; edge++) {
    if (namesJunction(ring, edge) && spokes.load(edge))
      count = pairInCells(draft, spokes, cellOf, twins, pinches, count);
  }
  for (let k = 0; k < count; k += 2) openPinch(twins, pinches[k], pinches[k + 1]);
  draft.splitFans(twins);
}

/**
 * Pairs each side with the next of its cell, across the inside of that cell. Where a cell has the edge more than once,
 * adds two of its sides to the first `count` of `pinches`. Returns the new count.
 */
function pairInCells(draft: Draft, spokes: Spokes, cellOf: Ints, twins: Ints, pinches: Ints, count: i32): i32 {
  for (let i = 0; i < spokes.count; i++) {
    const side = spokes.sides[i];
    if (rises(draft.triangles, side)) continue;
    let earlier = NONE;
    for (let j = spokes.next(i); j != i; j = spokes.next(j)) {
      const other = spokes.sides[j];
      if (cellOf[faceOf(other)] != cellOf[faceOf(side)]) continue;
      if (!rises(draft.triangles, other)) {
        if (j < i) earlier = other;
      } else if (twins[side] == side && twins[other] == other) {
        twins[side] = other;
        twins[other] = side;
      }
    }
    if (earlier == NONE || count + 2 > pinches.length) continue;
    pinches[count++] = earlier;
    pinches[count++] = side;
  }
  return count;
}

/** Two pairs that meet again round both ends of their edge would share it still. The other pairing parts both ends. */
function openPinch(twins: Ints, side: i32, other: i32): void {
  const twin = twins[side];
  const otherTwin = twins[other];
  if (twin == side || otherTwin == other || !shareFan(twins, side, other) || !shareFan(twins, twin, otherTwin)) return;
  twins[side] = otherTwin;
  twins[otherTwin] = side;
  twins[other] = twin;
  twins[twin] = other;
}

/** Whether turning round the start of `first` leads to `other`. */
function shareFan(twins: Ints, first: i32, other: i32): bool {
  for (let side = first; twins[side] != side;) {
    side = nextSide(twins[side]);
    if (side == other || side == first) return side == other;
  }
  return false;
}
