import { RemeshError } from '../../core/errors.js';
import type { FileBytes, Coordinates, Mesh, MeshInput } from '../../core/geometry.js';
import { checkValues, oneOf } from '../../core/option-rules.js';
import { writeObj } from './obj.js';
import { writeOff } from './off.js';
import { writePly } from './ply-write.js';
import { checkFormat } from '../basics/refusals.js';
import { spaceNote } from './space.js';
import { singlePrecisionWarnings, writeAsciiStl, writeBinaryStl } from './stl-write.js';
import { writeSurfaceVtu } from './vtu.js';

export const MESH_FORMATS = ['ply', 'stl', 'obj', 'off', 'vtu'] as const;
export type MeshFormat = (typeof MESH_FORMATS)[number];

export interface WriteOptions {
  /** Write PLY, STL or VTU as text. OBJ and OFF always are. */
  ascii?: boolean;
  /** What the header is to say, for 3D Slicer. Default: the `space` of `remesh`'s results. */
  space?: Coordinates['space'];
}

function toWritable(input: MeshInput): Mesh {
  const refuse = (reason: string) =>
    new RemeshError('invalid-input', reason, 'Give { positions, triangles }: three numbers a vertex and a face.');
  const { positions, triangles } = input ?? {};
  if (positions?.length % 3 !== 0 || triangles?.length % 3 !== 0) throw refuse('That is not a mesh.');
  for (let i = 0; i < positions.length; i++) {
    if (!Number.isFinite(positions[i])) throw refuse(`Vertex ${Math.floor(i / 3)} is not finite.`);
  }
  const vertices = positions.length / 3;
  for (let i = 0; i < triangles.length; i++) {
    const index = triangles[i];
    if (index >>> 0 !== index || index >= vertices) throw refuse(`There is no vertex ${index}.`);
  }
  return {
    positions: positions instanceof Float64Array ? positions : Float64Array.from(positions),
    triangles: triangles instanceof Uint32Array ? triangles : Uint32Array.from(triangles),
  };
}

/** Several meshes as one, in their order. */
export function joinMeshes(meshes: Mesh[]): Mesh {
  if (meshes.length === 1) return meshes[0];
  const positions = new Float64Array(meshes.reduce((sum, mesh) => sum + mesh.positions.length, 0));
  const triangles = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.triangles.length, 0));
  let [vertices, corners] = [0, 0];
  for (const mesh of meshes) {
    positions.set(mesh.positions, 3 * vertices);
    for (const index of mesh.triangles) triangles[corners++] = vertices + index;
    vertices += mesh.positions.length / 3;
  }
  return { positions, triangles };
}

/** Those of `remesh`'s results, if each mesh has them. */
function distancesOf(meshes: (MeshInput & { distances?: ArrayLike<number> })[]): Float64Array | undefined {
  if (!meshes.every(({ positions, distances }) => distances?.length === positions.length / 3)) return undefined;
  return Float64Array.from(meshes.flatMap(({ distances = [] }) => Array.from(distances)));
}

/**
 * One mesh, or several together, as the bytes of a file. Every format but binary STL keeps double precision;
 * `warnings` says when STL's single precision damages the mesh.
 * Throws `invalid-option` for an unknown format, and `invalid-input` for an index or coordinate that is none.
 */
export function writeMesh(
  mesh: MeshInput | MeshInput[],
  format: MeshFormat,
  options: WriteOptions = {},
): { bytes: FileBytes; warnings: string[] } {
  checkFormat(format, MESH_FORMATS);
  const ascii = options.ascii ?? false;
  const inputs = Array.isArray(mesh) ? mesh : [mesh];
  const meshes = inputs.map(toWritable);
  const faceCounts = meshes.map(({ triangles }) => triangles.length / 3);
  if (options.space !== undefined) checkValues({ space: options.space }, { space: oneOf(['RAS', 'LPS']) });
  const spaces = new Set(inputs.flatMap((input) => options.space ?? (input as Coordinates).space ?? []));
  const space = spaces.size === 1 ? [...spaces][0] : undefined;
  const note = spaceNote(space);
  const writers = {
    ply: () => writePly(joinMeshes(meshes), ascii, note),
    stl: () => (ascii ? writeAsciiStl(meshes, note) : writeBinaryStl(joinMeshes(meshes), note)),
    obj: () => writeObj(meshes, note),
    off: () => writeOff(joinMeshes(meshes)),
    vtu: () => writeSurfaceVtu({ ...joinMeshes(meshes), space }, faceCounts, distancesOf(inputs), ascii),
  };
  const warnings = format === 'stl' ? singlePrecisionWarnings(meshes, ascii) : [];
  if (spaces.size > 1)
    warnings.push(
      'Some meshes are in RAS and some in LPS, so they lie turned by 180° to each other. Write them apart.',
    );
  return { bytes: writers[format](), warnings };
}
