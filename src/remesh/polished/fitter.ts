import { Pairing, type PairingRules } from '../../kernel/fit.js';
import { findIntersections } from '../../mesh/intersections.js';
import { edgeLengthOf } from '../../mesh/quality.js';
import { BRISK, CAREFUL, isTight, type Level, type Pace, PATIENT, Polisher } from './polisher.js';

interface Effort {
  /** Each pairs the surfaces anew and makes some `sweeps`. The first few also relocate vertices. */
  rounds: number;
  exchanges: number;
  sweeps: number;
  /** What the starting mean distance costs over a face. */
  weight: number;
  /** Of the input, for each face. */
  points: number;
}

/** A mesh that has a coarser one's structure only needs to settle. One that has none is worth many rounds. */
const EFFORT = {
  first: { rounds: 12, exchanges: 8, sweeps: 1, weight: 0.16, points: 6 },
  /** At creases and on limbs the distance gathers in few places, which more points find and a firmer pull mends. */
  guarded: { rounds: 12, exchanges: 5, sweeps: 1, weight: 0.22, points: 8 },
  later: { rounds: 2, exchanges: 0, sweeps: 1, weight: 0.125, points: 1.25 },
  ready: { rounds: 3, exchanges: 2, sweeps: 1, weight: 0.015, points: 1 },
  tight: { rounds: 4, exchanges: 0, sweeps: 6, weight: 0.05, points: 3 },
} satisfies Record<string, Effort>;
/** In edges. A smaller mean distance would make the anchors so stiff that no face could be mended. */
const LEAST_SCALE = 0.01;
/** In mean distances: a shorter pair is sound without a second look, and a longer one than `far` weighs more and more. */
const PAIR_LENGTHS = { near: 1.5, far: 5 };
/** An anchor supposes that the whole face moves with its vertex, and so asks up to four times too little of it. */
const OVERSHOOT = 1.6;
/** The few places that are still far then get this many cheap rounds of their own. */
const LOCAL_ROUNDS = 4;
const STEADY: Pace = { overshoot: 1, tolerance: 0.008 };

/** The area CV that the fit may spend at balance 0, ½ and 1. */
const MOST_CV = [0.025, 0.092, 0.17];
/** Beyond that, each round weighs areas more and distances less. Under `SLACK` of it, each does the opposite. */
const RESTRAINT = { area: 1.1, stiffness: 0.82, least: -3, most: 6 };
const SLACK = 0.88;
/** A mesh that is over this many times that CV gets some more rounds, with relocation. */
const UNEVEN = 1.04;
const EXTRA_ROUNDS = 3;

/**
 * Faces this many degrees under the goal are mended. Their anchors keep `grip` of their hold in each round, and from
 * round `unpinFrom` on, the corners of those that are still `unpinMargin` worse leave their creases and rims.
 */
const MENDING = {
  margin: 4,
  rounds: 30,
  grip: 0.6,
  unpinFrom: 4,
  unpinMargin: 5,
  collapseMargin: 3,
  collapsesUntil: 24,
};
/** In edges, how far crossing faces are pushed apart in the first round and at most. */
const PARTING = { rounds: 16, first: 0.02, growth: 1.4, most: 0.1 };

function effortFor(level: Level): Effort {
  if (isTight(level) || !level.free) return EFFORT.tight;
  if (level.first) return level.guarded ? EFFORT.guarded : EFFORT.first;
  return level.isReady ? EFFORT.ready : EFFORT.later;
}

/** Lets the vertices of a polished mesh leave the surface, and moves its faces as near to the input as their shapes allow. */
export class Fitter extends Polisher {
  override async run(): Promise<void> {
    const { polish, level, job } = this;
    const effort = effortFor(level);
    // Off the surface, a reward for area would only crumple the mesh.
    this.weights = { ...this.goal, reward: 0 };
    const edgeLength = edgeLengthOf(this.survey('start').area, level.faces);
    if (level.free) this.restoreCount();
    const pairing = new Pairing(job.kernel, polish.handle, Math.floor(effort.points * level.faces));
    const trial = { stiffness: 1, edgeLength, near: 5 * LEAST_SCALE * edgeLength, far: Infinity, overshoot: 1 };
    const scale = Math.max(pairing.pair(trial), LEAST_SCALE * edgeLength);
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

  private async approach(pairing: Pairing, rules: PairingRules, { rounds, exchanges, sweeps }: Effort): Promise<void> {
    const { free, balance } = this.level;
    const pace = isTight(this.level) || !free ? PATIENT : STEADY;
    const half = balance < 0.5 ? 0 : 1;
    const mostCv = MOST_CV[half] + (2 * balance - half) * (MOST_CV[half + 1] - MOST_CV[half]);
    let [restraint, isUneven] = [0, false];
    for (let round = 1; round <= rounds + (isUneven ? EXTRA_ROUNDS : 0); round++) {
      if (round > 1) pairing.pair(rules);
      // By the last round the edges have settled, unless areas are held so tightly that all is slow.
      if (round >= rounds && pace === STEADY) this.polish.move(pace.overshoot, pace.tolerance);
      else for (let sweep = 0; sweep < sweeps; sweep++) this.sweep(pace, true);
      if (free && (round <= exchanges || (isUneven && round < rounds + EXTRA_ROUNDS && pace === STEADY))) {
        this.exchange();
        this.sweep(BRISK, true);
      }
      // What mending disturbs here, the last rounds fit again.
      if (round === exchanges && exchanges > 2) this.mendFloating();
      const spent = this.survey('polish').sizeCv / mostCv;
      isUneven = spent > UNEVEN;
      const step = spent > 1 ? 1 : spent < SLACK ? -1 : 0;
      if (step !== 0 && restraint + step >= RESTRAINT.least && restraint + step <= RESTRAINT.most) {
        const factor = (base: number) => (step > 0 ? base : 1 / base);
        restraint += step;
        rules.stiffness *= factor(RESTRAINT.stiffness);
        const area = Math.max(this.goal.area, factor(RESTRAINT.area) * this.weights.area);
        if (area !== this.weights.area) this.polish.weigh(this.meanSize, (this.weights = { ...this.weights, area }));
      }
      await this.job.progress(Math.min(1, round / rounds));
    }
    for (let round = 0; round < LOCAL_ROUNDS; round++) {
      pairing.pair(rules, true);
      this.sweep(pace, true);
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
      if (pairs.length === 0) return;
      polish.partCrossingFaces(pairs, push * edgeLength);
      push = Math.min(PARTING.growth * push, PARTING.most);
      this.sweep(CAREFUL, true);
      this.mendFloating();
      await job.progress(round / PARTING.rounds);
    }
  }
}
