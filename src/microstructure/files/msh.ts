// Gmsh's MSH format in version 2.2, which more solvers read than any later one.
import type { FileBytes } from '../../core/geometry.js';
import { TextWriter } from '../../formats/basics/text.js';
import { nodesPerElement } from '../bulk/elements.js';
import type { BulkMesh } from '../types.js';

/** Gmsh's number for the elements of each dimension, of order 1 and 2. */
export const MSH_TYPES: Record<number, number[]> = { 1: [1, 8], 2: [2, 9], 3: [4, 11] };
/** Gmsh has the last two nodes of a quadratic tetrahedron the other way round. */
const TETRAHEDRON_NODES = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8];

interface Block {
  dimension: number;
  nodes: Uint32Array;
  /** Of its entity. */
  number: number;
  physical?: { name: string; number: number };
}

export function writeMshBlocks(positions: Float64Array, blocks: Block[], order: number): FileBytes {
  const text = new TextWriter();
  text.line('$MeshFormat\n2.2 0 8\n$EndMeshFormat');
  const rows = blocks.flatMap(({ dimension, physical, nodes }) =>
    physical && nodes.length > 0 ? `${dimension} ${physical.number} "${physical.name}"` : [],
  );
  const names = [...new Set(rows)];
  if (names.length > 0) text.line(`$PhysicalNames\n${names.length}\n${names.join('\n')}\n$EndPhysicalNames`);
  text.line(`$Nodes\n${positions.length / 3}`);
  for (let at = 0; at < positions.length; at += 3) {
    text.line(`${at / 3 + 1} ${positions[at]} ${positions[at + 1]} ${positions[at + 2]}`);
  }
  const count = blocks.reduce((sum, { dimension, nodes }) => sum + nodes.length / nodesPerElement(dimension, order), 0);
  text.line(`$EndNodes\n$Elements\n${count}`);
  let number = 0;
  blocks.forEach(({ dimension, nodes, number: entity, physical }) => {
    const width = nodesPerElement(dimension, order);
    const head = `${MSH_TYPES[dimension][order - 1]} 2 ${physical?.number ?? 0} ${entity}`;
    for (let start = 0; start < nodes.length; start += width) {
      let line = `${++number} ${head}`;
      for (let k = 0; k < width; k++) line += ` ${nodes[start + TETRAHEDRON_NODES[k]] + 1}`;
      text.line(line);
    }
  });
  text.line('$EndElements');
  return text.finish();
}

export function writeMsh({ dimension, order, positions, regions, interfaces, sides }: BulkMesh): FileBytes {
  const blocks = [
    ...regions.map((group) => ({ ...group, dimension, physical: group.phase ?? group })),
    ...[...interfaces, ...sides].map((group) => ({ ...group, dimension: dimension - 1, physical: group })),
  ];
  return writeMshBlocks(positions, blocks, order);
}
