import type { FileBytes, Mesh } from '../../core/geometry.js';
import type { Source } from '../../core/source.js';
import { FaceList } from './faces.js';
import { checkLimit } from '../basics/limits.js';
import { truncated } from '../basics/refusals.js';
import { Scanner } from '../basics/scanner.js';
import { TextWriter } from '../basics/text.js';

/** Reads the keyword, which may run into the first count ("OFF8 6 12"), and the counts. */
function readHeader(scanner: Scanner): { vertices: number; faces: number; hasNormals: boolean } {
  scanner.seekWord();
  const start = scanner.at;
  const keyword = /^[a-z4]*off/i.exec(scanner.word())?.[0] ?? '';
  scanner.at = start + keyword.length;
  if (/4|n/.test(keyword.replace(/^noff$/, '')) || (scanner.hasWord() && scanner.accept('binary'))) {
    throw scanner.fault('the OFF file is binary or not three-dimensional', 'Export it as plain OFF or as PLY.');
  }
  const [vertices, faces] = ['the vertex count', 'the face count'].map((what) => {
    scanner.seekWord();
    return scanner.count(what);
  });
  return { vertices, faces, hasNormals: /n/i.test(keyword) };
}

/** Reads a Geomview OFF file: a mesh, or a cloud if it has no faces. Throws `invalid-input` or `too-large`. */
export async function readOff(text: Uint8Array): Promise<Source> {
  const scanner = new Scanner(text);
  const header = readHeader(scanner);
  checkLimit('vertices', header.vertices);
  checkLimit('faces', header.faces);
  const declared = `the ${header.vertices} vertices and ${header.faces} faces that it declares`;
  if (6 * header.vertices + 2 * header.faces > text.length || !scanner.hasLines(header.vertices + header.faces)) {
    throw truncated(`it ends before ${declared}`);
  }
  const nextRecord = () => {
    scanner.skipLine();
    if (!scanner.seekWord()) throw truncated(`it ends on line ${scanner.line()}, before ${declared}`);
  };

  const positions = new Float64Array(3 * header.vertices);
  const normals = new Float64Array(header.hasNormals && header.faces === 0 ? positions.length : 0);
  for (let i = 0; i < positions.length; i += 3) {
    nextRecord();
    for (let axis = 0; axis < 3; axis++)
      positions[i + axis] = header.faces > 0 ? scanner.number() : scanner.numberOrMissing();
    if (normals.length > 0) for (let axis = 0; axis < 3; axis++) normals[i + axis] = scanner.numberOrNaN();
  }
  const faces = new FaceList(header.faces);
  for (let face = 0; face < header.faces; face++) {
    nextRecord();
    const corners: number[] = [];
    for (let left = scanner.count("a face's number of corners"); left > 0; left--) {
      const index = scanner.count('a vertex index');
      if (index >= header.vertices) {
        throw scanner.fault(`a face has the vertex index ${index}, but the last vertex is ${header.vertices - 1}`);
      }
      corners.push(index);
    }
    faces.add(corners);
  }
  scanner.skipLine();
  if (scanner.seekWord() && !Number.isNaN(scanner.numberOrNaN()))
    throw scanner.fault(`the data goes on past ${declared}`);
  return faces.toSource(positions, normals);
}

export function writeOff({ positions, triangles }: Mesh): FileBytes {
  const text = new TextWriter();
  text.line(`OFF\n${positions.length / 3} ${triangles.length / 3} 0`);
  text.rows(positions, 3);
  text.rows(triangles, 3, '3 ');
  return text.finish();
}
