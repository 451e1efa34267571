// The direct start: the input's own mesh is split, collapsed and flipped until it has the faces that are wanted.
import { measureGap } from '../../kernel/fit.js';
import type { Guide } from '../../kernel/guide.js';
import type { Job } from '../../kernel/job.js';
import type { Pointer } from '../../kernel/kernel.js';
import { Polish } from '../../kernel/polish.js';
import { edgeLengthOf } from '../../mesh/quality.js';
import { type History, levelFaces } from './levels.js';
import { type Level, type Measures, Polisher, spareFor } from './polisher.js';

export interface DirectStart {
  /** The searchable input, of unit area. */
  input: Pointer;
  /** As from `findCreases`. */
  creases: Uint8Array;
  open: boolean;
  /** A mesh with this many faces is made from one with a quarter of them. */
  subdivideFrom: number;
  /** In mean edges: shorter edges are collapsed first. The polish is chaotic, so another value gives another mesh. */
  shortest: number;
  /** The input is compact and all but the mesh that is wanted, so it needs little work and no guard. */
  isReady?: boolean;
  guide?: Guide;
}

/** In mean edges. It is over twice the shortest, so that a split makes nothing to collapse. */
const LONGEST = 1.5;
/** Each round halves the longest edges and takes up to half of the faces. */
const MOST_ROUNDS = 100;
/** While too many faces are left, the shortest edge that stays grows by this factor in each quiet round. */
const GROWTH = 1.12;
/** A round that changes under this share of the faces is a quiet one. */
const QUIET_SHARE = 0.02;
/** In edges. A mesh that is everywhere this near is a polyhedron's, and exact but for the rounding of its file. */
const EXACT = 1e-4;
/** Shapes and ridges matter, and areas not yet. */
const WEIGHTS = { area: 0, reward: 3.5, angleGoal: 39, angle: 20 };

/** A polish with edges of about one length and at most `faces` faces, unless the topology needs more. */
async function evenOut(job: Job, start: DirectStart, faces: number, edgeLength: number): Promise<Polish> {
  let polish = Polish.onInput(job.kernel, start.input, start.creases, edgeLength, faces);
  let [shortest, least, slots] = [start.shortest, 0, Infinity];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (start.guide) polish.grade(start.guide);
    const { meanSize, faces: count, spare } = polish.survey();
    if (least > 0 && count <= faces) break;
    slots = Math.min(slots, count + 2 * spare);
    if (spare < faces / 4 || slots > 8 * Math.max(count, faces)) {
      polish = polish.continued(false, Math.max(faces, count >> 2));
      slots = Infinity;
    }
    if (!start.isReady) polish.guard();
    polish.weigh((meanSize * count) / faces, WEIGHTS);
    const added = least > 0 ? 0 : polish.splitLonger(LONGEST);
    polish.flip(false);
    const removed = count + added - polish.collapseShorter(shortest, least);
    polish.flip(false);
    if (added + removed <= QUIET_SHARE * count || round >= MOST_ROUNDS / 2)
      [shortest, least] = [GROWTH * shortest, faces];
    await job.progress(0);
  }
  return polish;
}

function coincides({ kernel }: Job, polish: Polish, { input }: DirectStart, faces: number): boolean {
  const edgeLength = edgeLengthOf(1, faces);
  return (
    measureGap(kernel, polish.result(), input, { points: 1, edgeLength, reach: Infinity }).max < EXACT * edgeLength
  );
}

/** An even mesh whose vertices lie on the input, with room for the splits of a fit. It lives in the caller's scope. */
export async function polishOnInput(
  job: Job,
  start: DirectStart,
  goal: Pick<Level, 'faces' | 'balance' | 'fitted'>,
  history: History,
): Promise<{ polish: Polish; isExact: boolean }> {
  const { guide, isReady } = start;
  const grade = guide && ((polish: Polish) => polish.grade(guide));
  const counts = levelFaces(goal.faces, start.open, start.subdivideFrom);
  let polish = await evenOut(job, start, counts[0], edgeLengthOf(1, goal.faces));
  let isExact = false;
  if (isReady) return { polish, isExact };
  for (const faces of counts) {
    const [first, last] = [faces === counts[0], faces === goal.faces];
    const level = { ...goal, faces, free: true, first, last, grade, guarded: true, onInput: true };
    const had = (first ? 1 : 4) * polish.survey().faces;
    polish = polish.continued(!first, spareFor(level, Math.min(had, faces)));
    const record = (measures: Measures) => history.record(0, faces, measures);
    await new Polisher(job, polish, level, record).run();
    // A fit would only lead a polyhedron's mesh away from it, so its thin faces are mended on the surface.
    isExact = last && goal.fitted && (start.open || start.creases.length > 0) && coincides(job, polish, start, faces);
    if (isExact) await new Polisher(job, polish, { ...level, first: false, fitted: false }, record).run();
  }
  return { polish, isExact };
}
