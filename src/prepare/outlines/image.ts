import { RemeshError } from '../../core/errors.js';
import type { Image, Vector3 } from '../../core/geometry.js';
import { refuse } from '../../core/option-rules.js';
import type { SplitOptions } from '../../core/options.js';
import { weighed } from '../../core/repairs.js';
import type { Particle, Particles, Source } from '../../core/source.js';
import { pass } from '../../core/terms.js';
import type { Job } from '../../kernel/job.js';
import { counted, percent } from '../../mesh/wording.js';
import { bodiesOf, keptCavities } from '../body.js';
import type { Grid } from '../grains/grid.js';
import { countLabels } from '../segmentation/census.js';
import { findTouching, separateLabels } from '../segmentation/grains.js';
import { blankLabels, numbersOf } from '../segmentation/label-map.js';
import { checkLabelOptions, checkWantedLabels } from '../segmentation/options.js';
import { blank, segment } from '../segmentation/segment.js';
import { cropPiece } from '../volumetric/voxel-pieces.js';
import { findHosts, selectRegions, withPores, type Chosen } from './region-selection.js';
import { findRegions, type Region } from './regions.js';
import { smoothOutline } from './subpixel.js';
import { enclosedPixels, markEnclosed, traceCracks } from './trace.js';

/** @throws RemeshError `invalid-input` unless the size fits the pixels. */
export function checkImage(image: Image): void {
  const { size, pixels } = image ?? {};
  const isSize = size?.length === 2 && size.every((extent) => Number.isInteger(extent) && extent > 0);
  if (isSize && pixels?.length === size[0] * size[1]) return;
  const reason = `The image's size, ${String(size)}, does not fit its ${pixels?.length} pixels.`;
  throw new RemeshError('invalid-input', reason, 'Give a width and a height whose product is the number of pixels.');
}

function pixelSize(image: Image, spacing: SplitOptions['spacing'] = image.spacing ?? 1): [number, number] {
  const sizes = [spacing].flat();
  if (![1, 2].includes(sizes.length) || !sizes.every((size) => Number.isFinite(size) && size > 0)) {
    refuse(`The spacing ${sizes.join(', ')} does not fit an image.`, 'Give one positive number, or two.');
  }
  return [sizes[0], sizes[sizes.length - 1]];
}

function imageOf({ size, values }: Grid): Image {
  return { size: [size[0], size[1]], pixels: values.includes(NaN) ? values.map((value) => value || 0) : values };
}

function maskOf(grid: Grid, { region: { value, first, low, high }, diagonal }: Chosen): Grid {
  const box = { low: [...low, 0] as Vector3, high: [...high, 1] as Vector3 };
  return cropPiece(grid, { ...box, label: value, seed: first }, diagonal);
}

function trace({ name, image, region, diagonal, repairs, pore }: Chosen, scales: number[], kept: Chosen[]): Particle {
  const cracks = traceCracks(image, region, diagonal);
  const outline = smoothOutline(cracks);
  const points = outline.points.map((value, at) => value * scales[at % 2]);
  const inKept = kept.reduce((sum, one) => sum + enclosedPixels(traceCracks(one.image, one.region, one.diagonal)), 0);
  const added = enclosedPixels(cracks) - region.pixels - inKept;
  const holes = added > 0 && !pore ? Math.max(1, region.holes - kept.length) : 0;
  const message = `Filled ${counted(holes, 'hole')} of ${counted(added, 'pixel')}, adding ${percent(added / region.pixels)} to the area.`;
  const filled = weighed(
    'filled-holes',
    holes,
    added / region.pixels,
    message,
    `${pass('cavities', 'keep')} to mesh them too.`,
  );
  return {
    name,
    input: { ...outline, points },
    repairs: [...repairs, ...keptCavities(pore ? 0 : kept.length), ...filled],
    cut: outline.cuts !== undefined,
    ...(pore && { pore }),
  };
}

function labelMapOf(size: Image['size'], spacing: [number, number], chosen: Chosen[]): Source {
  const numbers = numbersOf(chosen.map(({ name }) => name));
  const pixels = blankLabels(size[0] * size[1], numbers);
  // A region starts before those in its holes.
  for (const index of [...chosen.keys()].sort((a, b) => chosen[a].region.first - chosen[b].region.first)) {
    const { image, region, diagonal } = chosen[index];
    markEnclosed(traceCracks(image, region, diagonal), size, pixels, numbers[index]);
  }
  return { kind: 'image', image: { size, pixels, spacing } };
}

/**
 * The particles of a mask or a label image, as outlines with y up and the origin at the lower left corner. Each has
 * the area of its pixels and holes, and is traced when the iteration gets there.
 * @throws RemeshError `invalid-option` for options that are malformed or do not fit the image; `unsupported-input`
 * for grey-scale data without `threshold`, or if no particle is large enough.
 */
export async function splitImage(job: Job, input: Image, options: SplitOptions): Promise<Particles> {
  checkLabelOptions(options, 'image');
  checkImage(input);
  const scales = pixelSize(input, options.spacing);
  const given: Grid = { size: [...input.size, 1], values: input.pixels, spacing: [...scales, Math.min(...scales)] };
  const segmentation = await segment(job, given, options);
  const { background } = segmentation;
  const segmented = imageOf(segmentation.grid);
  let regions = findRegions(segmented, background, true);
  const labels = [...new Set(regions.map(({ value }) => value))].sort((a, b) => a - b);
  if (labels.length === 0) throw blank(segmentation);
  checkWantedLabels(options.labels ?? [], labels, 'image');
  const wanted = labels.filter((label) => options.labels?.includes(label) ?? true);

  const { separate = false } = options;
  const grains = separate === false ? undefined : await separateLabels(job, segmentation, wanted, separate);
  const grid = grains?.grid ?? segmentation.grid;
  const image = grains ? imageOf(grid) : segmented;
  // Grains of a mask that meet at a corner are apart, so that a joint one pixel wide parts them.
  const diagonal = labels.length > 1 && !grains;
  if (!diagonal) regions = findRegions(image, grains ? 0 : background, false);
  const groups = new Map(wanted.map((label) => [label, [] as Region[]]));
  for (const region of regions) groups.get(grains ? grains.labelOf[region.value] : region.value)?.push(region);

  const { named, skipped } = selectRegions(groups, labels.length > 1, bodiesOf(options));
  const repairs = [...segmentation.repairs, ...(grains?.repairs ?? [])];
  const solids = named.map((one): Chosen => ({ ...one, image, diagonal, repairs }));
  const sizeOf = ({ region }: Chosen) => region.pixels;
  const touching = await findTouching(job, grains ? Infinity : labels.length, solids, sizeOf, (one) =>
    maskOf(grid, one),
  );
  for (const [one, found] of touching) one.repairs = [...repairs, ...found];
  const keepsCavities = options.cavities === 'keep';
  const chosen = keepsCavities ? withPores(solids, segmented, background || 0, !diagonal) : solids;
  const hosts = findHosts(chosen);
  const guests = new Map(chosen.map((one) => [one, [] as Chosen[]]));
  if (keepsCavities) for (const [guest, host] of hosts) guests.get(host)?.push(guest);
  return {
    names: chosen.map(({ name }) => name),
    skipped,
    labelMap: () => labelMapOf(input.size, scales, chosen),
    grid: {
      size: given.size,
      transform: [scales[0], 0, 0, scales[0] / 2, 0, -scales[1], 0, scales[1] * (input.size[1] - 0.5), 0, 0, 1, 0],
      labels: new Map(solids.map(({ name, region }) => [name, grains ? grains.labelOf[region.value] : region.value])),
      count: (low, high) => countLabels(segmentation.grid, wanted, { low, high }),
    },
    *[Symbol.iterator]() {
      for (const [one, kept] of guests) {
        const within = hosts.get(one)?.name;
        yield { ...trace(one, scales, kept), ...(within !== undefined && { within }) };
      }
    },
  };
}
