// Blur moves the half-way surface into a convex grain, but keeps the sum of the values. That sum gives the volume.
import { forPairs } from './grey-sample.js';
import type { Phases } from './phases.js';
import type { Tile } from './tiles.js';

/** Edges are followed through at most so many layers of voxels on either side, */
const MOST_LAYERS = 10;
/** until a layer's mean is within this share of the contrast from its phase, or from the next layer. */
const SETTLED_SHARE = 0.005;
/** The level stays within this share of the contrast from half-way, and so clear of the noise. */
const MOST_SHIFT = 0.1;
/** An edge with fewer voxels near the level than this share of its first layers is sharp: no shift would move it. */
const SHARP_SHARE = 0.15;

/** For each voxel, the number of steps to the other side of `level`, up to one more than `MOST_LAYERS`. */
function layersOf(tile: Tile, level: number): Uint8Array {
  const { values } = tile;
  const layers = new Uint8Array(values.length).fill(MOST_LAYERS + 1);
  forPairs(tile, 1, (a, b) => {
    if ((values[a] < level && values[b] >= level) || (values[b] < level && values[a] >= level))
      layers[a] = layers[b] = 1;
  });
  const last = values.length - 1;
  const step = (from: number, to: number) => (layers[to] = Math.min(layers[to], layers[from] + 1));
  forPairs(tile, 1, step);
  forPairs(tile, 1, (a, b) => step(last - a, last - b));
  return layers;
}

/** Layers on one side of the edge: their voxels, and how much of the other phase they hold. */
class Side {
  readonly counts = new Float64Array(MOST_LAYERS + 2);
  readonly sums = new Float64Array(MOST_LAYERS + 2);

  /** The volume of the other phase that blur has carried to this side. */
  get strayed(): number {
    const meanAt = (layer: number) => this.sums[layer] / this.counts[layer];
    let total = 0;
    for (let layer = 1; layer <= MOST_LAYERS && meanAt(layer) > SETTLED_SHARE; layer++) {
      if (meanAt(layer) - meanAt(layer + 1) < SETTLED_SHARE) break;
      total += this.sums[layer];
    }
    return total;
  }
}

/** The level between two phases at which the bright one has the volume that it had before any blur. */
export function levelBetween({ dark, bright, peaks }: Phases, tiles: Tile[]): number {
  const halfway = dark / 2 + bright / 2;
  if (peaks !== 2) return halfway;
  const [outside, inside] = [new Side(), new Side()];
  let nearLevel = 0;
  for (const tile of tiles) {
    const layers = layersOf(tile, halfway);
    for (let at = 0; at < layers.length; at++) {
      const share = (tile.values[at] - dark) / (bright - dark);
      // Missing and extreme values are no mixture of the two.
      if (!(share > -1 && share < 2)) continue;
      const side = tile.values[at] < halfway ? outside : inside;
      side.counts[layers[at]]++;
      side.sums[layers[at]] += side === outside ? share : 1 - share;
      if (Math.abs(share - 0.5) < MOST_SHIFT) nearLevel++;
    }
  }
  if (nearLevel === 0) return halfway;
  const slope = nearLevel / (2 * MOST_SHIFT);
  const sharp = SHARP_SHARE * (outside.counts[1] + inside.counts[1]);
  const shift = ((inside.strayed - outside.strayed) * slope) / (slope * slope + sharp * sharp);
  return halfway + Math.min(Math.max(shift, -MOST_SHIFT), MOST_SHIFT) * (bright - dark);
}
