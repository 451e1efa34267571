import type { Vector3 } from './geometry.js';
import type { Domain } from './shape.js';

/** One change made to an input before it was fitted. */
export interface Repair {
  /** A stable name in kebab case, such as `welded-vertices`. */
  kind: string;
  /** How many vertices, faces, holes or bodies it concerned. */
  count: number;
  /** What was done and how much it changed, for people. */
  message: string;
  /** How much of the input it dropped, filled or read another way, if it did. A large share makes it a warning too. */
  share?: number;
  /** How to overrule it, if that share is large. */
  remedy?: string;
}

/** Counts in equal bins from `min` to `max`. The outer bins also take what lies beyond. */
export interface Histogram {
  min: number;
  max: number;
  counts: number[];
}

/** Size and element quality of a mesh. Angles are in degrees. */
export interface Quality {
  vertices: number;
  faces: number;
  area: number;
  /** 0 for an open surface. */
  volume: number;
  /** 0 for a closed surface. */
  rimLength: number;
  /** Standard deviation of the face areas over their mean. */
  areaCv: number;
  minAngle: number;
  /** The mean of each face's smallest angle. */
  meanMinAngle: number;
  maxAngle: number;
  /** Of √3 · circumradius / mean edge length, which is 1 for an equilateral face. */
  meanCircumradius: number;
  maxCircumradius: number;
  /** Of face area over mean area, and of the normalised circumradius. */
  histograms: { area: Histogram; circumradius: Histogram };
}

/** The state after one step of the resampling. */
export interface Step {
  /** Counted from 0; a stage has one degree and one face count. */
  stage: number;
  /** `start` is a stage's mesh before its first step. */
  kind: 'start' | 'diffusion' | 'polish';
  /** 0 for a stage on the input itself. */
  degree: number;
  faces: number;
  areaCv: number;
  meanCircumradius: number;
  /** 0 unless `kind` is `diffusion`, like `solverIterations`. */
  timeStep: number;
  solverIterations: number;
  /** In the input's units, like `area`. */
  rimLength: number;
  area: number;
}

export type Phase = 'repair' | 'mapping' | 'analysis' | 'diffusion' | 'polish' | 'volume' | 'check' | ModelPhase;
type ModelPhase = 'generation' | 'packing' | 'spheres' | 'particles' | 'cutting' | 'contacts' | 'bulk' | 'elements';

/** What is reported of surfaces and outlines alike. */
export interface RunReport {
  domain: Domain;
  /** At which the shape was sampled. On the `direct` route it is the shape's own, or 0 if none was fitted. */
  degree: number;
  /** The shape's own degree, which may be higher. */
  fitDegree: number;
  /** `Shape.fitError` if the result lies on the whole series. For any other mesh it follows from `distance.rms`. */
  fitError: number;
  /** Of all lengths, if the input's file states it. */
  unit?: string;
  repairs: Repair[];
  warnings: string[];
  /** Wall time, in all and for each phase that ran. */
  seconds: { total: number } & Partial<Record<Phase, number>>;
}

/** How far a mesh is from the input as it was given, both ways. From a cloud, voxels or a shape it is one way. */
export interface Distance {
  /** Over `diagonal`, like `max`. */
  rms: number;
  max: number;
  /** Where it is largest, in the input's coordinates. */
  at: Vector3;
  /** Of the input's bounding box, in its units. */
  diagonal: number;
}

/** `series`: sampled from the series. `fitted`: begun on it and fitted to the input. `direct`: made on the input. */
export type Route = 'series' | 'fitted' | 'direct';

export interface Report extends RunReport {
  route: Route;
  /** Of the input as it was given; a figure that it lacks is that of its repaired surface. Absent for a `Shape`. */
  before?: Quality;
  after: Quality;
  distance: Distance;
  /** (output − input) / input; 0 where the measure does not apply. */
  areaChange: number;
  volumeChange: number;
  rimLengthChange: number;
  history: Step[];
}

/** Size and evenness of an outline. */
export interface OutlineQuality {
  segments: number;
  length: number;
  /** Enclosed. */
  area: number;
  /** Standard deviation of the segment lengths over their mean. */
  lengthCv: number;
  /** The smallest angle between neighbouring segments, inside or outside, in degrees. */
  minAngle: number;
}

/** The state after one step of an outline's diffusion. The start has a time step of 0, like a last step off the series. */
export interface OutlineStep {
  lengthCv: number;
  timeStep: number;
}

export interface OutlineReport extends RunReport {
  /** Of the repaired input; absent when the input was a `Shape`. */
  before?: OutlineQuality;
  after: OutlineQuality;
  /** (output − input) / input. */
  areaChange: number;
  lengthChange: number;
  history: OutlineStep[];
}
