// Gmsh's MSH format in version 2.2, which more solvers read than any later one.
import { TextWriter } from '../formats/basics/text.js';
import { nodesPerElement } from './elements.js';
import type { BulkMesh } from './types.js';

/** Gmsh's number for the elements of each dimension, of order 1 and 2. */
export const MSH_TYPES: Record<number, number[]> = { 1: [1, 8], 2: [2, 9], 3: [4, 11] };
/** Gmsh has the last two nodes of a quadratic tetrahedron the other way round. */
const TETRAHEDRON_NODES = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8];

interface Block {
  dimension: number;
  nodes: Uint32Array;
  /** Makes it a physical group. */
  name?: string;
}

/** Each block is an entity, numbered by its place from 1. */
export function writeMshBlocks(positions: Float64Array, blocks: Block[], order: number): Uint8Array {
  const text = new TextWriter();
  text.line('$MeshFormat\n2.2 0 8\n$EndMeshFormat');
  const names = blocks.flatMap(({ dimension, name, nodes }, at) =>
    name && nodes.length > 0 ? `${dimension} ${at + 1} "${name}"` : [],
  );
  if (names.length > 0) text.line(`$PhysicalNames\n${names.length}\n${names.join('\n')}\n$EndPhysicalNames`);
  text.line(`$Nodes\n${positions.length / 3}`);
  for (let at = 0; at < positions.length; at += 3) {
    text.line(`${at / 3 + 1} ${positions[at]} ${positions[at + 1]} ${positions[at + 2]}`);
  }
  const count = blocks.reduce((sum, { dimension, nodes }) => sum + nodes.length / nodesPerElement(dimension, order), 0);
  text.line(`$EndNodes\n$Elements\n${count}`);
  let number = 0;
  blocks.forEach(({ dimension, nodes, name }, at) => {
    const width = nodesPerElement(dimension, order);
    const head = `${MSH_TYPES[dimension][order - 1]} 2 ${name ? at + 1 : 0} ${at + 1}`;
    for (let start = 0; start < nodes.length; start += width) {
      let line = `${++number} ${head}`;
      for (let k = 0; k < width; k++) line += ` ${nodes[start + TETRAHEDRON_NODES[k]] + 1}`;
      text.line(line);
    }
  });
  text.line('$EndElements');
  return text.finish();
}

export function writeMsh({ dimension, order, positions, regions, interfaces, sides }: BulkMesh): Uint8Array {
  const blocks = [
    ...regions.map((group) => ({ ...group, dimension })),
    ...[...interfaces, ...sides].map((group) => ({ ...group, dimension: dimension - 1 })),
  ];
  return writeMshBlocks(positions, blocks, order);
}
