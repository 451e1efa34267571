import { Pairing, type PairingRules } from '../../kernel/fit.js';
import { findIntersections } from '../../mesh/intersections.js';
import { edgeLengthOf } from '../../mesh/quality.js';
import { BRISK, CAREFUL, type Pace, PATIENT, Polisher } from './polisher.js';

/**
 * A mesh that has a coarser one's structure only needs to settle. One that has none is worth many rounds, of which the
 * last few change no vertex count. `weight` is what the starting mean distance costs over a face; `points` are those of
 * the input for each face.
 */
const EFFORT = {
  first: { rounds: 12, settling: 3, weight: 0.17, points: 6 },
  later: { rounds: 3, settling: 3, weight: 0.12, points: 3 },
};
/** In edges. A smaller mean distance would make the anchors so stiff that no face could be mended. */
const LEAST_SCALE = 0.01;
/** In mean distances: a shorter pair is sound without a second look, and a longer one than `far` weighs more and more. */
const PAIR_LENGTHS = { near: 1.5, far: 6 };
/** An anchor supposes that the whole face moves with its vertex, and so asks up to four times too little of it. */
const OVERSHOOT = 1.6;
/** In edges. A mesh that is everywhere this near is a polyhedron's, and exact but for the rounding of its file. */
const EXACT = 1e-4;
const STEADY: Pace = { overshoot: 1, tolerance: 0.003 };

/** The area CV that the fit may spend at balance 0, ½ and 1. Beyond it, each round weighs areas more and distances less. */
const MOST_CV = [0.025, 0.09, 0.17];
/** Under this share of it, a round takes that back. */
const SLACK_CV = 0.9;
const RESTRAINT = { area: 1.2, stiffness: 0.9, times: 6 };

/**
 * Faces this many degrees under the goal are mended. Their anchors keep `grip` of their hold in each round, and from
 * round `unpinFrom` on, the corners of those that are still `unpinMargin` worse leave their creases and rims.
 */
const MENDING = { margin: 4, rounds: 30, grip: 0.6, unpinFrom: 4, unpinMargin: 5, collapseMargin: 3, collapsesUntil: 24 };
/** In edges, how far crossing faces are pushed apart in the first round and at most. */
const PARTING = { rounds: 16, first: 0.02, growth: 1.4, most: 0.1 };

/** Lets the vertices of a polished mesh leave the surface, and moves its faces as near to the input as their shapes allow. */
export class Fitter extends Polisher {
  override async run(): Promise<void> {
    const { polish, level, job } = this;
    const effort = EFFORT[level.first ? 'first' : 'later'];
    // Off the surface, a reward for area would only crumple the mesh.
    this.weights = { ...this.goal, reward: 0 };
    const edgeLength = edgeLengthOf(this.survey('start').area, level.faces);
    const pairing = new Pairing(job.kernel, polish.handle, effort.points * level.faces);
    const trial = { stiffness: 1, edgeLength, near: 5 * LEAST_SCALE * edgeLength, far: Infinity, overshoot: 1 };
    const { mean, longest } = pairing.pair(trial);
    if (longest < EXACT * edgeLength && polish.loosenPoorFaces(this.leastAngle, 1, false) === 0) return;

    const scale = Math.max(mean, LEAST_SCALE * edgeLength);
    const stiffness = effort.weight / (scale * scale);
    pairing.stiffen(stiffness);
    const lengths = { near: PAIR_LENGTHS.near * scale, far: PAIR_LENGTHS.far * scale };
    await this.approach(pairing, { ...trial, ...lengths, stiffness, overshoot: OVERSHOOT }, effort);
    this.mendFloating();
    if (level.guarded) await this.part(edgeLength);
    this.survey('polish');
  }

  private get leastAngle(): number {
    return this.goal.angleGoal - MENDING.margin;
  }

  private async approach(pairing: Pairing, rules: PairingRules, { rounds, settling }: typeof EFFORT.first): Promise<void> {
    const { free, balance } = this.level;
    const pace = this.isTight || !free ? PATIENT : STEADY;
    const half = balance < 0.5 ? 0 : 1;
    const mostCv = MOST_CV[half] + (2 * balance - half) * (MOST_CV[half + 1] - MOST_CV[half]);
    let restraints = 0;
    for (let round = 1; round <= rounds; round++) {
      if (round > 1) pairing.pair(rules);
      this.sweep(pace, true);
      if (free && round <= rounds - settling) {
        this.exchange();
        this.sweep(BRISK, true);
      }
      // What mending disturbs here, the last rounds fit again.
      if (round === rounds - settling - 1) this.mendFloating();
      const { sizeCv } = this.survey('polish');
      const step = sizeCv > mostCv ? 1 : sizeCv < SLACK_CV * mostCv ? -1 : 0;
      if (free && step !== 0 && restraints + step >= 0 && restraints + step <= RESTRAINT.times) {
        const factor = (base: number) => (step > 0 ? base : 1 / base);
        restraints += step;
        rules.stiffness *= factor(RESTRAINT.stiffness);
        this.weights = { ...this.weights, area: factor(RESTRAINT.area) * this.weights.area };
        this.polish.weigh(this.meanSize, this.weights);
      }
      await this.job.progress(round / rounds);
    }
  }

  private mendFloating(): void {
    const { polish, leastAngle } = this;
    for (let round = 0; round < MENDING.rounds && polish.shiftPoorFaces(leastAngle) > 0; round++) {
      // With fixed edges, thin faces are the price of the shared triangles and no reason to leave the input.
      if (!this.level.free) return;
      if (round > 0) polish.loosenPoorFaces(leastAngle, MENDING.grip, false);
      if (round >= MENDING.unpinFrom) polish.loosenPoorFaces(leastAngle - MENDING.unpinMargin, 1, true);
      if (round % 3 === 2 && round < MENDING.collapsesUntil) {
        polish.collapsePoorFaces(leastAngle - MENDING.collapseMargin);
        this.restoreCount();
      }
      this.sweep(CAREFUL, true);
      this.sweep(CAREFUL, true);
    }
  }

  /** Pushes apart the faces that crossed from the start, which the guard could only keep from getting worse. */
  private async part(edgeLength: number): Promise<void> {
    const { polish, job } = this;
    for (let round = 0, push = PARTING.first; round < PARTING.rounds; round++) {
      const pairs = findIntersections(job.kernel, polish.result());
      if ((globalThis as any).T?.log) console.log('part', round, pairs.length / 2); // DEV
      if (pairs.length === 0) return;
      polish.partCrossingFaces(pairs, push * edgeLength);
      push = Math.min(PARTING.growth * push, PARTING.most);
      this.sweep(CAREFUL, true);
      this.mendFloating();
      await job.progress(round / PARTING.rounds);
    }
  }
}
