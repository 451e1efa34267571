// Mends the worst cells of a mesher's result, each by the first local change that raises the worst grade round it
// (Klingner and Shewchuk 2007, "Aggressive tetrahedral mesh improvement").
import { Bytes, Floats, Ints } from '../memory/arrays';
import { CellMesh, GONE } from './cell-mesh';
import { Flipper } from './flips';
import { NodeEditor } from './nodes';

/** Sines of 13° and 18°: cells under this grade are worked on, in space and in the plane. */
const POOR_IN_SPACE: f64 = 0.225;
const POOR_IN_PLANE: f64 = 0.31;
/** Under this share of that, nodes on interfaces may slide too. */
const BAD: f64 = 0.9;
const MOST_PASSES = 16;

function mend(mesh: CellMesh, flipper: Flipper, editor: NodeEditor, cell: i32, isBad: bool): bool {
  const last = mesh.dimension;
  const nodes = mesh.nodes;
  const first = 4 * cell;
  for (let i = 0; i < last && last == 3; i++) {
    for (let j = i + 1; j <= last; j++) if (flipper.removeEdge(nodes[first + i], nodes[first + j])) return true;
  }
  for (let k = 0; k <= last; k++) if (flipper.flipFacet(cell, k)) return true;
  let hasMoved = false;
  for (let k = 0; k <= last; k++) hasMoved = editor.move(nodes[first + k], false) || hasMoved;
  if (hasMoved) return true;
  for (let i = 0; i <= last; i++) {
    for (let j = 0; j <= last; j++) if (i != j && editor.join(nodes[first + i], nodes[first + j])) return true;
  }
  for (let i = 0; i < last; i++) {
    for (let j = i + 1; j <= last; j++)
      if (editor.insert(nodes[first + i], nodes[first + j], mesh.regions[cell])) return true;
  }
  if (!isBad) return false;
  for (let k = 0; k <= last; k++) if (editor.insert(nodes[first + k], -1, mesh.regions[cell])) return true;
  for (let k = 0; k <= last; k++) hasMoved = editor.move(nodes[first + k], true) || hasMoved;
  return hasMoved;
}

/**
 * The addresses of the new positions, nodes and regions. The facets between regions and on the box stay. `locks` has a
 * bit for each axis along which a node on the box may not move.
 */
export function improveCells(positions: Floats, nodes: Ints, regions: Ints, locks: Bytes, dimension: i32): Ints {
  const mesh = new CellMesh(positions, nodes, regions, dimension);
  const flipper = new Flipper(mesh);
  const editor = new NodeEditor(mesh, positions, locks);
  const poor = dimension == 2 ? POOR_IN_PLANE : POOR_IN_SPACE;
  const due = Bytes.blank(mesh.stirred.length);
  for (let pass = 0, changes = 1; pass < MOST_PASSES && changes > 0; pass++) {
    due.copyFrom(mesh.stirred, due.length);
    mesh.stirred.fill(0);
    changes = 0;
    for (let cell = 0, count = mesh.cellCount; cell < count && mesh.hasRoom; cell++) {
      if (mesh.regions[cell] == GONE || mesh.grades[cell] >= poor) continue;
      let isDue = 0;
      for (let k = 0; k <= dimension; k++) isDue |= due[mesh.nodes[4 * cell + k]];
      if (isDue && mend(mesh, flipper, editor, cell, mesh.grades[cell] < BAD * poor)) changes++;
    }
  }

  let kept = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (mesh.regions[cell] == GONE) continue;
    for (let k = 0; k <= dimension; k++) mesh.nodes[(dimension + 1) * kept + k] = mesh.nodes[4 * cell + k];
    mesh.regions[kept++] = mesh.regions[cell];
  }
  mesh.positions.shorten(3 * mesh.nodeCount);
  mesh.nodes.shorten((dimension + 1) * kept);
  mesh.regions.shorten(kept);
  const result = Ints.blank(3);
  result[0] = <i32>changetype<usize>(mesh.positions);
  result[1] = <i32>changetype<usize>(mesh.nodes);
  result[2] = <i32>changetype<usize>(mesh.regions);
  return result;
}
