import type { Source } from '../../core/source.js';
import { GrowingList } from '../basics/bytes.js';
import { FaceList } from './faces.js';
import { empty, quote, truncated } from '../basics/refusals.js';
import { Scanner } from '../basics/scanner.js';
import { decodeText } from '../basics/text.js';

/** Room for the last line and comments after it. */
const TAIL_BYTES = 4096;

/** Passes a solid's name: the rest of the line, unless the whole file is on that line. */
function skipName(scanner: Scanner): void {
  while (scanner.hasWord()) {
    if (scanner.accept('facet') && scanner.hasWord() && scanner.accept('normal')) return skipNormal(scanner);
    scanner.skipWord();
  }
}

/** Normals are never used, and exporters write anything there, "1.#QNAN" included. */
function skipNormal(scanner: Scanner): void {
  while (scanner.hasWord() && !scanner.accept('outer')) scanner.skipWord();
}

/** Reads an ASCII STL of any number of solids as unwelded triangles. Throws `invalid-input` or `too-large`. */
export async function readAsciiStl(text: Uint8Array): Promise<Source> {
  const tail = decodeText(text.subarray(-TAIL_BYTES)).toLowerCase();
  if (!/end\s*solid/.test(tail.slice(tail.lastIndexOf('endfacet') + 1))) throw truncated('it ends before "endsolid"');
  const scanner = new Scanner(text);
  const positions = new GrowingList(Float64Array);
  const faces = new FaceList();
  let corners: number[] = [];
  const closeLoop = () => {
    if (corners.length < 3) throw scanner.fault(`a facet ends after ${corners.length} of its three vertices`);
    faces.add(corners);
    corners = [];
  };
  while (scanner.seekWord()) {
    if (scanner.accept('vertex')) {
      corners.push(positions.length / 3);
      for (let axis = 0; axis < 3; axis++) positions.push(scanner.number());
    } else if (scanner.accept('endloop')) closeLoop();
    else if (corners.length > 0 && scanner.accept('end') && scanner.hasWord() && scanner.accept('loop')) closeLoop();
    else if (corners.length > 0) throw scanner.fault(`${quote(scanner.word())} stands where "endloop" should`);
    else if (scanner.accept('facet')) skipNormal(scanner);
    else if (scanner.accept('solid') || scanner.accept('endsolid') || scanner.accept('color')) skipName(scanner);
    else if (!['outer', 'loop', 'endfacet', 'end'].some((keyword) => scanner.accept(keyword))) {
      throw scanner.fault(`${quote(scanner.word())} is no STL keyword`);
    }
  }
  if (faces.count === 0) throw empty('facets');
  return faces.toSource(positions.finish());
}
