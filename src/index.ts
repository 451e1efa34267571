// The public interface, on every platform. What is exported here stays in every later release.
export { RemeshError, type ErrorCode } from './core/errors.js';
export type { Image, Mesh, MeshInput, Outline, PointCloud, SurfaceInput, Vector3, Volume } from './core/geometry.js';
export type {
  AnalyzeOptions,
  Control,
  DensityFunction,
  Progress,
  RemeshOptions,
  SplitOptions,
  Stage,
} from './core/options.js';
export type {
  Distance,
  Histogram,
  OutlineQuality,
  OutlineReport,
  OutlineStep,
  Phase,
  Quality,
  Repair,
  Report,
  Step,
} from './core/report.js';
export type { Corner, Domain, Shape } from './core/shape.js';
export type { Particle, Particles, SkippedParticle, Source } from './core/source.js';

export { analyze } from './shape/analyze.js';
export { segmentCounts } from './remesh/segment-counts.js';
export { remesh, type OutlineResult, type RemeshResult } from './remesh/remesh.js';
export { calibrate, type CalibrateOptions, type Calibration } from './remesh/calibrate.js';

export * from './mesh/public.js';
export * from './formats/public.js';
export * from './prepare/public.js';
export * from './morphology/public.js';
export * from './packing/public.js';
export * from './clumps/public.js';
export * from './microstructure/public.js';
export * from './dem/public.js';
export * from './pool/public.js';
