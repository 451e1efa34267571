import { RemeshError } from '../../core/errors.js';
import type { FileBytes } from '../../core/geometry.js';
import { checkValues, ofType, oneOf, refuse, refuseOptions } from '../../core/option-rules.js';
import { checkFormat } from '../../formats/basics/refusals.js';
import { writeVtu } from '../../formats/meshes/vtu.js';
import { materialOf, materialsOf } from '../bodies.js';
import { nodesPerElement } from '../bulk/elements.js';
import { writeGeo } from './geo.js';
import { writeInp } from './inp.js';
import { writeMsh } from './msh.js';
import { writePicture } from './picture.js';
import { writePoly } from './poly.js';
import { writeMaterialGrid } from './voxels.js';
import { lengthRule } from '../inclusions.js';
import { layOut } from '../layout/layout.js';
import type { BulkMesh, BulkOptions, Microstructure } from '../types.js';

export const BULK_FORMATS = ['msh', 'vtu', 'inp', 'svg'] as const;
export const MESHER_FORMATS = ['geo', 'poly'] as const;
export const PLANE_STATES = ['strain', 'stress'] as const;
export const ORDER_RULE = oneOf([1, 2]);

export type BulkFormat = (typeof BULK_FORMATS)[number];
export type MesherFormat = (typeof MESHER_FORMATS)[number];

const VTK_CELLS = { 2: ['triangle', 'triangle6'], 3: ['tetra', 'tetra10'] } as const;

/** @throws RemeshError `invalid-input` unless `value` has a dimension and the list `part`, as `maker` gives it. */
export function checkMadeBy(maker: string, value: object, part: string): void {
  const fields: Record<string, unknown> = Object(value);
  if ((fields.dimension === 2 || fields.dimension === 3) && Array.isArray(fields[part])) return;
  throw new RemeshError('invalid-input', `This is not a result of ${maker}.`, 'Await that call, and pass its result.');
}

/** @throws RemeshError `invalid-option` unless cohesive elements can be written. */
export function checkCohesive(isInp: boolean, order = 1): void {
  if (!isInp) refuse('Only an INP file has cohesive elements.', 'Write one, or leave them out.');
  if (order !== 1) refuse('Abaqus has no quadratic cohesive elements.', 'Use order 1.');
}

function writeRegionsVtu({ dimension, order, positions, regions, report }: BulkMesh): FileBytes {
  const counts = regions.map(({ nodes }) => nodes.length / nodesPerElement(dimension, order));
  const [region, material] = [0, 1].map(() => new Int32Array(counts.reduce((sum, count) => sum + count)));
  const materials = materialsOf(report.phases);
  let first = 0;
  regions.forEach((own, at) => {
    region.fill(own.number, first, first + counts[at]);
    material.fill(materials.indexOf(materialOf(own)), first, (first += counts[at]));
  });
  const cells = regions.map(({ nodes }) => ({ type: VTK_CELLS[dimension][order - 1], nodes }));
  return writeVtu({ positions, cells, cellData: { region, material } });
}

/**
 * A bulk mesh as the bytes of a file. `svg` is a picture of a mesh in the plane.
 * @param options `plane` chooses the elements of an INP file in the plane; the default is `strain`. `cohesive` joins
 * the particles of an INP file to what is round them by cohesive elements.
 * @throws RemeshError `invalid-option`
 */
export function writeBulkMesh(
  mesh: BulkMesh,
  format: BulkFormat,
  options: { plane?: (typeof PLANE_STATES)[number]; cohesive?: boolean } = {},
): FileBytes {
  checkMadeBy('meshMicrostructure', mesh, 'regions');
  checkFormat(format, BULK_FORMATS);
  checkValues(options, { plane: oneOf(PLANE_STATES), cohesive: ofType('boolean') });
  if (options.cohesive) checkCohesive(format === 'inp', mesh.order);
  if (format !== 'inp' || mesh.dimension === 3) refuseOptions(options, ['plane'], 'anything but INP in the plane');
  if (format === 'svg' && mesh.dimension === 3)
    refuse('Only a mesh in the plane has a picture.', 'Write VTU to view it.');
  if (format === 'inp') return writeInp(mesh, options.plane ?? 'strain', options.cohesive ?? false);
  return { msh: writeMsh, vtu: writeRegionsVtu, svg: writePicture }[format](mesh);
}

/**
 * A mesher's input: `geo` for Gmsh, `poly` for TetGen or Triangle.
 * @param options `name` is the file's, without a folder; the default is `model.geo` or `model.poly`.
 * @returns That file, and for `geo` in space also the file of surfaces that must lie beside it.
 * @throws RemeshError `invalid-option`
 */
export function writeMesherInput(
  microstructure: Microstructure,
  format: MesherFormat,
  options: { name?: string; order?: BulkOptions['order'] } = {},
): { name: string; bytes: FileBytes }[] {
  checkMadeBy('assembleMicrostructure', microstructure, 'particles');
  checkFormat(format, MESHER_FORMATS);
  checkValues(options, { name: ofType('string'), order: ORDER_RULE });
  const { name = `model.${format}`, order = 1 } = options;
  if (format === 'poly') {
    refuseOptions(options, ['order'], 'a .poly file');
    return [{ name, bytes: writePoly(microstructure) }];
  }
  const { script, surfaces } = writeGeo(microstructure, layOut(microstructure), surfacesName(name), order);
  return [{ name, bytes: script }, ...(surfaces ? [{ name: surfacesName(name), bytes: surfaces }] : [])];
}

/**
 * The model on a grid, as a VTI file with the cell arrays `material` and `region`.
 * @param options `voxelSize` is about the side of a voxel; the default is half of the model's `elementSize`.
 * @returns The file, the voxels along each axis, and each material's number and share of them.
 * @throws RemeshError `invalid-option`, `too-large`
 */
export function writeVoxels(microstructure: Microstructure, options: { voxelSize?: number } = {}) {
  checkMadeBy('assembleMicrostructure', microstructure, 'particles');
  checkValues(options, { voxelSize: lengthRule(false) });
  return writeMaterialGrid(microstructure, options.voxelSize ?? microstructure.elementSize / 2);
}

/** The name of the file that goes with a script. Gmsh's strings have no escapes, so it keeps only safe characters. */
export const surfacesName = (script: string): string =>
  `${script.replace(/\.geo$/i, '').replace(/[^\p{L}\p{M}\p{N} ._-]/gu, '_')}.surfaces.msh`;
