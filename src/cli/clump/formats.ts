// The formats that the clump command writes, and how results become files.
import type { ClumpResult } from '../../clumps/clump.js';
import { writeClump } from '../../formats/clumps/write.js';
import { MESH_FORMATS } from '../../formats/meshes/write.js';
import { usageError } from '../exit.js';

export const OUTPUT_FORMATS = ['csv', ...MESH_FORMATS] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/** Plain data: a change makes `--resume` write anew. */
export interface Encoding {
  format: OutputFormat;
  ascii?: boolean;
}

export interface Encoded {
  content: Uint8Array;
  /** Files that go beside it, by the ending that takes the place of its extension. */
  companions?: Record<string, Uint8Array>;
  warnings: string[];
}

/** Of the files in a folder. */
export const extensionOf = (format: OutputFormat): string => format;

/** The endings that `encodeClumps` gives its companions. */
export const companionsOf = (format: OutputFormat, bonded?: boolean): string[] =>
  bonded && format === 'csv' ? ['bonds.csv'] : [];

/** @throws RemeshError `invalid-option` if one file of the format cannot hold so many particles. */
export function checkHolds(format: OutputFormat, particles: number): void {
  if (particles === 1 || format !== 'csv') return;
  throw usageError(
    'A .csv file holds one clump, and there are more particles.',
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
export function encodeClumps(clumps: { name: string; result: ClumpResult }[], { format, ascii }: Encoding): Encoded {
  const all = together(clumps.map(({ result }) => result));
  const { bytes: content, warnings } = writeClump(all, format, { ascii });
  const endings = companionsOf(format, all.bonds !== undefined);
  return {
    content,
    warnings,
    companions: Object.fromEntries(endings.map((ending) => [ending, writeClump(all, 'bonds').bytes])),
  };
}
