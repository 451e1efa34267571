// From packed slabs to a volume, with the values and the repairs that reading it whole would give.
import type { Samples, Vector3 } from '../../core/geometry.js';
import type { Repair } from '../../core/report.js';
import { maskAt, type RunSource, type SliceRuns } from '../../core/runs.js';
import { pass } from '../../core/terms.js';
import { checkLimit } from '../basics/limits.js';
import { placeVolume, toGridSize } from '../grids/grids.js';
import { joinPictures } from '../grids/join-pictures.js';
import { valuesShown } from '../grids/pixels.js';
import { isFloat, roundAll, roundingRepairs } from '../grids/values.js';
import { isPlain, type Level, type PackedSlab } from './pack.js';
import { NeedsWhole, type SlicedVolume } from './types.js';

/** The runs of labels are far longer than this on average. */
const LEAST_RUN_LENGTH = 4;
/** Slices of shorter runs may hold so many before the reading stops: one of them, or a small volume. */
const MOST_SHORT_RUNS = 2 ** 22;

/** Gives a function that is shown each slab as it is read, and throws once they take too much memory. */
export function watchRuns(): (slab: PackedSlab) => void {
  let [all, short] = [0, 0];
  return ({ size, runs: { ends }, isMask }) => {
    checkLimit('runs', (all += ends.length));
    if (LEAST_RUN_LENGTH * ends.length > size[0] * size[1] * size[2]) short += ends.length;
    if (short <= MOST_SHORT_RUNS) return;
    throw new NeedsWhole(
      'Data that changes from voxel to voxel, as grey levels and noise do,',
      isMask
        ? 'Filter out its noise, or choose another threshold.'
        : `${pass('threshold')} with the value from which a voxel of plain grey slices is solid, or segment it first.`,
    );
  };
}

const mixedSlices = () =>
  new NeedsWhole('A stack whose slices are stored in different ways', 'Save all slices as grey levels of one type.');

/** The value of each run of each slab. */
function valuesOfRuns(slabs: PackedSlab[]): { values: Samples[]; repairs: Repair[] } {
  if (slabs.every((slab) => isPlain(slab) && slab.bits === slabs[0].bits)) {
    return { values: slabs.map(({ samples }) => samples), repairs: [] };
  }
  if (slabs.some(({ isMask }) => isMask)) throw mixedSlices();
  const joined = joinPictures(slabs.map((slab) => ({ ...slab, size: [slab.runs.ends.length, 1, 1] })));
  const shown = valuesShown({ ...joined, size: [1, 1, depthOf(slabs)] });
  // Fractions that were made here have not been surveyed for rounding.
  if (isFloat(shown) && (joined.repairs?.length || joined.opaque)) throw mixedSlices();
  let at = 0;
  return {
    values: slabs.map(({ runs }) => shown.subarray(at, (at += runs.ends.length))),
    repairs: joined.repairs ?? [],
  };
}

const depthOf = (slabs: PackedSlab[]) => slabs.reduce((depth, { size }) => depth + size[2], 0);

function slicesOf({ size: [, height, depth], runs: { firsts, ends } }: PackedSlab, values: Samples): SliceRuns[] {
  return Array.from({ length: depth }, (_, z) => ({
    firsts: firsts.subarray(z * height, (z + 1) * height + 1),
    ends,
    values,
  }));
}

/** `packed` are the slabs of all parts, in the order of the parts. Throws as the format's own reader does. */
export function assemble(volume: SlicedVolume, packed: PackedSlab[], level?: Level): RunSource {
  const { slabs, placement, repairs = [] } = volume.arrange(packed);
  const size: Vector3 = toGridSize([slabs[0].size[0], slabs[0].size[1], depthOf(slabs)], true);
  const { values, repairs: scaled } = valuesOfRuns(slabs);
  const rounded = roundingRepairs(slabs.map(({ rounding }) => rounding));
  const finish = (own: Samples, { isMask }: PackedSlab): Samples => {
    if (isMask) return own.map((code) => (rounded.length > 0 ? code >> 1 : code & 1));
    const labels = rounded.length > 0 ? roundAll(own) : own;
    return level ? maskAt(labels, level.threshold, level.invert) : labels;
  };
  const slices = slabs.flatMap((slab, at) => slicesOf(slab, finish(values[at], slab)));
  const { placed, facts } = placeVolume(size, placement, [...repairs, ...scaled, ...rounded]);
  return { kind: 'volume', volume: { ...placed, slices }, ...facts };
}
