// What every route gives, how it is finished and measured, and which of two results is the better.
import type { Mesh } from '../core/geometry.js';
import type { Quality, Route, Step } from '../core/report.js';
import type { Shape } from '../core/shape.js';
import { type Gap, measureGap, offsetToVolume, smoothAround, type WeightedPoints } from '../kernel/fit.js';
import type { Job } from '../kernel/job.js';
import type { Kernel, Pointer } from '../kernel/kernel.js';
import { edgeLengthOf, measureQuality } from '../mesh/quality.js';
import { findFaults, type Topology } from '../mesh/validity.js';
import { counted } from '../mesh/wording.js';

/** The surface that a mesh should follow. Work is done in its frame, where it is centred and has unit area. */
export interface Target extends Topology {
  frame: Shape['frame'];
  /** In the input's units; 0 if open. */
  volume: number;
  /** In the frame: the searchable input, or points of a stored shape. */
  surface: Pointer | WeightedPoints;
}

/** A mesh that was checked. It is valid if it has no `problems`. */
export interface Checked {
  /** In the input's coordinates, like `quality`. */
  mesh: Mesh;
  problems: string[];
  warnings: string[];
  quality: Quality;
  frame: Shape['frame'];
  /** From the target, in its frame, like `edgeLength`. */
  gap: Gap;
  edgeLength: number;
}

export interface Attempt extends Checked {
  route: Route;
  /** At which a series was sampled; 0 if none was. */
  degree: number;
  /** In the target's frame. */
  history: Step[];
}

const MOST_OFFSETS = 5;
const MOST_UNTANGLINGS = 16;
/** The smoothed patch widens by a ring after this many rounds. */
const ROUNDS_PER_RING = 4;
/** Spread over each of two surfaces, these give the RMS of their distance to a few per cent. */
const DISTANCE_POINTS = 5000;
/** A part of the body is lost if it is this many edges outside the mesh, and has this share of the area. */
const LOST = { edges: 1.5, share: 0.005 };

export function toInputFrame(positions: ArrayLike<number>, { origin, scale }: Shape['frame']): Float64Array {
  const placed = new Float64Array(positions.length);
  for (let at = 0; at < placed.length; at++) placed[at] = origin[at % 3] + scale * positions[at];
  return placed;
}

export function toFrame(positions: ArrayLike<number>, { origin, scale }: Shape['frame']): Float64Array {
  const placed = new Float64Array(positions.length);
  for (let at = 0; at < placed.length; at++) placed[at] = (positions[at] - origin[at % 3]) / scale;
  return placed;
}

/** The gap between a mesh, whose mean edge is given, and a surface in the same frame. */
export const gapTo = (kernel: Kernel, mesh: Mesh, surface: Target['surface'], edgeLength: number): Gap =>
  measureGap(kernel, mesh, surface, { points: DISTANCE_POINTS, edgeLength, reach: LOST.edges * edgeLength });

/** What a mesh must be, and what may be done if its faces fold or cross. */
export interface Finishing {
  faces: number;
  keepsVolume: boolean;
  /** Another route will be tried, so a faulty mesh is not worth smoothing. */
  mayFail?: boolean;
}

/**
 * The mesh with the target's volume, if it is to keep that, and what is wrong with it in the input's coordinates.
 * Where the surface comes close to itself, the vertices that the offset would take too far stay where they are.
 */
async function withVolume(job: Job, { positions: start, triangles }: Mesh, target: Target, keepsVolume: boolean) {
  const { kernel } = job;
  const { scale } = target.frame;
  const offsets = keepsVolume && target.rims === 0;
  const still = new Uint8Array(start.length / 3);
  for (let round = 1; ; round++) {
    const volume = target.volume / scale / scale / scale;
    const moved = offsets
      ? await job.phase('volume', () => offsetToVolume(kernel, { positions: start, triangles }, volume, still))
      : start;
    const positions = moved ?? start;
    const placed = { positions: toInputFrame(positions, target.frame), triangles };
    const faults = await job.phase('check', () => findFaults(kernel, placed, target));
    if (!moved) faults.problems.push("a volume that cannot be brought to the input's");
    const blamed = [...faults.faces]
      .flatMap((face) => [...triangles.subarray(3 * face, 3 * face + 3)])
      .filter((vertex) => !still[vertex]);
    if (!offsets || blamed.length === 0 || round === MOST_OFFSETS) return { positions, placed, faults };
    for (const vertex of blamed) still[vertex] = 1;
  }
}

/**
 * Gives a mesh in the target's frame its volume, takes it to the input's coordinates, and checks and measures it there.
 * Local folds and crossings are smoothed away.
 */
export async function finish(job: Job, start: Mesh, target: Target, rules: Finishing): Promise<Checked> {
  const { kernel } = job;
  const { frame } = target;
  const { triangles } = start;
  const smoothed = new Set<number>();
  let { positions, placed, faults } = await withVolume(job, start, target, rules.keepsVolume);
  for (let round = 0; faults.faces.length > 0 && round < MOST_UNTANGLINGS && !rules.mayFail; round++) {
    for (const face of faults.faces) smoothed.add(face);
    positions = smoothAround(kernel, { positions, triangles }, faults.faces, Math.floor(round / ROUNDS_PER_RING));
    ({ positions, placed, faults } = await withVolume(job, { positions, triangles }, target, rules.keepsVolume));
  }
  const { problems } = faults;
  if (triangles.length !== 3 * rules.faces) problems.push(`${triangles.length / 3} faces in place of ${rules.faces}`);
  const warnings =
    smoothed.size > 0 ? [`Smoothed the mesh around ${counted(smoothed.size, 'face')} that folded or crossed.`] : [];
  return job.phase('check', () => {
    const quality = measureQuality(kernel, placed);
    const edgeLength = edgeLengthOf(quality.area, quality.faces) / frame.scale;
    const gap = gapTo(kernel, { positions, triangles }, target.surface, edgeLength);
    return { mesh: placed, problems, warnings, quality, frame, gap, edgeLength };
  });
}

export const hasLostPart = ({ gap }: Checked): boolean => gap.lostShare > LOST.share;

/** In degrees. The polish reaches this unless it has tangled a thin limb, or the faces are very few. */
const FAIR_ANGLE = 28;
/** In edges. A fitted mesh is this near unless it has cut off a tip or bridged a crack. */
const FAIR_GAP = 0.7;
/** An angle this many degrees too small is as bad as a gap of one edge too much, or an RMS gap of a tenth of one. */
const DEGREES_PER_EDGE = 10;
const RMS_WEIGHT = 10;

export const hasFairAngles = (attempt: Checked): boolean =>
  attempt.problems.length === 0 && attempt.quality.minAngle >= FAIR_ANGLE;

/** Below this many degrees, solvers begin to suffer. */
export const THIN_ANGLE = 20;

/** Invalid, or with thin faces that the polish should have mended unless its connectivity was `fixed`. */
export const isPoor = ({ problems, quality }: Checked, fixed: boolean): boolean =>
  problems.length > 0 || (!fixed && quality.minAngle < THIN_ANGLE);

export const isNear = ({ gap, edgeLength }: Checked): boolean => gap.max <= FAIR_GAP * edgeLength;

function demerit(attempt: Checked): number {
  const { problems, quality, gap, edgeLength } = attempt;
  if (problems.length > 0) return Infinity;
  const thinness = Math.max(0, FAIR_ANGLE - quality.minAngle) / DEGREES_PER_EDGE;
  return thinness + (gap.max + RMS_WEIGHT * gap.rms) / edgeLength;
}

/** The better of two. A valid mesh beats an invalid one, and a whole one beats one that lost a part. */
export function better<One extends Checked>(best: One | undefined, other: One): One {
  if (!best) return other;
  const bothValid = best.problems.length + other.problems.length === 0;
  if (bothValid && hasLostPart(best) !== hasLostPart(other)) return hasLostPart(best) ? other : best;
  return demerit(other) < demerit(best) ? other : best;
}
