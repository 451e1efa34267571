import type { Clump } from '../../core/clump.js';
import { RemeshError } from '../../core/errors.js';
import type { FileBytes, Coordinates } from '../../core/geometry.js';
import { checkValues, ofType } from '../../core/option-rules.js';
import { option } from '../../core/terms.js';
import { checkFormat } from '../basics/refusals.js';
import { joinMeshes, MESH_FORMATS, writeMesh } from '../meshes/write.js';
import { writeCsv } from '../tables/csv.js';
import { ballMeshes } from './ball-mesh.js';
import { writeClumpVtu } from './clump-vtu.js';

export const CLUMP_FORMATS = ['csv', 'bonds', ...MESH_FORMATS] as const;
export type ClumpFormat = (typeof CLUMP_FORMATS)[number];

export interface WriteClumpOptions {
  /** Write PLY, STL or VTU as text. */
  ascii?: boolean;
}

export const SPHERE_COLUMNS = ['x', 'y', 'z', 'r'];

function checkClump(clump: Clump): void {
  const { spheres, bonds = new Uint32Array() } = clump ?? {};
  const hasSpheres =
    spheres instanceof Float64Array &&
    spheres.length > 0 &&
    spheres.length % 4 === 0 &&
    spheres.every((value, at) => Number.isFinite(value) && (at % 4 < 3 || value > 0));
  const hasBonds = () =>
    bonds instanceof Uint32Array && bonds.length % 2 === 0 && bonds.every((index) => 4 * index < spheres.length);
  if (!hasSpheres || !hasBonds())
    throw new RemeshError('invalid-input', 'That is not a clump.', 'Give a result of clump.');
}

function writeTable(header: string[], values: Float64Array | Uint32Array): FileBytes {
  const width = header.length;
  const rows = Array.from({ length: values.length / width }, (_, row) => [
    ...values.subarray(width * row, width * (row + 1)),
  ]);
  return writeCsv([header, ...rows]);
}

/**
 * A clump as the bytes of a file. `csv` has a row x,y,z,r for each sphere, and `bonds` a row for each bond, with the
 * numbers of its two spheres counted from 1. The mesh formats hold a ball for each sphere, to be looked at.
 * @throws RemeshError `invalid-option` for an unknown format, and `invalid-input` for what is no clump.
 */
export function writeClump(
  clump: Clump & Pick<Coordinates, 'space'>,
  format: ClumpFormat,
  options: WriteClumpOptions = {},
): { bytes: FileBytes; warnings: string[] } {
  checkFormat(format, CLUMP_FORMATS);
  checkValues(options, { ascii: ofType('boolean') });
  checkClump(clump);
  const { spheres, bonds, space } = clump;
  if (format === 'csv') return { bytes: writeTable(SPHERE_COLUMNS, spheres), warnings: [] };
  if (format === 'vtu') return { bytes: writeClumpVtu(clump, options.ascii), warnings: [] };
  if (format !== 'bonds') return writeMesh(joinMeshes(ballMeshes(spheres)), format, { ...options, space });
  if (!bonds)
    throw new RemeshError('invalid-option', 'The clump has no bonds.', `Make it with the option ${option('bonded')}.`);
  return {
    bytes: writeTable(
      ['first', 'second'],
      bonds.map((index) => index + 1),
    ),
    warnings: [],
  };
}
