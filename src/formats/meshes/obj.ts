import type { FileBytes, Mesh } from '../../core/geometry.js';
import type { Source } from '../../core/source.js';
import { GrowingList } from '../basics/bytes.js';
import { FaceList } from './faces.js';
import { checkLimit } from '../basics/limits.js';
import { quote, truncated } from '../basics/refusals.js';
import { Scanner } from '../basics/scanner.js';
import { decodeText, TextWriter } from '../basics/text.js';

const [SPACE, HASH, PLUS, MINUS, SLASH, ZERO] = [...' #+-/0'].map((character) => character.charCodeAt(0));
/** Room for a line of two numbers. */
const LAST_LINE_BYTES = 256;

/** The vertex number of a corner written as `v`, `v/vt`, `v//vn` or `v/vt/vn`. */
function readVertexNumber(scanner: Scanner): number {
  const { bytes } = scanner;
  const sign = bytes[scanner.at] === MINUS ? -1 : 1;
  let at = sign < 0 || bytes[scanner.at] === PLUS ? scanner.at + 1 : scanner.at;
  let value = 0;
  for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) value = 10 * value + bytes[at] - ZERO;
  if (value === 0 || (bytes[at] > SPACE && bytes[at] !== SLASH && bytes[at] !== HASH)) {
    throw scanner.fault(`${quote(scanner.word())} is no vertex index: OBJ counts from 1`);
  }
  scanner.skipWord();
  return sign * value;
}

/** OBJ declares no counts, so a cut shows only in an unfinished last line. Looking there first refuses it at once. */
function checkLastLine(text: Uint8Array): void {
  const last = /[\r\n]([vf])(?:[ \t]+[^\s#]+){0,2}[ \t]*$/.exec(decodeText(text.subarray(-LAST_LINE_BYTES)));
  if (last) throw truncated(`it ends within its last ${last[1] === 'v' ? 'vertex' : 'face'}`);
}

/**
 * Reads a Wavefront OBJ file: a mesh, or a cloud if it has no faces. Texture and normal indices are not looked at,
 * so seams stay closed. Throws `invalid-input` or `too-large`.
 */
export async function readObj(text: Uint8Array): Promise<Source> {
  checkLastLine(text);
  const scanner = new Scanner(text);
  const positions = new GrowingList(Float64Array);
  const normals = new GrowingList(Float64Array);
  const faces = new FaceList();
  // A face may come before its vertices, so the highest index is checked at the end.
  const highest = { number: 0, at: 0 };
  let missingAt: number | undefined;
  for (; scanner.seekWord(); scanner.skipLine()) {
    if (scanner.accept('v')) {
      for (let axis = 0; axis < 3; axis++) {
        const start = scanner.at;
        positions.push(scanner.numberOrMissing());
        if (Number.isNaN(positions.values[positions.length - 1])) missingAt ??= start;
      }
      checkLimit('vertices', positions.length / 3);
    } else if (scanner.accept('f') || scanner.accept('fo')) {
      const corners: number[] = [];
      while (scanner.hasWord()) {
        const number = readVertexNumber(scanner);
        if (number > highest.number) [highest.number, highest.at] = [number, scanner.at];
        if (-3 * number > positions.length) throw scanner.fault(`the index ${number} reaches before the first vertex`);
        corners.push(number > 0 ? number - 1 : positions.length / 3 + number);
      }
      if (corners.length < 3 && !new Scanner(text, scanner.at).seekWord()) throw scanner.missing('a vertex index');
      faces.add(corners);
    } else if (faces.count === 0 && scanner.accept('vn')) {
      for (let axis = 0; axis < 3; axis++) normals.push(scanner.numberOrNaN());
    } else if (scanner.accept('surf')) {
      throw scanner.fault('a free-form (NURBS) surface begins', 'Export the model as a polygon mesh.');
    }
  }
  // Only a cloud may lack coordinates. Reading one again throws the error that names it.
  if (faces.count > 0 && missingAt !== undefined) new Scanner(text, missingAt).number();
  if (3 * highest.number > positions.length) {
    scanner.at = highest.at;
    throw scanner.fault(
      `a face has the vertex index ${highest.number}, but there are ${positions.length / 3} vertices`,
    );
  }
  return faces.toSource(positions.finish(), normals.finish());
}

/** An OBJ file with one object for each mesh. */
export function writeObj(meshes: Mesh[], note: string): FileBytes {
  const text = new TextWriter();
  if (note) text.line(`# harmonic-remesh${note}`);
  let first = 1;
  meshes.forEach(({ positions, triangles }, body) => {
    if (meshes.length > 1) text.line(`o body-${body + 1}`);
    text.rows(positions, 3, 'v ');
    const numbers = triangles.map((index) => index + first);
    text.rows(numbers, 3, 'f ');
    first += positions.length / 3;
  });
  return text.finish();
}
