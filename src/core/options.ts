import type { Vector3 } from './geometry.js';
import type { Phase } from './report.js';
import type { SurfaceDomain } from './shape.js';

export interface Progress {
  phase: Phase;
  /** How much of that phase is done, from 0 to 1. */
  fraction: number;
}

/** Watching and stopping a call. */
export interface Control {
  /** Told of each phase, and of how far the work has come. */
  onProgress?: (progress: Progress) => void;
  /** Stops the work, which then rejects with the code `aborted`. */
  signal?: AbortSignal;
  /** What errors call the input, such as its file name. */
  name?: string;
}

/** How a source is divided into particles. */
export interface SplitOptions {
  /** `auto` drops specks under 1% of the largest body, `all` keeps them, `largest` keeps one body. */
  bodies?: (typeof CHOICES.bodies)[number];
  /** Take only these labels of a volume or an image. */
  labels?: number[];
  /** Segment grey-scale data: values from this one up are solid. `auto` finds the level, and copes with noise. */
  threshold?: number | 'auto';
  /** The value that is no particle, in a volume or an image. Default: 0, unless another surrounds the rest. */
  background?: number;
  /** Part touching grains in a volume or an image. A number from 0 to 1 says how readily. */
  separate?: boolean | number;
  /** `keep` makes a particle of each void inside another, with `pore` set. */
  cavities?: (typeof CHOICES.cavities)[number];
  /** An image's values are heights, which make one open surface. A third `spacing` scales them. */
  heights?: boolean;
  /** Voxel or pixel size: one number, or one for each axis. It replaces the file's. */
  spacing?: number | number[];
  /** In a binary image or volume, the dark side is solid. Default: only if the bright side surrounds it. */
  invert?: boolean;
}

/** How a particle becomes a `Shape`. */
export interface AnalyzeOptions extends Control {
  /** `closed` fills every hole; `open` takes the longest boundary as the rim. */
  surface?: (typeof CHOICES.surface)[number];
  /** Close true handles, which a series cannot have. For `remesh` it is the same as `handles: 'fill'`. */
  fillHandles?: boolean;
  /** How the surface is laid on its domain. `balanced` never folds; the others are the paper's. */
  mapping?: (typeof CHOICES.mapping)[number];
  /** Default: `sphere` under the balanced mapping, `spheroid` under the paper's, `zernike` for an open surface. */
  domain?: SurfaceDomain;
  /** Default: chosen from the face count and the fit error; 30 for outlines. */
  degree?: number;
  /** The Krylov method of the mapping `cmcf` and, in `remesh`, of the diffusion. */
  solver?: (typeof CHOICES.solver)[number];
}

export interface Stage {
  degree: number;
  iterations: number;
}

/** Faces per unit area that are wanted at a point of the surface, up to a common factor. */
export type DensityFunction = (point: { position: Vector3; normal: Vector3; curvatures: [number, number] }) => number;

/** How a particle becomes a mesh. Give at most one of `faces`, `refinements`, `edgeLength`, `tolerance` and `segments`. */
export interface RemeshOptions extends AnalyzeOptions {
  /** Exactly this many; even for a closed surface. */
  faces?: number;
  /** 20 · 4^refinements faces. */
  refinements?: number;
  /** In the input's units. */
  edgeLength?: number;
  /** About the fewest faces that keep the largest distance from the input under this, in the input's units. */
  tolerance?: number;
  /** `auto` keeps each handle that a mesh of this size can resolve, and removes the rest. */
  handles?: (typeof CHOICES.handles)[number];
  /** `auto` fills small holes and keeps large openings as rims; `keep` fills none; `fill` leaves at most one rim. */
  holes?: (typeof CHOICES.holes)[number];
  /** Which edges of the input stay sharp: `auto` judges at the scale of the output; a number is a least bend in degrees. */
  sharp?: (typeof CHOICES.sharp)[number] | number;
  /** For an outline: exactly this many. */
  segments?: number;
  /** `fixed` keeps the seed mesh's triangles, so that all particles share them. The paper's schemes always do. */
  connectivity?: (typeof CHOICES.connectivity)[number];
  /** `polished` gives the best mesh. The others are the paper's, which only diffuse. */
  scheme?: (typeof CHOICES.scheme)[number];
  /** Exactly this many diffusion steps. Default: until converged. */
  iterations?: number;
  /** Diffuse at each of these degrees in turn. */
  stages?: Stage[];
  /** For the polished scheme: from 0, equal areas, to 1, best angles. */
  balance?: number;
  /** For the anisotropic scheme: its strength. */
  gamma?: number;
  /** For the polished scheme: move vertices off the surface, to fit the faces to it and keep its volume or area. */
  volumeCorrection?: boolean;
  /** `curvature` puts smaller faces where the surface bends. A function gives the density of faces at each point. */
  sizing?: (typeof CHOICES.sizing)[number] | DensityFunction;
}

export const CHOICES = {
  bodies: ['auto', 'all', 'largest'],
  cavities: ['fill', 'keep'],
  surface: ['auto', 'closed', 'open'],
  handles: ['auto', 'keep', 'fill'],
  holes: ['auto', 'keep', 'fill'],
  sharp: ['auto', 'off'],
  mapping: ['balanced', 'radial', 'hyperbolic', 'cmcf'],
  domain: ['sphere', 'spheroid', 'zernike', 'disk', 'hemispheroid'],
  connectivity: ['free', 'fixed'],
  scheme: ['polished', 'isotropic', 'anisotropic'],
  sizing: ['uniform', 'curvature'],
  solver: ['cg', 'gmres'],
} as const;

/** The one statement of each default, for the library, the command line and the page. */
export const DEFAULTS = {
  bodies: 'auto',
  cavities: 'fill',
  separate: 0.5,
  surface: 'auto',
  handles: 'auto',
  holes: 'auto',
  sharp: 'auto',
  mapping: 'balanced',
  faces: 5120,
  segments: 64,
  outlineDegree: 30,
  connectivity: 'free',
  scheme: 'polished',
  balance: 0.5,
  gamma: 5,
  volumeCorrection: true,
  sizing: 'uniform',
  solver: 'gmres',
} as const;

/** In degrees. A sharper edge than the last would count as a fold. */
export const SHARP_ANGLES = [1, 140] as const;
export const LEAST_FACES = 20;
export const MOST_FACES = 5_242_880;
export const MOST_SEGMENTS = 1_000_000;
export const MOST_DEGREE = 256;
