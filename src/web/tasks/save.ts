import { zipSync } from 'fflate';
import { RemeshError } from '../../core/errors.js';
import { placedMesh, type Specimen } from '../../core/specimen.js';
import { writeClump } from '../../formats/clumps/write.js';
import { SUMMARY_NAME } from '../../formats/file-names.js';
import { writeOutlines, type OutlineFormat } from '../../formats/tables/outlines-write.js';
import { writeShape } from '../../formats/shapes/shape-file.js';
import { writeMesh, type MeshFormat } from '../../formats/meshes/write.js';
import { writeSpecimen } from '../../formats/specimens/specimen-file.js';
import { whole } from '../../mesh/wording.js';
import type { MesherFormat } from '../../microstructure/files/write.js';
import { exampleStone } from '../../morphology/example.js';
import { sortRows, summaryCsv, type Row } from '../../summary/table.js';
import { isClump, type Result } from '../entry.js';
import type { Assembly } from './assemble.js';
import type { Meshed } from './mesh.js';

/** The format for each kind of result; `json` is a particle's shape, or the specimen file. */
export interface SaveFormats {
  surface: MeshFormat | 'json';
  outline: OutlineFormat | 'json';
  clump: MeshFormat | 'csv';
  specimen: MeshFormat | 'json';
  model: MesherFormat;
}

export interface Saveable {
  /** Unique, and the name of its row in the summary. */
  stem: string;
  result: Result;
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

/** One file as it is, and several in a zip. */
function bundled(stem: string, files: Pick<Saved, 'name' | 'bytes'>[], warnings: string[] = []): Saved {
  if (files.length === 1) return { ...files[0], warnings };
  const contents = Object.fromEntries(files.map(({ name, bytes }) => [name, bytes]));
  return { name: `${stem}.zip`, bytes: zipSync(contents, { level: ZIP_LEVEL }), warnings };
}

/** Meshes, or outlines, as one file. A shape file holds only the first. */
export function saveTogether(particles: Saveable[], formats: SaveFormats, stem = 'assembly'): Saved {
  const meshes = particles.flatMap(({ result }) => ('triangles' in result ? result : []));
  const outlines = particles.flatMap(({ stem: name, result }) =>
    'outline' in result ? { name, outline: result.outline } : [],
  );
  const name = `${stem}.${meshes.length > 0 ? formats.surface : formats.outline}`;
  if (meshes.length > 0 && formats.surface !== 'json') return { name, ...writeMesh(meshes, formats.surface) };
  if (outlines.length > 0 && formats.outline !== 'json')
    return { name, bytes: writeOutlines(outlines, formats.outline), warnings: [] };
  return { name, bytes: writeShape((particles[0].result as Meshed).shape), warnings: [] };
}

/** A particle's file, and beside the table of a bonded clump that of its bonds. */
function filesOf({ stem, result }: Saveable, formats: SaveFormats): Saved[] {
  if (!isClump(result)) return [saveTogether([{ stem, result }], formats, stem)];
  const spheres = { name: `${stem}.${formats.clump}`, ...writeClump(result, formats.clump) };
  return result.bonds && formats.clump === 'csv'
    ? [spheres, { name: `${stem}.bonds.csv`, ...writeClump(result, 'bonds') }]
    : [spheres];
}

export function saveOne(particle: Saveable, formats: SaveFormats): Saved {
  const files = filesOf(particle, formats);
  return bundled(particle.stem, files, files[0].warnings);
}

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
  return bundled('model', files);
}

export const saveExample = async (name: string): Promise<Saved> => ({
  name,
  ...writeMesh(await exampleStone(), 'ply'),
});

/** A zip of all results and of their tables. The summary's rows get their files' names and the writers' warnings. */
export function saveAll(
  {
    stem,
    particles,
    summary,
    descriptors,
  }: { stem: string; particles: Saveable[]; summary: Row[]; descriptors?: Row[] },
  formats: SaveFormats,
): Saved {
  const byStem = new Map(particles.map((particle) => [particle.stem, filesOf(particle, formats)]));
  const rows = summary.map((row) => {
    const saved = byStem.get(row.name)?.[0];
    return saved ? { ...row, file: saved.name, warnings: [...(row.warnings ?? []), ...saved.warnings] } : row;
  });
  const files = [...byStem.values()].flat();
  const tables = [
    { name: SUMMARY_NAME, bytes: summaryCsv(sortRows(rows)) },
    ...(descriptors ? [{ name: DESCRIPTORS_NAME, bytes: summaryCsv(sortRows(descriptors)) }] : []),
  ];
  const warnings = files.flatMap(({ name, warnings: own }) => own.map((warning) => `${name}: ${warning}`));
  return bundled(stem, [...files, ...tables], warnings);
}
