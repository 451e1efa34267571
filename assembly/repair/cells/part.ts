// Grains that share walls: every region of space that the faces enclose becomes a closed body of its own.
import { mark, release } from '../../memory/arena';
import { Bytes, Floats, Ints } from '../../memory/arrays';
import { NONE, setFace } from '../../geometry/sides';
import { Count } from '../counts';
import { Draft } from '../draft';
import { Aggregates } from './aggregates';
import { addCaps, dropFalseCaps } from './caps';
import { detachCells } from './detach';
import { Shells } from './shells';
import { dropTwinWalls } from './twin-walls';
import { Walls } from './walls';

/**
 * Replaces the faces of each aggregate by closed, outward surfaces of its cells, in the order of their first faces.
 * All other faces stay as they are, and so does a cluster with just one cell. Returns whether there was an aggregate.
 */
export function partCells(draft: Draft, ring: Ints, isRaw: bool, counts: Ints): bool {
  const scope = mark();
  const walls = new Walls(draft, ring);
  if (isRaw) walls.weldRims();
  walls.dropDuplicates();
  dropTwinWalls(walls);
  addCaps(walls);
  let shells = new Shells(walls);
  if (dropFalseCaps(walls, shells)) shells = new Shells(walls);
  const aggregates = new Aggregates(walls, shells);
  if (aggregates.cells == 0) {
    release(scope);
    return false;
  }
  counts[Count.Cells] = aggregates.cells;
  counts[Count.Pores] = aggregates.pores;
  counts[Count.LeakyAggregates] = aggregates.leaky;
  new Parting(walls, shells, aggregates).rewrite(draft, counts);
  return true;
}

@unmanaged
class Parting {
  constructor(
    private walls: Walls,
    private shells: Shells,
    private aggregates: Aggregates,
  ) {}

  rewrite(draft: Draft, counts: Ints): void {
    const cells = this.surfaces(counts);
    const positions = Floats.blank(draft.positions.length + cells.positions.length);
    positions.copyFrom(draft.positions, draft.positions.length);
    for (let at = 0; at < cells.positions.length; at++) positions[draft.positions.length + at] = cells.positions[at];
    const triangles = Ints.blank(draft.triangles.length + cells.triangles.length);
    let length = 0;
    for (let face = 0, taken = 0; face < this.walls.draft.faceCount; face++) {
      const copies = i32(this.cellAt(2 * face) != NONE) + i32(this.cellAt(2 * face + 1) != NONE);
      for (let k = 0; k < 3 * copies; k++) triangles[length++] = draft.vertexCount + cells.triangles[taken++];
      if (face >= draft.faceCount || this.isWall(face)) continue;
      for (let k = 0; k < 3; k++) triangles[length++] = draft.triangles[3 * face + k];
    }
    triangles.shorten(length);
    draft.positions = positions;
    draft.triangles = triangles;
  }

  /** A face for each sheet of a cell, in the order of the sheets. */
  private surfaces(counts: Ints): Draft {
    const walls = this.walls;
    const sheets = 2 * walls.draft.faceCount;
    const cells = new Draft(walls.draft.positions, Ints.blank(3 * sheets));
    const cellOf = Ints.blank(sheets);
    const isUsedTip = Bytes.zeros(cells.vertexCount);
    let count = 0;
    for (let sheet = 0; sheet < sheets; sheet++) {
      cellOf[count] = this.cellAt(sheet);
      if (cellOf[count] == NONE) continue;
      const at = 3 * (sheet >> 1);
      const isCap = at >= walls.given.length;
      const from = isCap ? walls.draft.triangles : walls.given;
      setFace(cells.triangles, count++, from[at], from[at + 1 + (sheet & 1)], from[at + 2 - (sheet & 1)]);
      if (!isCap) continue;
      counts[Count.WallHoles] += 1 - isUsedTip[from[at + 2]];
      isUsedTip[from[at + 2]] = 1;
    }
    cells.triangles.shorten(3 * count);
    detachCells(cells, cellOf);
    return cells;
  }

  private shellAt(sheet: i32): i32 {
    const standIns = this.walls.standIns;
    return this.shells.shellOf[sheet >> 1 < standIns.length ? standIns[sheet >> 1] ^ (sheet & 1) : sheet];
  }

  /** Whether a face parts a cell from some other region, or a speck from the cell that it joined. */
  private isWall(face: i32): bool {
    const back = this.shellAt(2 * face);
    const front = this.shellAt(2 * face + 1);
    return back != front && (this.aggregates.cellOf[back] != NONE || this.aggregates.cellOf[front] != NONE);
  }

  /** The cell whose surface has this sheet, or NONE. */
  private cellAt(sheet: i32): i32 {
    const yielded = this.walls.yielded;
    if (!this.isWall(sheet >> 1)) return NONE;
    if (sheet >> 1 < yielded.length && yielded[sheet >> 1] & (1 << (sheet & 1))) return NONE;
    const cell = this.aggregates.cellOf[this.shellAt(sheet)];
    return cell == this.aggregates.cellOf[this.shellAt(sheet ^ 1)] ? NONE : cell;
  }
}
