// The options of a whole model, and the defaults in which it differs from a lone particle.
import { must, oneOf, type Rule, wholeRule } from '../../core/option-rules.js';
import { CHOICES, DEFAULTS, MOST_SEGMENTS, type RemeshOptions, type SplitOptions } from '../../core/options.js';
import type { Source } from '../../core/source.js';
import type { ReadOptions } from '../../formats/read.js';
import type { MicrostructureOptions } from '../types.js';
import { arePhases, type Phases } from './phases.js';

/** A quarter of a lone particle's, since each face brings several tetrahedra. */
export const FACES_IN_BULK = DEFAULTS.faces / 4;
export const CAVITIES = [...CHOICES.cavities, 'empty'] as const;

export interface ModelOptions
  extends Omit<MicrostructureOptions, 'emptyPores'>, Omit<RemeshOptions, 'surface' | 'holes' | 'segments'> {
  /** Default: `all`. */
  bodies?: SplitOptions['bodies'];
  /** Voids in particles are the region `pores` (`keep`, the default), have no elements (`empty`), or are filled. */
  cavities?: (typeof CAVITIES)[number];
  phases?: Phases;
  /** In the plane: the segments of the longest outline. */
  maxSegments?: number;
}

type Reading = Omit<SplitOptions, 'cavities' | 'heights'> & ReadOptions;
export type ReadingOptions = Reading & Pick<ModelOptions, 'cavities'>;

export const MODEL_RULES: Record<string, Rule> = {
  cavities: oneOf(CAVITIES),
  phases: must('names, each with a list of labels, ranges [from, to] or files', arePhases),
  maxSegments: wholeRule(3, MOST_SEGMENTS),
};

/** What is dropped or filled changes a phase's share, so a model keeps all that a source of this kind can have. */
export function splitOptionsOf({ cavities, ...options }: ReadingOptions, kind: Source['kind']): SplitOptions {
  const hasVoids = kind === 'mesh' || kind === 'volume' || kind === 'image';
  const keeps = cavities === undefined ? hasVoids : cavities !== 'fill';
  return {
    ...options,
    bodies: options.bodies ?? (hasVoids || kind === 'cloud' ? 'all' : undefined),
    cavities: keeps ? 'keep' : 'fill',
  };
}
