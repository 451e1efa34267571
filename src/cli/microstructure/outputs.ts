// Which files the command writes, and whether its flags suit them.
import { basename, dirname, extname, join } from 'node:path';
import { MESH_FORMATS, type MeshFormat, writeMesh } from '../../formats/meshes/write.js';
import { mortarSurface } from '../../microstructure/bulk/mortar.js';
import type { BulkMesh, Microstructure } from '../../microstructure/types.js';
import * as write from '../../microstructure/files/write.js';
import { usageError } from '../exit.js';
import type { MicrostructureFlags } from './flags.js';

const FORMATS = [...write.BULK_FORMATS, ...write.MESHER_FORMATS, 'vti' as const];

export interface Outputs {
  models: { path: string; format: (typeof FORMATS)[number] }[];
  mortar?: { path: string; format: MeshFormat };
  needsGmsh: boolean;
}

function withFormat<Format extends string>(path: string, formats: readonly Format[]) {
  const format = formats.find((known) => `.${known}` === extname(path).toLowerCase());
  if (format) return { path, format };
  const endings = formats.map((known) => `.${known}`).join(', ');
  throw usageError(`The name ${path} tells no format that can be written.`, `End it in one of ${endings}.`);
}

const isForMesher = (format: string): format is write.MesherFormat =>
  write.MESHER_FORMATS.some((own) => own === format);

/** @throws RemeshError `invalid-option` for an unknown format, or a flag that no output would show. */
export function outputsOf(flags: MicrostructureFlags): Outputs {
  const models = flags.output.map((path) => withFormat(path, FORMATS));
  const mortar = flags.mortar === undefined ? undefined : withFormat(flags.mortar, MESH_FORMATS);
  const needsGmsh = mortar !== undefined || models.some(({ format }) => !isForMesher(format) && format !== 'vti');
  const writes = (...formats: string[]) => models.some(({ format }) => formats.includes(format));
  const idle: [flag: string, given: unknown, works: boolean, outputs: string][] = [
    ['--trim-depth', flags.trimDepth, needsGmsh, 'a mesh: .msh, .vtu or .inp'],
    ['--gmsh', flags.gmsh, needsGmsh, 'a mesh: .msh, .vtu or .inp'],
    ['--order', flags.order, writes('msh', 'vtu', 'inp', 'geo'), '.msh, .vtu, .inp or .geo'],
    ['--plane', flags.plane, writes('inp'), '.inp'],
    ['--cohesive', flags.cohesive, writes('inp'), '.inp'],
    ['--voxel-size', flags.voxelSize, writes('vti'), '.vti'],
  ];
  for (const [flag, given, works, outputs] of idle) {
    if (given === undefined || works) continue;
    throw usageError(`${flag} has no effect on these outputs.`, `Leave it out, or write ${outputs}.`);
  }
  if (flags.cohesive) write.checkCohesive(true, flags.order);
  return { models, mortar, needsGmsh };
}

/** Every file that will be written. @throws RemeshError `invalid-option` for one that needs the other dimension. */
export function pathsOf({ models, mortar }: Outputs, flags: MicrostructureFlags, dimension: number): string[] {
  if (dimension === 2 && mortar) throw usageError('--mortar is for 3D, and the input is 2D.', 'Leave it out.');
  if (dimension === 3 && flags.plane) throw usageError('--plane is for 2D, and the input is 3D.', 'Leave it out.');
  if (dimension === 3 && models.some(({ format }) => format === 'svg')) {
    throw usageError('Only a 2D mesh has a picture, and the input is 3D.', 'Write a .vtu file and view that.');
  }
  const scripts = models.filter(({ format }) => format === 'geo' && dimension === 3);
  return [
    ...models.map(({ path }) => path),
    ...scripts.map(({ path }) => join(dirname(path), write.surfacesName(basename(path)))),
    ...(mortar ? [mortar.path] : []),
  ];
}

/** The content of all outputs. `mesh` and `voxels` are there if they need them. */
export function encodeOutputs(
  { models, mortar }: Outputs,
  { order, plane, cohesive }: MicrostructureFlags,
  microstructure: Microstructure,
  mesh?: BulkMesh,
  voxels?: { bytes: Uint8Array },
): { path: string; bytes: Uint8Array; warnings?: string[] }[] {
  const files = models.flatMap(({ path, format }) => {
    if (format === 'vti') return voxels ? { path, bytes: voxels.bytes } : [];
    if (!isForMesher(format)) {
      return mesh
        ? { path, bytes: write.writeBulkMesh(mesh, format, format === 'inp' ? { plane, cohesive } : {}) }
        : [];
    }
    return write
      .writeMesherInput(microstructure, format, { name: basename(path), ...(format === 'geo' && { order }) })
      .map(({ name, bytes }) => ({ path: join(dirname(path), name), bytes }));
  });
  return mortar && mesh ? [...files, { path: mortar.path, ...writeMesh(mortarSurface(mesh), mortar.format) }] : files;
}
