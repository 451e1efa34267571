import { Matrix4, Vector3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { expect, it, vi } from 'vitest';
import {
  accessor,
  COUNTED_EXCHANGE_FILES,
  glb,
  gltfOf,
  gltfText,
  tetrahedronGltf,
  volumeOf,
} from './exchange-samples.js';
import { cornersOf, expectRefusal, read, TETRAHEDRON } from './support.js';

const near = (values) => values.map((value) => expect.closeTo(value, 5));
const primitives = (...list) => ({
  meshes: [{ primitives: list.map((rest) => ({ attributes: { POSITION: 0 }, ...rest })) }],
});

/** The corners of all faces as three.js places them. It winds a mirrored mesh only as it draws it. */
async function cornersByThree(bytes) {
  // It warns of accessors without bounds, which only a viewer needs.
  const warn = vi.spyOn(console, 'warn').mockReturnValue();
  const { scene } = await new GLTFLoader().parseAsync(bytes.buffer, '');
  warn.mockRestore();
  scene.updateMatrixWorld();
  const corners = [];
  scene.traverse((node) => {
    if (!node.isMesh) return;
    const { index, attributes } = node.geometry;
    for (let copy = 0; copy < (node.isInstancedMesh ? node.count : 1); copy++) {
      const matrix = new Matrix4();
      node.getMatrixAt?.(copy, matrix);
      const order = matrix.premultiply(node.matrixWorld).determinant() < 0 ? [0, 2, 1] : [0, 1, 2];
      for (let i = 0; i < (index ?? attributes.position).count; i++) {
        const at = i - (i % 3) + order[i % 3];
        corners.push(
          ...new Vector3().fromBufferAttribute(attributes.position, index?.getX(at) ?? at).applyMatrix4(matrix),
        );
      }
    }
  });
  return corners;
}

const INTERLEAVED = gltfOf(
  [Int16Array.of(9, 0, 0, 0, 9, -32768, 0, 0, 9, 0, 16000, 0, 9, 0, 0, 32767), new Uint8Array(TETRAHEDRON.triangles)],
  [accessor(0, 5122, 4, 'VEC3', { byteOffset: 2, normalized: true }), accessor(1, 5121, 12, 'SCALAR')],
);
INTERLEAVED.json.bufferViews[0].byteStride = 8;

const sparse = { count: 2, indices: { bufferView: 0, componentType: 5123 }, values: { bufferView: 1 } };

it.each(
  Object.entries({
    'nested and mirrored nodes': tetrahedronGltf({
      scenes: [{ nodes: [0, 3] }],
      nodes: [
        { children: [1, 2], translation: [1, 2, 3], rotation: [0.1, 0.5, -0.7, 0.5], scale: [2, 3, 4] },
        { mesh: 0, scale: [-1, 1, 1] },
        { mesh: 0, matrix: [0, 1, 0, 0, -2, 0, 0, 0, 0, 0, 3, 0, 7, 8, 9, 1] },
        { mesh: 0 },
        { mesh: 0, name: 'in no scene' },
      ],
    }),
    'strided and normalised numbers': INTERLEAVED,
    'a sparse accessor': gltfOf(
      [Uint16Array.of(1, 2), Float32Array.of(1, 2, 3, 4, 5, 7)],
      [accessor(undefined, 5126, 3, 'VEC3', { sparse })],
      primitives({}),
    ),
    'a fan and a list': tetrahedronGltf(primitives({ mode: 6 }, { indices: 1 })),
    instances: gltfOf(
      [new Float32Array(TETRAHEDRON.positions), TETRAHEDRON.triangles, Float32Array.of(1, 2, 3, -4, 5, 6)],
      [accessor(0, 5126, 4, 'VEC3'), accessor(1, 5125, 12, 'SCALAR'), accessor(2, 5126, 2, 'VEC3')],
      {
        nodes: [
          { mesh: 0, scale: [1, 2, 3], extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 2 } } } },
        ],
      },
    ),
  }),
)('reads %s as three.js does', async (_, file) => {
  const { mesh, unit } = await read(glb(file));
  expect(cornersOf(mesh)).toEqual(near(await cornersByThree(glb(file))));
  expect(unit).toBe('m');
});

it('winds all triangles of a strip alike', async () => {
  const { mesh } = await read(glb(tetrahedronGltf(primitives({ mode: 5 }))));
  expect([...mesh.triangles]).toEqual([0, 1, 2, 2, 1, 3]);
});

it.each(['glTF', 'GLB with meshopt'])('reads %s', async (name) => {
  expect(volumeOf((await read(COUNTED_EXCHANGE_FILES[name])).mesh)).toBe(volumeOf(TETRAHEDRON));
});

it('asks for its buffer by the plain name, and for no texture', async () => {
  const file = tetrahedronGltf({ images: [{ uri: 'skin.jpg' }], extensionsRequired: ['KHR_texture_basisu'] });
  const asked = [];
  const loadSibling = async (name) => asked.push(name) && file.binary;
  expect((await read(gltfText(file, 'st%C3%A9n%201.bin'), { loadSibling })).mesh).toEqual(TETRAHEDRON);
  await expect(read(gltfText(file, '..%2Fother.bin'), { loadSibling })).rejects.toThrow(/not a file beside it/);
  expect(asked).toEqual(['stén 1.bin']);
});

it('reads points as a cloud, whose normals stay normal to the surface', async () => {
  const file = gltfOf(
    [Float32Array.of(1, 2, 3, 0.6, 0.8, 0)],
    [0, 12].map((byteOffset) => accessor(0, 5126, 1, 'VEC3', { byteOffset })),
    {
      ...primitives({ mode: 0, attributes: { POSITION: 0, NORMAL: 1 } }),
      nodes: [{ mesh: 0, scale: [-3, 4, 1] }],
    },
  );
  const { cloud } = await read(glb(file));
  expect([...cloud.positions, ...cloud.normals]).toEqual(near([-3, 8, 3, -Math.SQRT1_2, Math.SQRT1_2, 0]));
});

it('lists the points, lines and scenes that it leaves out', async () => {
  const file = tetrahedronGltf({
    ...primitives({ indices: 1 }, { mode: 0 }, { mode: 1 }),
    scenes: [{}, { nodes: [0] }],
    scene: 1,
  });
  const { mesh, repairs } = await read(glb(file));
  expect(mesh).toEqual(TETRAHEDRON);
  expect(repairs.map(({ message }) => /\d+ \w+/.exec(message)[0])).toEqual(['4 points', '1 primitive', '1 scene']);
});

it.each([
  [{ extensionsRequired: ['KHR_draco_mesh_compression'] }, /Draco/, 'unsupported-input'],
  [{ asset: { version: '1.0' } }, /another version/, 'unsupported-input'],
  [{ nodes: [{ children: [0] }] }, /part of itself/],
  [{ nodes: [{ mesh: 3 }] }, /meshes\[3\] is missing/],
  [{ accessors: [accessor(0, 5126, 4e9, 'VEC3')] }, /past the limit/, 'too-large'],
  [{ accessors: [accessor(0, 5126, 2e7, 'VEC3')] }, /does not fit/],
  [{ accessors: [accessor(0, 5126, 3, 'VEC3'), accessor(1, 5125, 12, 'SCALAR')] }, /index 3/],
  [{ nodes: [{ children: Array(600_000).fill(0) }] }, /million/, 'too-large'],
])('names the fault in document %#', (rest, pattern, code) => expectRefusal(glb(tetrahedronGltf(rest)), pattern, code));
