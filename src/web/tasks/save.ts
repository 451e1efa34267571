import { zipSync } from 'fflate';
import { SUMMARY_NAME } from '../../formats/file-names.js';
import { writeOutlines, type OutlineFormat } from '../../formats/tables/outlines-write.js';
import { writeShape } from '../../formats/shapes/shape-file.js';
import { writeMesh, type MeshFormat } from '../../formats/meshes/write.js';
import { exampleStone } from '../../morphology/example.js';
import { sortRows, summaryCsv, type Row } from '../../summary/table.js';
import type { Meshed } from './mesh.js';

/** The format for each kind of result; `json` is the shape. */
export interface SaveFormats {
  surface: MeshFormat | 'json';
  outline: OutlineFormat | 'json';
}

export interface Saveable {
  /** Unique, and the name of its row in the summary. */
  stem: string;
  result: Meshed;
}

export interface Saved {
  name: string;
  bytes: Uint8Array;
  warnings: string[];
}

/** Coordinates hardly compress, so more effort only keeps the user waiting. */
const ZIP_LEVEL = 1;
/** In a folder, where no result can have its name, and where it is not taken for an input. */
const DESCRIPTORS_NAME = 'descriptors/summary.csv';

/** Results of one kind as one file. A shape file holds only the first. */
export function saveTogether(particles: Saveable[], formats: SaveFormats, stem = 'assembly'): Saved {
  const meshes = particles.flatMap(({ result }) => ('triangles' in result ? result : []));
  const outlines = particles.flatMap(({ stem: name, result }) =>
    'outline' in result ? { name, outline: result.outline } : [],
  );
  const name = `${stem}.${meshes.length > 0 ? formats.surface : formats.outline}`;
  if (meshes.length > 0 && formats.surface !== 'json') return { name, ...writeMesh(meshes, formats.surface) };
  if (outlines.length > 0 && formats.outline !== 'json')
    return { name, bytes: writeOutlines(outlines, formats.outline), warnings: [] };
  return { name, bytes: writeShape(particles[0].result.shape), warnings: [] };
}

export const saveOne = (particle: Saveable, formats: SaveFormats): Saved =>
  saveTogether([particle], formats, particle.stem);

export const saveExample = async (name: string): Promise<Saved> => ({
  name,
  ...writeMesh(await exampleStone(), 'ply'),
});

/** A zip of all results and of two tables. The summary's rows get their files' names and the writers' warnings. */
export function saveAll(
  { particles, summary, descriptors }: { particles: Saveable[]; summary: Row[]; descriptors: Row[] },
  formats: SaveFormats,
): Saved {
  const byStem = new Map(particles.map((particle) => [particle.stem, saveOne(particle, formats)]));
  const rows = summary.map((row) => {
    const saved = byStem.get(row.name);
    return saved ? { ...row, file: saved.name, warnings: [...(row.warnings ?? []), ...saved.warnings] } : row;
  });
  const files = [...byStem.values()];
  const contents = {
    ...Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])),
    [SUMMARY_NAME]: summaryCsv(sortRows(rows)),
    [DESCRIPTORS_NAME]: summaryCsv(sortRows(descriptors)),
  };
  return {
    name: 'meshes.zip',
    bytes: zipSync(contents, { level: ZIP_LEVEL }),
    warnings: files.flatMap(({ name, warnings }) => warnings.map((warning) => `${name}: ${warning}`)),
  };
}
