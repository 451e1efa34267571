import type { ClumpResult } from '../clumps/clump.js';
import type { ClumpOptions } from '../clumps/options.js';
import type { Outline, SurfaceInput } from '../core/geometry.js';
import type { AnalyzeOptions, Control, RemeshOptions } from '../core/options.js';
import type { Shape } from '../core/shape.js';
import type { InputOr } from '../core/source.js';
import type { LevelSet, LevelSetOptions } from '../dem/level-set.js';
import type { OutlineResult } from '../remesh/outlines/outline.js';
import { meshOnly, type Meshed } from '../remesh/remesh.js';
import type { Recipe } from '../morphology/grow.js';
import type { Examination, ExamineOptions } from '../morphology/laboratory/examine.js';
import type { SurfacePoints } from '../morphology/points.js';
import type { Task } from './task.js';

export type Remeshed = Meshed | OutlineResult;

/** The library as a step calls it: loaded when needed, and watched by whoever runs the step. */
export interface Engine {
  remesh(input: InputOr<Task['input']>, options: RemeshOptions): Promise<Remeshed>;
  analyze(input: InputOr<SurfaceInput | Outline>, options: AnalyzeOptions): Promise<Shape>;
  examine(input: InputOr<Task['input']>, options: ExamineOptions): Promise<Examination>;
  clump(input: InputOr<Task['input']>, options: ClumpOptions): Promise<ClumpResult>;
  levelSet(input: InputOr<Task['input']>, options: LevelSetOptions): Promise<LevelSet>;
  grow(recipe: Recipe): Promise<Shape>;
  points(shape: Shape, options: { count: number; degree?: number }): Promise<SurfacePoints>;
}

export function engineOf({ onProgress, signal }: Control): Engine {
  return {
    remesh: (input, options) => meshOnly(input, { ...options, onProgress, signal }),
    analyze: async (input, options) =>
      (await import('../shape/analyze.js')).analyze(input, { ...options, onProgress, signal }),
    examine: async (input, options) =>
      (await import('../morphology/laboratory/examine.js')).examine(input, { ...options, onProgress, signal }),
    clump: async (input, options) =>
      (await import('../clumps/clump.js')).clump(input, { ...options, onProgress, signal }),
    levelSet: async (input, options) =>
      (await import('../dem/level-set.js')).levelSet(input, { ...options, onProgress, signal }),
    grow: async (recipe) => (await import('../morphology/grow.js')).growShape(recipe, { onProgress, signal }),
    points: async (shape, { count, degree }) =>
      (await import('../morphology/points.js')).surfacePoints(shape, count, { degree, onProgress, signal }),
  };
}
