import type { FileBytes, Coordinates, Mesh } from '../../core/geometry.js';
import { concatenate } from '../basics/bytes.js';
import { measureFace } from './face-measures.js';
import { escapeMarkup } from '../basics/markup.js';
import { TextWriter } from '../basics/text.js';

/** VTK's number for each kind of cell, and its node count. Nodes are in VTK's order. */
const CELL_TYPES = {
  vertex: { id: 1, nodes: 1 },
  line: { id: 3, nodes: 2 },
  triangle: { id: 5, nodes: 3 },
  tetra: { id: 10, nodes: 4 },
  line3: { id: 21, nodes: 3 },
  triangle6: { id: 22, nodes: 6 },
  tetra10: { id: 24, nodes: 10 },
} as const;

export type Values = Float64Array | Int32Array | Uint32Array | Uint8Array;

export interface UnstructuredGrid extends Pick<Coordinates, 'space'> {
  /** x, y, z for each node; z is 0 in the plane. */
  positions: Float64Array;
  cells: { type: keyof typeof CELL_TYPES; nodes: Uint32Array }[];
  /** By name, the same number of values for each cell, through all blocks of `cells` in turn. */
  cellData?: Record<string, Values>;
  /** Likewise for each node. */
  pointData?: Record<string, Values>;
}

/** A multiple of 3, so that the pieces of base64 join without padding. */
const BASE64_CHUNK = 3 * 4096;

export function writeBase64(text: TextWriter, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; at += BASE64_CHUNK) {
    text.write(btoa(String.fromCharCode.apply(null, bytes.subarray(at, at + BASE64_CHUNK) as unknown as number[])));
  }
}

export function typeName(values: Values): string {
  if (values instanceof Float64Array) return 'Float64';
  return values instanceof Int32Array ? 'Int32' : `UInt${8 * values.BYTES_PER_ELEMENT}`;
}

function writeArray(text: TextWriter, name: string, values: Values, components: number, ascii: boolean): void {
  const shape = components > 1 ? ` NumberOfComponents="${components}"` : '';
  const format = ascii ? 'ascii' : 'binary';
  text.line(`<DataArray type="${typeName(values)}" Name="${escapeMarkup(name)}"${shape} format="${format}">`);
  if (ascii) text.rows(values, components > 1 ? components : 6);
  else {
    const length = new Uint8Array(Uint32Array.of(values.byteLength).buffer);
    const bytes = concatenate([length, new Uint8Array(values.buffer, values.byteOffset, values.byteLength)]);
    writeBase64(text, bytes);
    text.line();
  }
  text.line('</DataArray>');
}

/** A VTK XML unstructured grid, with its arrays in base64 or as text. Either keeps every double. */
export function writeVtu(grid: UnstructuredGrid, { ascii = false } = {}): FileBytes {
  const points = grid.positions.length / 3;
  const cells = grid.cells.reduce((sum, { type, nodes }) => sum + nodes.length / CELL_TYPES[type].nodes, 0);
  const connectivity = new Int32Array(grid.cells.reduce((sum, { nodes }) => sum + nodes.length, 0));
  const [offsets, types] = [new Int32Array(cells), new Uint8Array(cells)];
  let [cell, offset] = [0, 0];
  for (const { type, nodes } of grid.cells) {
    connectivity.set(nodes, offset);
    for (const end = offset + nodes.length; offset < end; cell++) {
      offsets[cell] = offset += CELL_TYPES[type].nodes;
      types[cell] = CELL_TYPES[type].id;
    }
  }

  const text = new TextWriter();
  const section = (tag: string, arrays: Record<string, Values> = {}, count?: number) => {
    text.line(`<${tag}>`);
    for (const [name, values] of Object.entries(arrays)) {
      writeArray(text, name, values, count ? values.length / count : 1, ascii);
    }
    text.line(`</${tag}>`);
  };
  text.line('<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">');
  text.line('<UnstructuredGrid>');
  if (grid.space) {
    // VTK writes a text as its character codes and a zero.
    const codes = [...`${grid.space}\0`].map((character) => character.charCodeAt(0)).join(' ');
    text.line(
      `<FieldData>\n<Array type="String" Name="SPACE" NumberOfTuples="1" format="ascii">${codes}</Array>\n</FieldData>`,
    );
  }
  text.line(`<Piece NumberOfPoints="${points}" NumberOfCells="${cells}">`);
  section('Points', { Points: grid.positions }, points);
  section('Cells', { connectivity, offsets, types });
  if (grid.pointData) section('PointData', grid.pointData, points);
  if (grid.cellData) section('CellData', grid.cellData, cells);
  text.line('</Piece>\n</UnstructuredGrid>\n</VTKFile>');
  return text.finish();
}

/**
 * A surface with each face's area and quality, its body's number if `faceCounts` lists several bodies, and each vertex's
 * `distance` from the input if that is known.
 */
export function writeSurfaceVtu(
  mesh: Mesh & Pick<Coordinates, 'space'>,
  faceCounts: number[],
  distance: Float64Array | undefined,
  ascii: boolean,
): FileBytes {
  const count = mesh.triangles.length / 3;
  const [area, quality, circumradius] = [0, 1, 2].map(() => new Float64Array(count));
  for (let face = 0; face < count; face++) {
    ({ area: area[face], quality: quality[face], circumradius: circumradius[face] } = measureFace(mesh, face));
  }
  const cellData: Record<string, Values> = { area, quality, circumradius };
  if (faceCounts.length > 1) {
    const body = (cellData.body = new Int32Array(count));
    let first = 0;
    faceCounts.forEach((faces, index) => body.fill(index + 1, first, (first += faces)));
  }
  const cells = [{ type: 'triangle' as const, nodes: mesh.triangles }];
  return writeVtu(
    { positions: mesh.positions, cells, cellData, pointData: distance && { distance }, space: mesh.space },
    { ascii },
  );
}
