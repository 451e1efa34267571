// The mesh part of an Abaqus or CalculiX deck, to be taken in by *INCLUDE.
import { TextWriter } from '../formats/basics/text.js';
import { nodesPerElement } from './elements.js';
import { UNIONS } from './names.js';
import type { BulkMesh } from './types.js';

/** CalculiX reads only this many characters of a number, and Abaqus this many entries of a line. */
const FIELD_WIDTH = 20;
const ENTRIES_PER_LINE = 16;

function field(value: number): string {
  let text = String(value);
  for (let digits = 16; text.length > FIELD_WIDTH; digits--) text = value.toExponential(digits - 1);
  return text;
}

export function writeInp(mesh: BulkMesh, plane: 'strain' | 'stress'): Uint8Array {
  const { dimension, order, positions } = mesh;
  const width = nodesPerElement(dimension, order);
  const type = `${dimension === 3 ? 'C3D' : plane === 'strain' ? 'CPE' : 'CPS'}${width}`;
  const text = new TextWriter();
  const writeSet = (keyword: string, name: string, members: (string | number)[]) => {
    if (members.length > 0) text.line(`*${keyword}, ${keyword}=${name}`);
    for (let at = 0; at < members.length; at += ENTRIES_PER_LINE) {
      text.line(members.slice(at, at + ENTRIES_PER_LINE).join(', '));
    }
  };
  text.line(`** Particles in a matrix, from harmonic-remesh.\n*NODE, NSET=${UNIONS.nodes}`);
  for (let at = 0; at < positions.length; at += 3) {
    text.line(`${at / 3 + 1}, ${Array.from(positions.subarray(at, at + dimension), field).join(', ')}`);
  }
  const regions = mesh.regions.filter(({ nodes }) => nodes.length > 0);
  let number = 0;
  for (const { name, nodes } of regions) {
    text.line(`*ELEMENT, TYPE=${type}, ELSET=${name}`);
    for (let at = 0; at < nodes.length; at += width) {
      text.line(
        `${++number}, ${nodes
          .slice(at, at + width)
          .map((node) => node + 1)
          .join(', ')}`,
      );
    }
  }
  const writeRange = (name: string, first: number) =>
    text.line(`*ELSET, ELSET=${name}, GENERATE\n${first}, ${number}, 1`);
  writeRange(UNIONS.particles, regions[0].nodes.length / width + 1);
  writeRange(UNIONS.elements, 1);

  const numbers = (nodes: Iterable<number>) => Array.from(new Set(nodes), (node) => node + 1).sort((a, b) => a - b);
  for (const { name, nodes } of [...mesh.interfaces, ...mesh.sides]) writeSet('NSET', name, numbers(nodes));
  writeSet('NSET', UNIONS.boundary, numbers(mesh.sides.flatMap(({ nodes }) => [...nodes])));
  return text.finish();
}
