import { RemeshError } from '../../core/errors.js';
import type { Cells } from './cells.js';
import { MSH_TYPES } from '../files/msh.js';
import type { Room } from '../layout/layout.js';

/** Nodes of a point, a line, a triangle and a tetrahedron, by Gmsh's number for each. */
const NODES_OF_TYPE: Record<number, number> = { 15: 1, 1: 2, 2: 3, 4: 4 };
const NODE_BYTES = 4 + 3 * 8;
const LINE_FEED = 10;

const unreadable = () =>
  new RemeshError('external-program', 'What Gmsh wrote is no binary MSH 2.2 mesh.', 'Use Gmsh 4.7 or later.');

function parse(bytes: Uint8Array, dimension: 2 | 3, rooms: Room[]): Cells {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let at = 0;
  const line = () => {
    const end = bytes.indexOf(LINE_FEED, at);
    if (end < 0) throw unreadable();
    return new TextDecoder().decode(bytes.subarray(at, (at = end + 1))).trim();
  };
  const countOf = (section: string) => {
    while (line() !== section);
    return Number(line());
  };
  const integer = () => view.getInt32((at += 4) - 4, true);
  if (line() !== '$MeshFormat' || line() !== '2.2 1 8' || integer() !== 1) throw unreadable();

  const positions = new Float64Array(3 * countOf('$Nodes'));
  for (let node = 0; 3 * node < positions.length; node++, at += NODE_BYTES) {
    if (view.getInt32(at, true) !== node + 1) throw unreadable();
    for (let axis = 0; axis < 3; axis++) positions[3 * node + axis] = view.getFloat64(at + 4 + 8 * axis, true);
  }
  const total = countOf('$Elements');
  const [nodes, regions] = [new Uint32Array((dimension + 1) * total), new Int32Array(total)];
  let kept = 0;
  for (let read = 0; read < total;) {
    const [type, count, tags] = [integer(), integer(), integer()];
    const width = NODES_OF_TYPE[type];
    if (!width || count < 1 || tags < 2) throw unreadable();
    for (const end = read + count; read < end; read++, at += 4 * (1 + tags + width)) {
      if (type !== MSH_TYPES[dimension][0]) continue;
      for (let k = 0; k < width; k++) nodes[width * kept + k] = view.getInt32(at + 4 * (1 + tags + k), true) - 1;
      regions[kept++] = (rooms[view.getInt32(at + 8, true) - 1]?.body ?? -2) + 1;
    }
  }
  return { dimension, positions, nodes: nodes.slice(0, (dimension + 1) * kept), regions: regions.slice(0, kept) };
}

/**
 * The triangles or tetrahedra of the file that Gmsh writes under `-format msh22 -bin` for these rooms.
 * @throws RemeshError `external-program`
 */
export function readGmshCells(bytes: Uint8Array, dimension: 2 | 3, rooms: Room[]): Cells {
  try {
    return parse(bytes, dimension, rooms);
  } catch (thrown) {
    throw thrown instanceof RangeError ? unreadable() : thrown;
  }
}
