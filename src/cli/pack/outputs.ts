import { readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import { RemeshError } from '../../core/errors.js';
import { particleName, placedMesh } from '../../core/specimen.js';
import { MESH_FORMATS, writeMesh, type MeshFormat } from '../../formats/meshes/write.js';
import { writeSpecimen } from '../../formats/specimens/specimen-file.js';
import { writeCsv } from '../../formats/tables/csv.js';
import { checkOutputs, isFolder, writeWhole, type InputFiles } from '../../node/files.js';
import type { PackResult } from '../../packing/place.js';
import type { Plan } from '../../packing/plan.js';
import { someOf } from '../collection.js';
import { usageError } from '../exit.js';
import { outputOf, type Output } from '../output.js';
import { whole } from '../../summary/text.js';
import type { PackFlags } from './flags.js';

const OTHER_FORMATS = ['json', 'csv'] as const;
type Format = MeshFormat | (typeof OTHER_FORMATS)[number];
export type PackOutput = Output<Format>;

/** A file is made in memory, and with more faces some formats pass 2 GB. */
const MOST_FACES_IN_A_FILE = { binary: 20e6, text: 5e6 };
const PARTICLE_FILE = new RegExp(`^particle-\\d+\\.(${MESH_FORMATS.join('|')})$`);

const isMeshFormat = (format: Format | undefined): format is MeshFormat => MESH_FORMATS.some((it) => it === format);
const holdsMeshes = ({ kind, format }: PackOutput) => kind === 'folder' || isMeshFormat(format);
const particlePath = ({ path, format = 'ply' }: PackOutput, particle: number) =>
  join(path, `${particleName(particle)}.${format}`);

/** `--format` concerns the meshes alone. @throws RemeshError `invalid-option` */
export function outputsOf({ output, format, ascii }: PackFlags): PackOutput[] {
  const outputs = output.map((path) => {
    const isOther = OTHER_FORMATS.some((other) => extname(path).toLowerCase() === `.${other}`) && !isFolder(path);
    return outputOf<Format>(path, isOther ? undefined : format, [...MESH_FORMATS, ...OTHER_FORMATS]);
  });
  if ((format || ascii) && !outputs.some(holdsMeshes))
    throw usageError(`${format ? '--format' : '--ascii'} concerns meshes, and none is written.`, 'Leave it out.');
  return outputs;
}

/** Every file that is written for so many particles. */
export const pathsOf = (outputs: PackOutput[], particles: number): string[] =>
  outputs.flatMap((output) =>
    output.kind === 'file'
      ? output.path
      : Array.from({ length: particles }, (_, particle) => particlePath(output, particle)),
  );

/** Finds out before the packing whether it can be written. @throws RemeshError */
export function checkWritable(
  outputs: PackOutput[],
  flags: PackFlags,
  { forms, particles }: Plan,
  inputs: InputFiles,
): void {
  checkOutputs([...pathsOf(outputs, particles.length), flags.report], inputs);
  const faces = particles.reduce((sum, { shape }) => sum + forms[shape].mesh.triangles.length / 3, 0);
  for (const { kind, path, format } of outputs) {
    const most = MOST_FACES_IN_A_FILE[flags.ascii || format === 'obj' || format === 'off' ? 'text' : 'binary'];
    if (kind === 'folder' || !isMeshFormat(format) || faces <= most) continue;
    const reason = `The ${whole(particles.length)} particles have ${whole(faces)} faces, past the limit of ${whole(most)} for this file.`;
    throw new RemeshError('too-large', reason, 'Give fewer --faces, or write a folder or a specimen file.', path);
  }
}

function posesCsv({ specimen: { particles, shapes }, report: { sizes, volumes } }: PackResult): Uint8Array {
  const rows = particles.map(({ shape, scale, position, rotation }, i) => [
    particleName(i),
    shapes[shape].name,
    sizes[i],
    volumes[i],
    scale,
    ...position,
    ...rotation,
  ]);
  return writeCsv([['name', 'shape', 'sieveSize', 'volume', 'scale', 'x', 'y', 'z', 'qw', 'qx', 'qy', 'qz'], ...rows]);
}

/** Particles of an earlier specimen would cross the new ones, but are not ours to delete. */
function leftOver(output: PackOutput, particles: number): string[] {
  const ours = new Set(pathsOf([output], particles));
  const others = readdirSync(output.path).filter(
    (name) => PARTICLE_FILE.test(name) && !ours.has(join(output.path, name)),
  );
  return others.length === 0
    ? []
    : [`${output.path} also holds ${someOf(others.sort())}, from another run. Remove those before you use the folder.`];
}

/** Writes one output, and returns its warnings. */
export function writeOutput(output: PackOutput, result: PackResult, { ascii }: PackFlags): string[] {
  const { specimen } = result;
  const { path, format = 'ply' } = output;
  if (!isMeshFormat(format)) {
    writeWhole(path, format === 'json' ? writeSpecimen(specimen) : posesCsv(result));
    return [];
  }
  const write = (file: string, particles: number[]) => {
    const { bytes, warnings } = writeMesh(
      particles.map((particle) => placedMesh(specimen, particle)),
      format,
      { ascii },
    );
    writeWhole(file, bytes);
    return warnings;
  };
  const all = [...specimen.particles.keys()];
  if (output.kind === 'file') return write(path, all);
  // The last particle is the smallest, and so the one that rounding harms most.
  const warnings = all.flatMap((particle) => write(particlePath(output, particle), [particle]));
  return [...warnings.slice(-1), ...leftOver(output, all.length)];
}
