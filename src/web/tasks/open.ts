import { RemeshError } from '../../core/errors.js';
import type { SplitOptions } from '../../core/options.js';
import type { Particle, SkippedParticle, Source } from '../../core/source.js';
import { checkLimit } from '../../formats/basics/limits.js';
import { readSource } from '../../formats/read.js';
import { exampleStone } from '../../morphology/example.js';
import { splitParticles } from '../../prepare/particles.js';
import type { Picked } from '../entry.js';
import { failureOf, type Failure } from '../wording.js';

export interface Opened {
  kind?: Source['kind'];
  particles: Particle[];
  skipped: SkippedParticle[];
  /** Which of `others` hold this file's data. A failure is returned, not thrown, so that these are known even then. */
  used: number[];
  failure?: Failure;
}

/** The page has one set of options for files of every kind; each file takes those that it can use. */
function optionsFor(kind: Source['kind'], { bodies, ...ofImages }: SplitOptions): SplitOptions {
  if (kind === 'volume' || kind === 'image') return { bodies, ...ofImages };
  return kind === 'mesh' ? { bodies } : {};
}

async function bytesOf(file: File): Promise<Uint8Array> {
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

/** Reads a file, or without one makes the example, and divides it into particles. */
export async function openUpload(
  { file, folders, others }: { file?: File; folders: string[]; others: Picked[] },
  options: SplitOptions,
): Promise<Opened> {
  const used: number[] = [];
  const loadSibling = (name: string) => {
    const index = findSibling(name, folders, others);
    if (index < 0) throw new RemeshError('file-system', `Its data is in ${name}.`, 'Open that file too.');
    used.push(index);
    return bytesOf(others[index].file);
  };
  let source: Source | undefined;
  try {
    source = file
      ? await readSource(await bytesOf(file), { name: file.name, loadSibling })
      : { kind: 'mesh', mesh: await exampleStone() };
    const particles = await splitParticles(source, optionsFor(source.kind, options));
    if (particles.names.length + particles.skipped.length === 0) {
      throw new RemeshError('unsupported-input', 'It holds no particle.', '');
    }
    return { kind: source.kind, particles: [...particles], skipped: particles.skipped, used };
  } catch (thrown) {
    return { kind: source?.kind, particles: [], skipped: [], used, failure: failureOf(thrown) };
  }
}
