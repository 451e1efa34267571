// glTF 2.0: the geometry of its scene.
import type { Source } from '../../core/source.js';
import { compose, IDENTITY, type Affine } from '../basics/affine.js';
import { GrowingList } from '../basics/bytes.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, quote, unsupported } from '../basics/refusals.js';
import { leftOut, withRepairs } from '../basics/unread.js';
import { checkIndices, eachOfStrip } from '../meshes/indexed.js';
import { checkPlacements, sceneToSource, type Part, type SceneNode } from '../meshes/scene.js';
import type { ReadOptions } from '../read.js';
import { Accessors, MESHOPT_EXTENSIONS, onceEach } from './accessors.js';
import { readDocument, type Entry } from './document.js';

/** The modes of a primitive. Those between the first two are lines. */
const [POINTS, TRIANGLES, STRIP, FAN] = [0, 4, 5, 6];
const INSTANCING = 'EXT_mesh_gpu_instancing';
const READ_EXTENSIONS = [...MESHOPT_EXTENSIONS, INSTANCING, 'KHR_mesh_quantization'];
const ONLY_APPEARANCE = /material|texture|light|technique|xmp/i;
const [NO_SHIFT, NO_TURN, NO_SCALE] = [
  [0, 0, 0],
  [0, 0, 0, 1],
  [1, 1, 1],
];

/** A node by its index, or one that stands for a mesh or an instance of it. */
type Key = number | { mesh: number; transform: Affine };

function checkExtensions(root: Entry): void {
  for (const name of root.list('extensionsRequired')) {
    if (typeof name !== 'string' || READ_EXTENSIONS.includes(name) || ONLY_APPEARANCE.test(name)) continue;
    if (name === 'KHR_draco_mesh_compression') {
      const remedy = 'Export it without compression, or open it in Blender and export it from there.';
      throw unsupported('Its meshes are compressed with Draco, which is not read.', remedy);
    }
    throw unsupported(
      `It needs the glTF extension ${quote(name)}, which is not read.`,
      'Export it as plain GLB or PLY.',
    );
  }
}

/** Scales, then turns by the quaternion, whose length is 1 only as nearly as it was stored, and then shifts. */
function toAffine(shift: number[], [x, y, z, w]: number[], scale: number[]): Affine {
  const two = 2 / (x * x + y * y + z * z + w * w || 1);
  const turn = [
    [1 - two * (y * y + z * z), two * (x * y + z * w), two * (x * z - y * w)],
    [two * (x * y - z * w), 1 - two * (x * x + z * z), two * (y * z + x * w)],
    [two * (x * z + y * w), two * (y * z - x * w), 1 - two * (x * x + y * y)],
  ];
  return [...turn.flatMap((column, axis) => column.map((value) => value * scale[axis])), ...shift];
}

/** A node has a matrix or the three steps, so that one factor is the identity. */
function transformOf(node: Entry): Affine {
  const matrix = node.numbers('matrix', [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]).filter((_, i) => i % 4 < 3);
  const steps = [
    node.numbers('translation', NO_SHIFT),
    node.numbers('rotation', NO_TURN),
    node.numbers('scale', NO_SCALE),
  ];
  return compose(matrix, toAffine(steps[0], steps[1], steps[2]));
}

async function instancesOf(node: Entry, accessors: Accessors): Promise<Affine[]> {
  const attributes = node.extension(INSTANCING)?.entry('attributes');
  if (!attributes) return [IDENTITY];
  const counts = new Set<number>();
  const steps: ((instance: number) => number[])[] = [];
  for (const [name, usual] of Object.entries({ TRANSLATION: NO_SHIFT, ROTATION: NO_TURN, SCALE: NO_SCALE })) {
    const width = usual.length;
    const values =
      attributes.has(name) && (await accessors.read(attributes.count(name), width === 4 ? 'VEC4' : 'VEC3'));
    if (values) counts.add(values.length / width);
    steps.push((i) => (values ? [...values.subarray(width * i, width * (i + 1))] : usual));
  }
  const [length = 1] = counts;
  if (counts.size > 1) throw malformed(`Its ${attributes.path} differ in length.`);
  checkPlacements(length);
  return Array.from({ length }, (_, i) => toAffine(steps[0](i), steps[1](i), steps[2](i)));
}

async function indicesOf(primitive: Entry, vertices: number, accessors: Accessors): Promise<Float64Array> {
  if (!primitive.has('indices')) return new Float64Array(vertices).map((_, i) => i);
  const indices = await accessors.read(primitive.count('indices'), 'SCALAR');
  checkIndices(indices, vertices);
  return indices;
}

/** Primitives that differ in material often share their vertices, and are then one part. */
async function readFaces(primitives: Entry[], accessor: number, accessors: Accessors): Promise<Part> {
  const positions = await accessors.read(accessor, 'VEC3');
  const triangles = new GrowingList(Uint32Array);
  const add = (...corners: number[]) => corners.forEach((corner) => triangles.push(corner));
  for (const primitive of primitives) {
    const mode = primitive.count('mode', TRIANGLES);
    const indices = await indicesOf(primitive, positions.length / 3, accessors);
    if (mode === STRIP) eachOfStrip(indices, add);
    else if (mode === FAN) for (let i = 2; i < indices.length; i++) add(indices[0], indices[i - 1], indices[i]);
    else if (mode !== TRIANGLES) throw primitive.fault('mode', 'a mode of glTF');
    else if (indices.length % 3 === 0) for (const corner of indices) triangles.push(corner);
    else throw malformed(`Its ${primitive.path} has ${indices.length} corners, which make no whole triangles.`);
    checkLimit('faces', triangles.length / 3);
  }
  return { positions, triangles: triangles.finish() };
}

async function readPoints(primitive: Entry, accessors: Accessors): Promise<Part> {
  const attributes = primitive.entry('attributes');
  const positions = await accessors.read(attributes.count('POSITION'), 'VEC3');
  const normals = attributes.has('NORMAL') ? await accessors.read(attributes.count('NORMAL'), 'VEC3') : undefined;
  const indices = await indicesOf(primitive, positions.length / 3, accessors);
  const chosen = (values: Float64Array) =>
    new Float64Array(3 * indices.length).map((_, i) => values[3 * indices[Math.floor(i / 3)] + (i % 3)]);
  return { positions: chosen(positions), normals: normals && chosen(normals), triangles: new Uint32Array() };
}

async function readMesh(mesh: Entry, accessors: Accessors): Promise<{ parts: Part[]; lines: number }> {
  const parts: Part[] = [];
  const byPositions = new Map<number, Entry[]>();
  let lines = 0;
  for (const primitive of mesh.items('primitives')) {
    const [mode, accessor] = [primitive.count('mode', TRIANGLES), primitive.entry('attributes').count('POSITION')];
    if (mode === POINTS) parts.push(await readPoints(primitive, accessors));
    else if (mode < TRIANGLES) lines++;
    else if (byPositions.has(accessor)) byPositions.get(accessor)?.push(primitive);
    else byPositions.set(accessor, [primitive]);
  }
  for (const [accessor, primitives] of byPositions) parts.push(await readFaces(primitives, accessor, accessors));
  return { parts, lines };
}

/** The nodes of the scene that the file shows. A file without scenes gives all that it has. */
function rootsOf(root: Entry): Key[] {
  if (root.list('scenes').length > 0) return root.item('scenes', root.count('scene', 0)).counts('nodes');
  const nodes = root.items('nodes');
  if (nodes.length === 0) return root.list('meshes').map((_, mesh) => ({ mesh, transform: IDENTITY }));
  const children = new Set(nodes.flatMap((node) => node.counts('children')));
  return [...nodes.keys()].filter((index) => !children.has(index));
}

/** Reads GLB or glTF: a mesh, or a cloud if it has no faces. Throws `invalid-input`, `unsupported-input` or `too-large`. */
export async function readGltf(bytes: Uint8Array, options: ReadOptions): Promise<Source> {
  const { root, binary } = readDocument(bytes);
  checkExtensions(root);
  const accessors = new Accessors(root, binary, options);
  const meshAt = onceEach((index) => readMesh(root.item('meshes', index), accessors));
  let [lines, poses] = [0, 0];
  const open = async (key: Key): Promise<SceneNode<Key>> => {
    if (typeof key !== 'number') {
      const mesh = await meshAt(key.mesh);
      lines += mesh.lines;
      return { transform: key.transform, parts: mesh.parts, children: [] };
    }
    const node = root.item('nodes', key);
    const own: Key[] = [];
    if (node.has('mesh')) {
      const mesh = node.count('mesh');
      const weights = (node.has('weights') ? node : root.item('meshes', mesh)).list('weights');
      if (node.has('skin') || weights.some(Boolean)) poses++;
      for (const transform of await instancesOf(node, accessors)) own.push({ mesh, transform });
    }
    return { transform: transformOf(node), parts: [], children: [...own, ...node.counts('children')] };
  };
  const source = await sceneToSource(rootsOf(root), open);
  const scenes = Math.max(1, root.list('scenes').length);
  return withRepairs({ ...source, unit: 'm' }, [
    ...leftOut(lines, 'primitive', 'of lines'),
    ...leftOut(poses, 'pose', 'by a skin or morph targets', 1),
    ...leftOut(scenes - 1, 'scene', 'beside the one that it shows', 1 - 1 / scenes),
  ]);
}
