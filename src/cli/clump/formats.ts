// The formats that the clump command writes, and how results become files.
import type { ClumpResult } from '../../clumps/clump.js';
import { SOLVERS } from '../../dem/forms.js';
import { writeClump } from '../../formats/clumps/write.js';
import { MESH_FORMATS, type MeshFormat } from '../../formats/meshes/write.js';
import { encodeForSolver, type SolverEncoding } from '../dem/solvers.js';
import { usageError } from '../exit.js';

export const OUTPUT_FORMATS = ['csv', ...SOLVERS, ...MESH_FORMATS] as const;

/** Plain data: a change makes `--resume` write anew. */
export type Encoding = { format: 'csv' | MeshFormat; ascii?: boolean } | SolverEncoding;

export interface Encoded {
  content: Uint8Array;
  /** Files that go beside it, by the ending that takes the place of its extension. */
  companions?: Record<string, Uint8Array>;
  warnings: string[];
}

/** Of the files in a folder. */
export const extensionOf = (encoding: Encoding): string =>
  'endings' in encoding ? encoding.endings[0] : encoding.format;

/** The endings that `encodeClumps` gives its companions. */
export const companionsOf = (encoding: Encoding, bonded?: boolean): string[] =>
  'endings' in encoding ? encoding.endings.slice(1) : bonded && encoding.format === 'csv' ? ['bonds.csv'] : [];

/** @throws RemeshError `invalid-option` if one file of the format cannot hold so many particles. */
export function checkHolds(format: Encoding['format'], particles: number): void {
  if (particles === 1 || MESH_FORMATS.some((mesh) => mesh === format)) return;
  throw usageError(
    `A ${format === 'csv' ? '.csv' : format} file holds one clump, and there are more particles.`,
    'Write to a folder, such as -o clumps/.',
  );
}

/** All spheres and bonds as those of one clump, for a picture. */
function together(clumps: ClumpResult[]): ClumpResult {
  if (clumps.length === 1) return clumps[0];
  let count = 0;
  const bonds = clumps.flatMap((one) => {
    const first = count;
    count += one.spheres.length / 4;
    return Array.from(one.bonds ?? [], (index) => first + index);
  });
  const spheres = Float64Array.from(clumps.flatMap((one) => [...one.spheres]));
  return { ...clumps[0], spheres, bonds: clumps[0].bonds && Uint32Array.from(bonds) };
}

/** Clumps that the format can hold, as one file. */
export function encodeClumps(clumps: { name: string; result: ClumpResult }[], encoding: Encoding): Encoded {
  if ('endings' in encoding) return encodeForSolver(clumps[0].name, clumps[0].result, encoding);
  const { format, ascii } = encoding;
  const all = together(clumps.map(({ result }) => result));
  const { bytes: content, warnings } = writeClump(all, format, { ascii });
  const endings = companionsOf(encoding, all.bonds !== undefined);
  return {
    content,
    warnings,
    companions: Object.fromEntries(endings.map((ending) => [ending, writeClump(all, 'bonds').bytes])),
  };
}
