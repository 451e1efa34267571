import type { Step } from '../../core/report.js';
import type { Job } from '../../kernel/job.js';
import type { EnergyWeights, Polish, Survey } from '../../kernel/polish.js';

/** One mesh of the hierarchy. */
export interface Level {
  faces: number;
  balance: number;
  /** Edges may be flipped, split and collapsed. */
  free: boolean;
  /** The mesh does not come from a coarser level. */
  first: boolean;
  /** The mesh has the result's faces. */
  last: boolean;
  /** A fit to the input follows, which does the last of the work. */
  fitted: boolean;
  /** No edit may make more faces cross. That takes about twice as long. */
  guarded?: boolean;
  /** The mesh is the input's own, which was all but ready. */
  isReady?: boolean;
  /** The surface is the input itself. */
  onInput?: boolean;
  /** Sets the vertices' densities, where the surface has none of its own. */
  grade?: (polish: Polish) => void;
}

export type Measures = Pick<Step, 'kind' | 'areaCv' | 'meanCircumradius' | 'rimLength' | 'area'>;

/** How vertices move: each Newton step times `overshoot`, and none that is under `tolerance` edges long. */
export interface Pace {
  overshoot: number;
  tolerance: number;
}

export const BRISK: Pace = { overshoot: 1.5, tolerance: 0.02 };
/** For meshes that change slowly under single moves: those with fixed edges, or with areas held very tightly. */
export const PATIENT: Pace = { overshoot: 1.8, tolerance: 0.003 };
export const CAREFUL: Pace = { overshoot: 1, tolerance: 0.01 };

/** The weight of equal areas against good shapes at balance 0, ½ and 1. */
const AREA_WEIGHTS = { evenest: 30, middle: 1.7, roundest: 0.5 };
/**
 * The reward for area, which lays edges along ridges at some cost in angles. It falls to the least at balance 1, where
 * edges cannot change, and on the input, whose thin ridges it would notch.
 */
const RIDGE_REWARD = { most: 3.5, least: 1 };
/** Without relocation, areas need more weight to come out as even. */
const FIXED_AREA_FACTOR = 2;
/** A higher weight locks the vertices in place, so it is kept for the last sweeps. */
const MOST_EARLY_AREA_WEIGHT = 5;
/** Angles under the goal cost extra. It rises with the balance, by this many degrees in all. */
const ANGLE_GOAL = { least: 36, rise: 6 };
/** That extra cost, on the last level and on the others, whose thin faces later levels can mend. */
const ANGLE_WEIGHTS = { last: 60, earlier: 20 };

/**
 * An edge is collapsed while it is under this share of the long one that is split in return. A little higher and the
 * mesh never settles; lower, and it stays in the first local minimum that it meets.
 */
const RELOCATION_RATIO = 0.65;
/** Rounds of relocation on the first level and on later ones, and how many more follow while the mesh is restless. */
const RELOCATIONS = { first: 12, later: 2, extra: 12 };
/** A round with fewer collapses than this for each face is a quiet one. Earlier levels pass their gain on. */
const QUIET_SHARE = { last: 0.008, earlier: 0.002 };
/** Sweeps after the relocation. */
const SWEEPS = { first: 8, later: 3, tight: 30, fixed: 60 };
/** Faces this many degrees under the goal are mended one by one, in up to so many rounds. */
const MENDING = { last: { margin: 4, rounds: 24 }, earlier: { margin: 12, rounds: 6 } };
/** Every third round of mending, but for the last few, collapses what is still this many degrees worse. */
const COLLAPSE_MARGIN = 3;
const ROUNDS_WITHOUT_COLLAPSE = 4;
/** One pass adds at least an eighth of the faces, and is seldom followed by a second. */
const MOST_SPLIT_PASSES = 50;
/** The energy is set anew when the mean face size has drifted by this share. */
const SIZE_DRIFT = 0.003;

function energyWeights({ balance, free, last, onInput }: Level): EnergyWeights {
  const { evenest, middle, roundest } = AREA_WEIGHTS;
  // Area CV is about linear in the weight's reciprocal where that is small.
  const area =
    balance < 0.5
      ? 1 / (1 / evenest + 2 * balance * (1 / middle - 1 / evenest))
      : middle + (2 * balance - 1) * (roundest - middle);
  return {
    area: free ? area : FIXED_AREA_FACTOR * area,
    reward:
      free && !onInput
        ? RIDGE_REWARD.most + Math.max(0, 2 * balance - 1) * (RIDGE_REWARD.least - RIDGE_REWARD.most)
        : RIDGE_REWARD.least,
    angleGoal: ANGLE_GOAL.least + ANGLE_GOAL.rise * balance,
    angle: ANGLE_WEIGHTS[last ? 'last' : 'earlier'],
  };
}

/** Whether areas are held so tightly that the mesh changes slowly. */
export const isTight = (level: Level): boolean => level.last && energyWeights(level).area > MOST_EARLY_AREA_WEIGHT;

/** The room for splits that a level needs, if its mesh starts with `faces` faces. */
export function spareFor(level: Pick<Level, 'faces' | 'free' | 'first'>, faces = level.faces): number {
  return level.free ? Math.ceil(level.faces - faces + (level.first ? 2 * level.faces : level.faces / 4) + 256) : 0;
}

/**
 * Lowers the energy of assembly/polish/face-energy.ts on one level, by moving vertices and, where the level allows, by
 * changing edges. It is the same on every surface.
 */
export class Polisher {
  protected readonly goal: EnergyWeights;
  protected weights: EnergyWeights;
  protected meanSize = 0;

  /** The mesh has at most `level.faces` faces. `record` gets the state at the start and after each round. */
  constructor(
    protected readonly job: Job,
    readonly polish: Polish,
    protected readonly level: Level,
    private readonly record: (measures: Measures) => void,
  ) {
    this.goal = energyWeights(level);
    this.weights = { ...this.goal, area: Math.min(this.goal.area, MOST_EARLY_AREA_WEIGHT) };
  }

  async run(): Promise<void> {
    this.survey('start');
    if (this.level.free) await this.relocate();
    await this.settle();
    this.mend();
    this.survey('polish');
  }

  protected survey(kind: Step['kind']): Survey {
    const { polish, level } = this;
    level.grade?.(polish);
    if (level.guarded) polish.guard();
    const survey = polish.survey();
    const { meanSize, area, areaCv, meanCircumradius, rimLength } = survey;
    if (level.grade || !(Math.abs(this.meanSize / meanSize - 1) < SIZE_DRIFT)) {
      polish.weigh((this.meanSize = meanSize), this.weights);
    }
    this.record({ kind, area, areaCv, meanCircumradius, rimLength });
    return survey;
  }

  /** Splits long edges until the level has its faces. Returns whether any was missing. */
  protected restoreCount(): boolean {
    let passes = 0;
    while (passes < MOST_SPLIT_PASSES && this.polish.splitUpTo(this.level.faces) > 0) passes++;
    return passes > 0;
  }

  protected sweep({ overshoot, tolerance }: Pace, cornerFaces = false): number {
    const flips = this.level.free ? this.polish.flip(cornerFaces) : 0;
    return flips + this.polish.move(overshoot, tolerance);
  }

  /** Takes vertices from crowded places to sparse ones. Returns how many. */
  protected exchange(): number {
    this.polish.flip(false);
    const collapses = this.polish.collapseCrowded(RELOCATION_RATIO);
    this.restoreCount();
    return collapses;
  }

  private async relocate(): Promise<void> {
    const { faces, first, last } = this.level;
    const least = first ? RELOCATIONS.first : RELOCATIONS.later;
    const most = least + RELOCATIONS.extra;
    if (this.restoreCount()) this.survey('polish');
    for (let round = 1; round <= most; round++) {
      this.sweep(BRISK);
      const collapses = this.exchange();
      this.sweep(BRISK);
      this.survey('polish');
      await this.job.progress((0.6 * round) / most);
      if (collapses <= (round < least ? 0 : QUIET_SHARE[last ? 'last' : 'earlier'] * faces)) break;
    }
  }

  private async settle(): Promise<void> {
    const { free, first, last } = this.level;
    const tight = isTight(this.level);
    if (tight) this.polish.weigh(this.meanSize, (this.weights = this.goal));
    const sweeps = SWEEPS[!free ? 'fixed' : tight ? 'tight' : first ? 'first' : 'later'];
    for (let sweep = 0; sweep < sweeps && this.sweep(tight || !free ? PATIENT : BRISK, last) > 0; sweep++) {
      await this.job.progress(0.6 + (0.4 * sweep) / sweeps);
    }
  }

  private mend(): void {
    const { free, last, fitted } = this.level;
    const { margin, rounds } = MENDING[last && !fitted ? 'last' : 'earlier'];
    const leastAngle = this.goal.angleGoal - margin;
    // On the input, a collapse would wear down the thin parts that the fit can mend by letting them swell.
    for (let round = 0; round < rounds && this.polish.shiftPoorFaces(leastAngle) > 0; round++) {
      if (free && !fitted && round % 3 === 1 && round < rounds - ROUNDS_WITHOUT_COLLAPSE) {
        this.polish.collapsePoorFaces(leastAngle - COLLAPSE_MARGIN);
        this.restoreCount();
      }
      this.sweep(CAREFUL, last);
      this.sweep(CAREFUL, last);
    }
  }
}
