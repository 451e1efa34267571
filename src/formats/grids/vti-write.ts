// VTK's XML image data, compressed layer by layer, so that no array is ever whole in memory.
import { zlibSync } from 'fflate';
import type { FileBytes, Vector3 } from '../../core/geometry.js';
import { bytesOf, concatenate } from '../basics/bytes.js';
import { escapeMarkup } from '../basics/markup.js';
import { TextWriter } from '../basics/text.js';
import { typeName, type Values, writeBase64 } from '../meshes/vtu.js';

export interface ImageData {
  /** The values along each axis. */
  size: Vector3;
  /** Of the first point, which for cells is their low corner. */
  origin: Vector3;
  spacing: Vector3;
  at: 'Cell' | 'Point';
  /** By name, what gives the values of a layer across z, with x running fastest. */
  arrays: Record<string, (layer: number) => Values>;
}

export function writeVti({ size, origin, spacing, at, arrays }: ImageData): FileBytes {
  const text = new TextWriter();
  const extent = size.map((count) => `0 ${at === 'Cell' ? count : count - 1}`).join(' ');
  text.line('<?xml version="1.0"?>');
  text.line('<VTKFile type="ImageData" version="0.1" byte_order="LittleEndian" compressor="vtkZLibDataCompressor">');
  text.line(`<ImageData WholeExtent="${extent}" Origin="${origin.join(' ')}" Spacing="${spacing.join(' ')}">`);
  text.line(`<Piece Extent="${extent}">\n<${at}Data Scalars="${escapeMarkup(Object.keys(arrays)[0])}">`);
  for (const [name, layerOf] of Object.entries(arrays)) {
    const first = layerOf(0);
    const blocks = Array.from({ length: size[2] }, (_, layer) =>
      zlibSync(bytesOf(layer ? layerOf(layer) : first), { level: 3 }),
    );
    const header = Uint32Array.from([
      blocks.length,
      first.byteLength,
      first.byteLength,
      ...blocks.map(({ length }) => length),
    ]);
    text.line(`<DataArray type="${typeName(first)}" Name="${escapeMarkup(name)}" format="binary">`);
    writeBase64(text, bytesOf(header));
    writeBase64(text, concatenate(blocks));
    text.line('\n</DataArray>');
  }
  text.line(`</${at}Data>\n</Piece>\n</ImageData>\n</VTKFile>`);
  return text.finish();
}
