// What the legacy and the XML forms of VTK have in common, once their syntax is gone.
import type { Coordinates, Samples } from '../../core/geometry.js';
import { malformed, quote, truncated, unsupported } from '../basics/refusals.js';
import { Scanner } from '../basics/scanner.js';

/** An array of point or cell data, which is decoded only if it is needed. */
export interface DataArray {
  name: string;
  components: number;
  /** The file marks it as its scalars or normals. */
  role?: 'scalars' | 'normals';
  /** Its first `count` numbers. Throws `invalid-input` if it has fewer. */
  read(count: number): Samples;
}

export interface Attributes {
  pointData: DataArray[];
  cellData: DataArray[];
}

/** As C libraries print them. */
const NOT_FINITE = /^[+-]?(nan|inf)/i;

/** `count` numbers of a text from `start` on, with NaN for those that are not finite. Throws `invalid-input`. */
export function parseValues(text: Uint8Array, start: number, count: number, name: string): Float64Array {
  const cutShort = () => truncated(`its array ${quote(name)} ends before its ${count} values do`);
  if (text.length - start < 2 * count - 1) throw cutShort();
  const scanner = new Scanner(text, start);
  return new Float64Array(count).map(() => {
    if (!scanner.seekWord()) throw cutShort();
    const { at } = scanner;
    const value = scanner.numberOrNaN();
    if (!Number.isNaN(value)) return value;
    const word = new Scanner(text, at).word();
    if (NOT_FINITE.test(word)) return NaN;
    throw malformed(`Its array ${quote(name)} holds ${quote(word)}, which is not a number.`);
  });
}

/** The space that 3D Slicer names in a file. */
export const spaceNamed = (name?: string): Coordinates => (name === 'RAS' || name === 'LPS' ? { space: name } : {});

/** The error for a kind of data set that is not read, such as a rectilinear grid or an index of other files. */
export const unreadDataset = (type: string): Error =>
  unsupported(
    `It is a VTK file of the type ${quote(type)}, which is not read.`,
    'In ParaView, apply Merge Blocks or Resample To Image, and save it as one VTU or VTI file.',
  );
