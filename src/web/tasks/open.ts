import { RemeshError } from '../../core/errors.js';
import type { Control } from '../../core/options.js';
import type { Particle, Particles, SkippedParticle, Source } from '../../core/source.js';
import { checkLimit } from '../../formats/basics/limits.js';
import { hasInputExtension } from '../../formats/file-names.js';
import { readSource, readStack } from '../../formats/read.js';
import { writeLabels, type LabelFormat } from '../../formats/write-labels.js';
import { exampleStone } from '../../morphology/example.js';
import { splitParticles } from '../../prepare/particles.js';
import type { Picked } from '../entry.js';
import { optionsFor, type OpenOptions } from '../open-options.js';
import { failureOf, type Failure } from '../wording.js';

export interface Opened {
  kind?: Source['kind'];
  particles: Particle[];
  skipped: SkippedParticle[];
  /** Which of `others` hold this file's data. A failure is returned, not thrown, so that these are known even then. */
  used: number[];
  failure?: Failure;
}

/** A file, the slices of a volume, or with neither the example. */
export interface Opening {
  file?: File;
  slices?: File[];
  folders: string[];
  /** Where a header may find its data. */
  others: Picked[];
}

export async function bytesOf(file: File): Promise<Uint8Array> {
  checkLimit('bytes', file.size);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new RemeshError('file-system', 'The file cannot be read: it may have changed or moved.', 'Open it again.');
  });
  return new Uint8Array(buffer);
}

/** The index of a header's data: in the header's own folder, since others may hold a file of that name, or given alone. */
function findSibling(name: string, folders: string[], others: Picked[]): number {
  const at = (path: string) => others.findLastIndex((other) => [...other.folders, other.file.name].join('/') === path);
  const beside = at([...folders, name].join('/'));
  return beside < 0 ? at(name) : beside;
}

/** Adds to `used` the index of each of `others` that it reads. */
export async function sourceOf(
  { file, slices, folders, others }: Opening,
  { raw, heights }: OpenOptions,
  used: number[] = [],
): Promise<Source> {
  if (slices) return readStack(slices.map((slice) => ({ name: slice.name, load: () => bytesOf(slice) })));
  if (!file) return { kind: 'mesh', mesh: await exampleStone() };
  const loadSibling = (name: string) => {
    const index = findSibling(name, folders, others);
    if (index < 0) throw new RemeshError('file-system', `Its data is in ${name}.`, 'Open that file too.');
    used.push(index);
    return bytesOf(others[index].file);
  };
  const { name } = file;
  return readSource(await bytesOf(file), {
    name,
    loadSibling,
    heights,
    raw: hasInputExtension(name) ? undefined : raw,
  });
}

export const split = (source: Source, options: OpenOptions & Control): Promise<Particles> =>
  splitParticles(source, { ...optionsFor(source.kind, options), onProgress: options.onProgress });

export const particlesOf = async (opening: Opening, options: OpenOptions & Control): Promise<Particles> =>
  split(await sourceOf(opening, options), options);

/** Reads an upload and divides it into particles. */
export async function openUpload(opening: Opening, options: OpenOptions & Control): Promise<Opened> {
  const used: number[] = [];
  let source: Source | undefined;
  try {
    source = await sourceOf(opening, options, used);
    const particles = await split(source, options);
    if (particles.names.length + particles.skipped.length === 0) {
      throw new RemeshError('unsupported-input', 'It holds no particle.', '');
    }
    return { kind: source.kind, particles: [...particles], skipped: particles.skipped, used };
  } catch (thrown) {
    return { kind: source?.kind, particles: [], skipped: [], used, failure: failureOf(thrown) };
  }
}

/** The particles of an upload as a label file. The page keeps no volume, so it is read again. */
export async function labelsOfUpload(
  opening: Opening,
  { format, ...options }: OpenOptions & { format: LabelFormat },
): Promise<Uint8Array> {
  return writeLabels(await particlesOf(opening, options), format);
}
