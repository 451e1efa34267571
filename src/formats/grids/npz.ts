// NumPy's archive of named arrays. It has no schema, so names and shapes must tell what it holds.
import { RemeshError } from '../../core/errors.js';
import { weighed } from '../../core/repairs.js';
import type { Source } from '../../core/source.js';
import { checkLimit } from '../basics/limits.js';
import { quote, unsupported } from '../basics/refusals.js';
import { toSamples } from '../basics/samples.js';
import { arraysLeftOut, quoteNames, withRepairs } from '../basics/unread.js';
import { Zip } from '../basics/zip.js';
import { FaceList } from '../meshes/faces.js';
import { checkIndices, toCheckedSource } from '../meshes/indexed.js';
import { countOf } from './grids.js';
import { readHeader, readNpy } from './npy.js';

const POINTS = /^(v|vs|verts?|vertex|vertices|points?|pts|xyz|positions?|pos|nodes|coords|coordinates)$/i;
const FACES = /^(f|fs|faces?|t|tris?|triangles?|quads)$/i;
const NORMALS = /^(n|vn|(vertex_|point_)?normals?)$/i;
const GEOMETRY = /spacing|(voxel|pixel)_?size|resolution|affine|pitch/i;
/** A 4 × 4 matrix is a transform, and no image. */
const LARGEST_MATRIX = 16;
/** A list of labels or settings is no longer. */
const LONGEST_NOTE = 256;

interface NamedArray {
  name: string;
  bytes: Uint8Array;
  /** Without axes of length 1. An array of texts or objects has none. */
  shape: number[];
}

function shapeOf(bytes: Uint8Array): number[] {
  try {
    return readHeader(bytes).shape;
  } catch (error) {
    if (error instanceof RemeshError && error.code === 'unsupported-input') return [];
    throw error;
  }
}

/** An array as rows of the first of `widths` that fits, whichever of its two axes they lie along. */
function rowsOf({ name, bytes }: NamedArray, widths: number[], what: 'vertices' | 'faces') {
  const { shape: declared, fortran, little, type, data } = readHeader(bytes);
  const shape = declared.length === 1 ? [1, ...declared] : declared;
  const axis = shape.lastIndexOf(widths.find((width) => shape.includes(width)) ?? NaN);
  if (shape.length !== 2 || axis < 0 || shape[1 - axis] < 0) {
    const reason = `Its array ${quote(name)} has the shape (${declared.slice(0, 8).join(', ')}).`;
    throw unsupported(reason, `Save it with ${widths.join(' or ')} columns.`);
  }
  const [width, count] = [shape[axis], shape[1 - axis]];
  checkLimit(what, count);
  const samples = toSamples(data, type, width * count, little);
  const values = new Float64Array(samples);
  const byColumns = fortran === (axis === 1);
  return {
    width,
    values: byColumns ? values.map((_, i) => samples[(i % width) * count + Math.floor(i / width)]) : values,
  };
}

async function toMesh(points: NamedArray, indices: NamedArray): Promise<Source> {
  const positions = rowsOf(points, [3], 'vertices').values;
  const { width, values } = rowsOf(indices, [3, 4], 'faces');
  const count = positions.length / 3;
  // PyVista starts each row with its number of corners.
  const skipped = width === 4 && values.length > 4 && values.every((value, i) => i % 4 > 0 || value === 3) ? 1 : 0;
  const base = values.includes(count) && !values.includes(0) ? 1 : 0;
  const corners = values.map((value) => value - base);
  checkIndices(corners, count);
  const faces = new FaceList(values.length / width);
  for (let i = 0; i < corners.length; i += width) faces.add([...corners.subarray(i + skipped, i + width)]);
  const message = 'Counted the vertices from 1, as its faces do.';
  const repairs = base ? [{ kind: 'one-based-indices', count: faces.count, message }] : [];
  return withRepairs(await toCheckedSource(faces, positions), repairs);
}

/** The one array of two or more axes, if the others could be no more than notes on it or its axes. */
function onlyGrid(arrays: NamedArray[]): NamedArray | undefined {
  const [grid, second] = arrays.filter(({ shape }) => shape.length >= 2 && countOf(shape) > LARGEST_MATRIX);
  if (!grid || second) return undefined;
  const longest = Math.max(LONGEST_NOTE, ...grid.shape.map((length) => length + 1));
  return arrays.every((array) => array === grid || countOf(array.shape) <= longest) ? grid : undefined;
}

async function choose(arrays: NamedArray[], heights: boolean): Promise<{ source: Source; taken: NamedArray[] }> {
  const [points, faces, normals] = [POINTS, FACES, NORMALS].map((pattern) => {
    // A single letter may as well be a time or a count.
    const named = arrays.filter(({ name, shape }) => pattern.test(name) && shape.length >= (name.length > 1 ? 1 : 2));
    return named.length === 1 ? named[0] : undefined;
  });
  if (points && faces) return { source: await toMesh(points, faces), taken: [points, faces] };
  if (points && normals) {
    const [positions, directions] = [points, normals].map((array) => rowsOf(array, [3], 'vertices').values);
    const taken = positions.length === directions.length ? [points, normals] : [points];
    return { source: await new FaceList().toSource(positions, directions), taken };
  }
  const only = onlyGrid(arrays) ?? (points?.shape.length === 2 && points.shape[1] === 3 ? points : undefined);
  if (only) return { source: readNpy(only.bytes, heights), taken: [only] };
  throw unsupported(
    `It holds the arrays ${quoteNames(arrays.map(({ name }) => name))}, and it is not clear which to read.`,
    'Save the one that you want with numpy.save, or name them "vertices" and "faces", or "points" and "normals".',
  );
}

/** Reads what `numpy.savez` or `savez_compressed` wrote. Throws `invalid-input`, `unsupported-input` or `too-large`. */
export async function readNpz(bytes: Uint8Array, heights = false): Promise<Source> {
  const zip = new Zip(bytes);
  if (zip.entries.length === 1) return readNpy(zip.read(zip.entries[0]), heights);
  const arrays = zip.entries.map((entry) => {
    const content = zip.read(entry);
    return { name: entry.name.replace(/\.npy$/, ''), bytes: content, shape: shapeOf(content) };
  });
  const { source, taken } = await choose(arrays, heights);
  const left = arrays.filter((array) => !taken.includes(array));
  const [takenNames, leftNames] = [taken, left].map((some) => some.map(({ name }) => name));
  const [leftValues, allValues] = [left, arrays].map((some) =>
    some.reduce((sum, { shape }) => sum + countOf(shape), 0),
  );
  // Beside a whole mesh, other arrays are its colours and the like. Beside points, they may be its faces.
  const share = source.kind === 'mesh' ? 0 : leftValues / allValues;
  const spacings =
    source.kind === 'volume' || source.kind === 'image' ? leftNames.filter((name) => GEOMETRY.test(name)) : [];
  const message = `Did not take the spacing from ${quoteNames(spacings)}, since nothing says in which order it is.`;
  return withRepairs(source, [
    ...arraysLeftOut(takenNames, leftNames, share),
    ...weighed('guessed-spacing', spacings.length, 1, message),
  ]);
}
