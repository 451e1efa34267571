import { zipSync } from 'fflate';
import { RemeshError } from '../../core/errors.js';
import { placedMesh, type Specimen } from '../../core/specimen.js';
import { SUMMARY_NAME } from '../../formats/file-names.js';
import { writeOutlines, type OutlineFormat } from '../../formats/tables/outlines-write.js';
import { writeShape } from '../../formats/shapes/shape-file.js';
import { writeMesh, type MeshFormat } from '../../formats/meshes/write.js';
import { writeSpecimen } from '../../formats/specimens/specimen-file.js';
import { whole } from '../../mesh/wording.js';
import type { MesherFormat } from '../../microstructure/files/write.js';
import { exampleStone } from '../../morphology/example.js';
import { sortRows, summaryCsv, type Row } from '../../summary/table.js';
import type { Assembly } from './assemble.js';
import type { Meshed } from './mesh.js';

/** The format for each kind of result; `json` is a particle's shape, or the specimen file. */
export interface SaveFormats {
  surface: MeshFormat | 'json';
  outline: OutlineFormat | 'json';
  specimen: MeshFormat | 'json';
  model: MesherFormat;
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
/** A file is made in memory, and with more faces it takes more than a tab has. */
const MOST_SPECIMEN_FACES = 5_000_000;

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

function saveSpecimen(specimen: Specimen, format: SaveFormats['specimen']): Saved {
  const name = `specimen.${format}`;
  if (format === 'json') return { name, bytes: writeSpecimen(specimen), warnings: [] };
  const faces = specimen.particles.reduce(
    (sum, { shape }) => sum + specimen.shapes[shape].mesh.triangles.length / 3,
    0,
  );
  if (faces > MOST_SPECIMEN_FACES) {
    const reason = `The particles have ${whole(faces)} faces, past the page's limit of ${whole(MOST_SPECIMEN_FACES)}.`;
    throw new RemeshError('too-large', reason, 'Pack them with fewer faces, or save the specimen file.');
  }
  return {
    name,
    ...writeMesh(
      specimen.particles.map((_, at) => placedMesh(specimen, at)),
      format,
    ),
  };
}

/** Gmsh's input is two files in space, which go into a zip. */
export async function saveAssembly(assembly: Assembly, formats: SaveFormats): Promise<Saved> {
  if ('specimen' in assembly) return saveSpecimen(assembly.specimen, formats.specimen);
  const files = (await import('../../microstructure/files/write.js')).writeMesherInput(assembly, formats.model);
  const zip = () => zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])), { level: ZIP_LEVEL });
  return { ...(files.length === 1 ? files[0] : { name: 'model.zip', bytes: zip() }), warnings: [] };
}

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
