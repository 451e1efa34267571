import type { SplitOptions } from '../core/options.js';
import type { Source } from '../core/source.js';
import type { ReadOptions } from '../formats/read.js';

export type OpenOptions = SplitOptions & Pick<ReadOptions, 'raw'>;

/** The page has one set of options for files of every kind; each file takes those that it can use. */
export function optionsFor(kind: Source['kind'] | undefined, options: OpenOptions): SplitOptions {
  const { bodies, cavities, heights, spacing } = options;
  const ofGrids = { ...options, raw: undefined, heights: undefined };
  const byKind = {
    mesh: { bodies, cavities },
    cloud: { bodies },
    volume: ofGrids,
    image: heights ? { bodies, spacing, heights } : ofGrids,
    outlines: {},
    shape: {},
    specimen: {},
  };
  return kind ? byKind[kind] : options;
}
