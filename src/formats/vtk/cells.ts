// VTK's polygonal data and unstructured grids as a mesh or a cloud.
import type { Samples } from '../../core/geometry.js';
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import type { Source } from '../../core/source.js';
import { counted } from '../../mesh/wording.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, unsupported } from '../basics/refusals.js';
import { leftOut, withRepairs } from '../basics/unread.js';
import { FaceList } from '../meshes/faces.js';
import { checkIndices, eachOfStrip, toCheckedSource } from '../meshes/indexed.js';
import type { DataArray } from './arrays.js';
import { LINE_CELLS, POINT_CELLS, POLYGON, SURFACE_CELLS, TRIANGLE_STRIP, VOLUME_CELLS } from './cell-types.js';
import { FaceMatcher, firstInPlace, isInsideOut } from './outer-faces.js';

export interface Cells {
  connectivity: Samples;
  /** Where each cell's nodes end in `connectivity`. */
  ends: Samples;
  /** That of all cells, or one for each. */
  types: number | Samples;
}

export interface Piece {
  points: Samples;
  pointData: DataArray[];
  cells: Cells[];
}

type Visitor = (type: number, nodes: number[]) => void;

/** Visits the cells of all pieces, with the points numbered through. */
function eachCell(pieces: Piece[], visit: Visitor): void {
  let first = 0;
  for (const { points, cells } of pieces) {
    for (const { connectivity, ends, types } of cells) {
      for (let cell = 0, at = 0; cell < ends.length; cell++) {
        if (!(Number.isInteger(ends[cell]) && ends[cell] >= at && ends[cell] <= connectivity.length)) {
          throw malformed(`The offset of cell ${cell} (counted from 0) is ${ends[cell]}, which is out of order.`);
        }
        const type = typeof types === 'number' ? types : types[cell];
        const nodes = [];
        if (!POINT_CELLS.includes(type)) while (at < ends[cell]) nodes.push(first + connectivity[at++]);
        at = ends[cell];
        visit(type, nodes);
      }
    }
    first += points.length / 3;
  }
}

function joined(arrays: Samples[]): Float64Array {
  const whole = new Float64Array(arrays.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const array of arrays) {
    whole.set(array, at);
    at += array.length;
  }
  return whole;
}

const normalsOf = ({ points, pointData }: Piece) => {
  const vectors = pointData.filter(({ components }) => components === 3);
  const array = vectors.find(({ role }) => role === 'normals') ?? vectors.find(({ name }) => /^normals?$/i.test(name));
  return array ? [array.read(points.length)] : [];
};

/** Adds the surface cells to `faces`, and counts the others. */
function addSurfaceCells(pieces: Piece[], faces: FaceList): { lines: number; solids: number } {
  let [lines, solids] = [0, 0];
  eachCell(pieces, (type, nodes) => {
    const surface = SURFACE_CELLS.get(type);
    const wanted = (surface ?? VOLUME_CELLS.get(type))?.nodes ?? nodes.length;
    if (nodes.length !== wanted) throw malformed(`A cell of type ${type} has ${nodes.length} nodes, not ${wanted}.`);
    if (surface) for (const facet of surface.facets) faces.add(facet.map((place) => nodes[place]));
    else if (type === POLYGON) faces.add(nodes);
    else if (type === TRIANGLE_STRIP) eachOfStrip(nodes, (...corners) => faces.add(corners));
    else if (VOLUME_CELLS.has(type)) solids++;
    else if (LINE_CELLS.includes(type)) lines++;
    else if (!POINT_CELLS.includes(type)) {
      throw unsupported(`It has cells of VTK's type ${type}, which is not read.`, 'Apply Extract Surface in ParaView.');
    }
  });
  return { lines, solids };
}

/** Gives a grid of volume cells alone its outer faces. Otherwise it reports how much of them the surface cells lack. */
function addOuterFaces(pieces: Piece[], positions: Float64Array, faces: FaceList, solids: number): Repair[] {
  // Each piece has its own copy of the points where it meets another.
  const matcher = new FaceMatcher(positions.length / 3, pieces.length > 1 ? firstInPlace(positions) : undefined);
  eachCell(pieces, (type, nodes) =>
    VOLUME_CELLS.get(type)?.sides.forEach(({ corners }) => matcher.add(nodes, corners)),
  );
  const sideCount = matcher.count;
  if (faces.count > 0) {
    eachCell(pieces, (type, nodes) => {
      const corners = type === POLYGON ? nodes.length : SURFACE_CELLS.get(type)?.corners;
      if (corners) matcher.add(nodes, [...Array(corners).keys()]);
    });
    const bare = matcher
      .unmatched()
      .subarray(0, sideCount)
      .reduce((sum, lone) => sum + lone, 0);
    const why = `beside its surface cells${bare > 0 ? `, which lack ${counted(bare, 'outer face')} of them` : ''}`;
    return leftOut(solids, 'volume cell', why, bare / (bare + matcher.count - sideCount));
  }
  const isOuter = matcher.unmatched();
  let side = 0;
  eachCell(pieces, (type, nodes) => {
    const solid = VOLUME_CELLS.get(type);
    if (!solid) return;
    for (const facet of solid.sides.filter(() => isOuter[side++]).flatMap(({ facets }) => facets)) {
      // A hexahedron may stand for a smaller cell, by naming nodes twice.
      const corners = [...new Set(facet.map((place) => nodes[place]))];
      faces.add(isInsideOut(positions, nodes, solid) ? corners.reverse() : corners);
    }
  });
  if (faces.count === 0) throw malformed('Its volume cells have no outer face: each is flat, or there twice.');
  return weighed('outer-faces', solids, 1, `Took the outer faces of its ${counted(solids, 'volume cell')}.`);
}

/** The mesh of the pieces' cells, or a cloud if they have no faces. Throws `invalid-input`, `unsupported-input` or `too-large`. */
export async function piecesToSource(pieces: Piece[]): Promise<Source> {
  for (const { points, cells } of pieces)
    for (const { connectivity } of cells) checkIndices(connectivity, points.length / 3);
  const positions = joined(pieces.map(({ points }) => points));
  checkLimit('vertices', positions.length / 3);
  const faces = new FaceList();
  const { lines, solids } = addSurfaceCells(pieces, faces);
  const repairs = solids > 0 ? addOuterFaces(pieces, positions, faces, solids) : [];
  const isCloud = faces.count === 0;
  const source = await toCheckedSource(faces, positions, isCloud ? joined(pieces.flatMap(normalsOf)) : undefined);
  const why = isCloud ? 'and took the points as a cloud' : 'beside its faces';
  return withRepairs(source, [...repairs, ...leftOut(lines, 'line', why, isCloud ? 1 : 0)]);
}
