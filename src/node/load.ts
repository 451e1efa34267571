import { basename, dirname, resolve } from 'node:path';
import { RemeshError, toRemeshError } from '../core/errors.js';
import type { SplitOptions } from '../core/options.js';
import type { Particle, Particles, Source } from '../core/source.js';
import { option } from '../core/terms.js';
import { readSource, readStack, type ReadOptions } from '../formats/read.js';
import { splitSource } from '../prepare/particles.js';
import { readBytes } from './files.js';
import type { loadSliced } from './load-sliced.js';
import type { Sharing } from './shared-slabs.js';

/** Every file that was read: the one named, and the data files that its header points to. */
interface Loaded {
  files: string[];
}

export interface LoadedParticles extends Loaded {
  particles: Particles;
  kind: Source['kind'];
}

/** How many names a message lists. */
const MOST_NAMES_SHOWN = 5;

/** These are spared the look at whether they are large volumes. One that is, under such a name, is read whole. */
const MESH_NAME = /\.(stl|ply|obj|off)$/i;

export interface LoadOptions extends SplitOptions, Pick<ReadOptions, 'raw'> {
  /** Adds the defaults that depend on what the file holds. */
  forKind?: (options: SplitOptions, kind: Source['kind']) => SplitOptions;
  /** Where the shards of a batch leave each other what they have read of a large volume. */
  sharing?: Sharing;
}

/** With `slices`, `path` only names their stack. @throws RemeshError that names the file. */
export async function loadSource(
  path: string,
  options: Pick<ReadOptions, 'raw' | 'heights'> = {},
  slices?: string[],
): Promise<Loaded & { source: Source }> {
  const files = slices ?? [path];
  const loadSibling = async (name: string) => {
    const sibling = resolve(dirname(path), name);
    files.push(sibling);
    return readBytes(sibling);
  };
  const listed = slices?.map((slice) => ({ name: basename(slice), load: async () => readBytes(slice) }));
  try {
    const source = listed
      ? await readStack(listed)
      : await readSource(readBytes(path), { name: path, loadSibling, ...options });
    return { source, files };
  } catch (thrown) {
    throw toRemeshError(thrown, path);
  }
}

/** Nothing unless it is a large volume that can be read slice by slice. */
const loadLarge: typeof loadSliced = async (path, options, slices) =>
  slices || !MESH_NAME.test(path) ? (await import('./load-sliced.js')).loadSliced(path, options, slices) : undefined;

/** Tells from a header that a file is too large to be read only to learn what it holds. */
export const isLargeVolume = async (path: string): Promise<boolean> =>
  !MESH_NAME.test(path) && (await import('./load-sliced.js')).hasLargeVolume(path);

/** Reads a file and divides it into particles. `heights` concerns only images. @throws RemeshError that names the file. */
export async function loadParticles(
  path: string,
  { raw, heights, forKind, sharing, ...options }: LoadOptions,
  slices?: string[],
): Promise<LoadedParticles> {
  const { source, files } =
    (await loadLarge(path, { ...(forKind?.(options, 'volume') ?? options), raw, sharing }, slices)) ??
    (await loadSource(path, { raw, heights }, slices));
  try {
    const particles = await splitSource(source, {
      ...(forKind?.(options, source.kind) ?? options),
      heights: heights && source.kind === 'image',
      name: path,
    });
    if (particles.names.length > 0) return { particles, files, kind: source.kind };
    const reasons = particles.skipped.slice(0, MOST_NAMES_SHOWN).map(({ name, reason }) => `${name}: ${reason}`);
    throw new RemeshError('unsupported-input', 'It holds no particle that can be meshed.', reasons.join(' '));
  } catch (thrown) {
    throw toRemeshError(thrown, path);
  }
}

/** For commands that work on one particle. @throws RemeshError `invalid-option` if the file at `path` has more. */
export function onlyParticle(
  path: string,
  { particles, files, kind }: LoadedParticles,
): Loaded & { particle: Particle } {
  if (particles.names.length > 1) {
    const reason = `It holds ${particles.names.length} particles, and one is needed.`;
    const remedy = `Choose with ${kind === 'mesh' ? option('bodies', 'largest') : option('labels')}, or give a file that holds one.`;
    throw new RemeshError('invalid-option', reason, remedy, path);
  }
  const [particle] = particles;
  return { particle, files };
}
