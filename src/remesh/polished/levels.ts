import type { Step } from '../../core/report.js';
import type { DiffusionStep } from '../diffuse.js';
import type { Measures } from './polisher.js';

/** The face counts of a hierarchy, coarsest first and under `limit`. Each is a quarter of the next, or just under. */
export function levelFaces(faces: number, open: boolean, limit: number): number[] {
  const counts = [faces];
  while (counts[0] >= limit) counts.unshift(open ? Math.floor(counts[0] / 4) : 2 * Math.floor(counts[0] / 8));
  return counts;
}

/** The steps of one run of the scheme. */
export class History {
  constructor(readonly steps: Step[] = []) {}

  /** A start begins a stage, unless it only repeats the last step's degree and face count. */
  record(degree: number, faces: number, measures: Measures | DiffusionStep): void {
    const previous = this.steps.at(-1);
    const starts = measures.kind === 'start';
    if (starts && previous?.degree === degree && previous.faces === faces) return;
    const stage = (previous?.stage ?? -1) + Number(starts);
    this.steps.push({ stage, degree, faces, timeStep: 0, solverIterations: 0, ...measures });
  }
}
