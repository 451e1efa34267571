// Whether the values of an image or a volume are labels at all.
import { RemeshError } from '../../core/errors.js';
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import { option, pass, passing } from '../../core/terms.js';
import type { Grid } from '../grains/grid.js';
import { scatteredIndex } from '../volumetric/sampling.js';
import { wordsFor } from './words.js';

/** Lines are sampled along each axis until about this many cells have been seen. */
const SAMPLED_CELLS = 300_000;
/** Labels fill regions. Data is grey-scale if more of its runs than this are one cell between two other values. */
const MOST_LONE_RUNS = 0.5;
/** Or if it has many values, and nearly every step between two of them is by 1: a slow gradient. */
const MANY_VALUES = 32;
const MOST_UNIT_STEPS = 0.9;
/** A run of more cells is a plateau. Interpolation leaves shorter ones on the way from one plateau to the next. */
const LONGEST_STEP = 4;
/**
 * Labels are interpolated if so many of the edges between plateaus pass through a value in between, or nearly all along
 * one axis. Among true labels that happens only where a line grazes a third one.
 */
const RAMPS = { ofAll: 0.5, ofOneAxis: 0.85, leastEdges: 20 };
/** True shells are few, and whole: hardly a step from one value to the next leaps over one. */
const SHELLS = { most: 6, leaps: 0.05 };

type Coat = [low: number, coat: number, high: number];

interface Run {
  value: number;
  length: number;
  /** The index of its middle cell. */
  middle: number;
}

/** For each axis, the runs of each sampled line. */
function sampleLines({ size, values }: Omit<Grid, 'spacing'>): Run[][][] {
  const runsOf = (first: number, stride: number, length: number) => {
    const runs: Run[] = [];
    for (let step = 0; step < length; step++) {
      const value = values[first + step * stride] || 0;
      const run = runs.at(-1);
      if (run?.value !== value) runs.push({ value, length: 1, middle: first + step * stride });
      else if (++run.length % 2) run.middle += stride;
    }
    return runs;
  };
  return [1, size[0], size[0] * size[1]].map((stride, axis) => {
    const lines = values.length / size[axis];
    const count = size[axis] > 2 ? Math.min(lines, Math.ceil(SAMPLED_CELLS / size[axis])) : 0;
    return Array.from({ length: count }, (_, sample) => {
      const line = count === lines ? sample : scatteredIndex(sample, lines);
      return runsOf((line % stride) + Math.floor(line / stride) * stride * size[axis], stride, size[axis]);
    });
  });
}

function varyLikeIntensities(lines: Run[][], values: number[], cell: string): string | undefined {
  let [runs, loneRuns, steps, unitSteps] = [0, 0, 0, 0];
  for (const line of lines) {
    line.forEach(({ value, length }, at) => {
      if (value === 0) return;
      const [before, after] = [line[at - 1]?.value ?? 0, line[at + 1]?.value ?? 0];
      runs++;
      if (length === 1 && (before !== 0 || after !== 0)) loneRuns++;
      if (after !== 0) steps++;
      if (after !== 0 && Math.abs(after - value) === 1) unitSteps++;
    });
  }
  if (!values.every(Number.isInteger)) return 'are not whole numbers';
  if (loneRuns > MOST_LONE_RUNS * runs) return `change from ${cell} to ${cell}`;
  const isGradient = values.length >= MANY_VALUES && steps > runs / 2 && unitSteps > MOST_UNIT_STEPS * steps;
  return isGradient ? 'rise and fall in steps of 1' : undefined;
}

/** Of the edges between plateaus that have room for a value in between, how many there are and how many have one. */
function countRamps(lines: Run[][], hasRoom: (a: number, b: number) => boolean, kinds: Set<string>) {
  let [edges, ramps] = [0, 0];
  for (const line of lines) {
    let last = -1;
    line.forEach(({ value, length }, at) => {
      if (length <= LONGEST_STEP) return;
      const [low, high] = [Math.min(value, line[last]?.value), Math.max(value, line[last]?.value)];
      if (hasRoom(low, high)) {
        const between = line.slice(last + 1, at).filter((run) => run.value > low && run.value < high);
        edges++;
        if (between.length > 0) ramps++;
        for (const run of between) kinds.add(`${low} ${run.value} ${high}`);
      }
      last = at;
    });
  }
  return { edges, ramps };
}

/** Whether a run's value goes on for more than a step from its middle, both ways along every axis. */
function liesDeep({ size, values }: Omit<Grid, 'spacing'>, { value, middle }: Run): boolean {
  const strides = [1, size[0], size[0] * size[1]].filter((_, axis) => size[axis] > 1);
  return strides.every((stride) => [-1, 1].every((way) => values[middle + way * LONGEST_STEP * stride] === value));
}

/** Each value that edges pass through, with the plateaus under and over it. None unless most edges have one. */
function findCoats(axes: Run[][][], values: number[]): Coat[] {
  const rank = new Map(values.map((value, index) => [value, index]));
  const hasRoom = (low: number, high: number) => (rank.get(high) ?? 0) - (rank.get(low) ?? Infinity) > 1;
  const kinds = new Set<string>();
  const counts = axes.map((lines) => countRamps(lines, hasRoom, kinds));
  const all = counts.reduce((sum, one) => ({ edges: sum.edges + one.edges, ramps: sum.ramps + one.ramps }));
  const exceeds = ({ edges, ramps }: typeof all, share: number) => edges >= RAMPS.leastEdges && ramps > share * edges;
  if (!exceeds(all, RAMPS.ofAll) && !counts.some((one) => exceeds(one, RAMPS.ofOneAxis))) return [];
  return Array.from(kinds, (kind) => kind.split(' ').map(Number) as Coat);
}

/** Whether the values that edges pass through are true labels: ones that only ever coat others, and wholly. */
function areShells(grid: Omit<Grid, 'spacing'>, lines: Run[][], coats: Coat[], shells: Set<number>): boolean {
  if (shells.size > SHELLS.most) return false;
  if (lines.some((line) => line.some((run) => shells.has(run.value) && liesDeep(grid, run)))) return false;
  if (coats.length === 1) return true;
  let [steps, leaps] = [0, 0];
  for (const line of lines) {
    for (let at = 1; at < line.length; at++, steps++) {
      const [from, to] = [line[at - 1].value, line[at].value].sort((a, b) => a - b);
      if (coats.some(([low, coat, high]) => low <= from && from < coat && coat < to && to <= high)) leaps++;
    }
  }
  return leaps <= SHELLS.leaps * steps;
}

/** `evidence` is a clause about the values. */
export function greyScale(grid: Pick<Grid, 'size'>, evidence: string, remedy = ''): RemeshError {
  const { whole, cell } = wordsFor(grid);
  const heights = whole === 'image' ? ` For a height map, ${passing('heights', true)}.` : '';
  return new RemeshError(
    'unsupported-input',
    `The ${whole} is grey-scale data, not a segmentation: ${evidence}.`,
    `${remedy}${(remedy ? passing : pass)('threshold')} with auto or with the value from which a ${cell} is solid, or segment it first.${heights}`,
  );
}

/**
 * Judges a sample of the grid, so it takes no longer for a large one. With `isOneParticle`, what its edges
 * pass through does not matter. Returns the warning for thin shells, which interpolation can leave too.
 * @throws RemeshError `unsupported-input` if its values vary like intensities, or like interpolated labels.
 */
export function refuseGreyScale(grid: Omit<Grid, 'spacing'>, isOneParticle = false): Repair[] {
  const axes = sampleLines(grid);
  const lines = axes.flat();
  const seen = new Set<number>();
  for (const line of lines) for (const { value } of line) seen.add(value);
  const values = [...seen].sort((a, b) => a - b);
  if (values.length <= 2) return [];
  const [least, most] = [values[0], values[values.length - 1]].map((value) => Number(value.toPrecision(6)));
  const subject = `its values, from about ${least} to ${most},`;
  const coats = isOneParticle ? [] : findCoats(axes, values);
  const shells = new Set(coats.map(([, coat]) => coat));
  // Three phases from two thresholds look just like two labels that were interpolated.
  const isDoubtful = shells.size > 0 && !areShells(grid, lines, coats, shells);
  if (isDoubtful && values.length > 3) {
    throw greyScale(
      grid,
      `${subject} pass through those in between at the edges, as when labels are resized with interpolation`,
      `Resize labels by nearest neighbour, or name true ones with ${option('labels')}. If it is a scan, `,
    );
  }
  const solid = values.filter((value) => value !== 0);
  const evidence = solid.length > 2 && varyLikeIntensities(lines, solid, wordsFor(grid).cell);
  if (evidence) throw greyScale(grid, `${subject} ${evidence}`);
  const message = `Took the thin layers of the values ${[...shells].sort((a, b) => a - b).join(', ')} as labels of their own.`;
  return weighed('thin-shells', shells.size > 1 || isDoubtful ? shells.size : 0, 1, message);
}
