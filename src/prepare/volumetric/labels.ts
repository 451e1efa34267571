import { RemeshError } from '../../core/errors.js';
import type { Samples, Vector3 } from '../../core/geometry.js';
import { refuse } from '../../core/option-rules.js';
import type { SplitOptions } from '../../core/options.js';
import type { Repair } from '../../core/report.js';
import type { RunSource } from '../../core/runs.js';
import type { Particles, Segment, SkippedParticle, Source, SourceGrid } from '../../core/source.js';
import type { Job } from '../../kernel/job.js';
import { largestOf } from '../../mesh/pieces.js';
import { norm } from '../../mesh/vectors.js';
import { counted } from '../../mesh/wording.js';
import { bodiesOf } from '../body.js';
import { gridOfRuns, type LabelGrid } from '../grains/rows.js';
import { countLabels } from '../segmentation/census.js';
import { findTouching, separateLabels } from '../segmentation/grains.js';
import { checkLabelOptions, checkWantedLabels } from '../segmentation/options.js';
import { blank, segment } from '../segmentation/segment.js';
import { greyScale } from '../segmentation/values.js';
import { columnOf, IDENTITY, isInvertible, rescaled, type Affine } from './affine.js';
import { cropPiece } from './crop-piece.js';
import { cutOut, labelMapOf, type Cropping, type Placed } from './cropping.js';
import { selectBodies, selectLabels, withinReach, type Chosen } from './label-selection.js';
import { withPores } from './pores.js';
import { checkTransform, checkVolume, LEAST_VOXELS } from './volume-rules.js';
import { VoxelPieces, type VoxelPiece } from './voxel-pieces.js';

interface Layer {
  found: Cropping[];
  skipped: SkippedParticle[];
  /** All that it has, rising. */
  labels: number[];
  /** The most voxels in a piece of a wanted label. */
  most: number;
  /** The label of each particle's name, and what counts the wanted labels. */
  census?: { labels: [string, number][]; count: SourceGrid['count'] };
}

/** The volume's geometry with other voxel sizes. Its axes and its origin stay, if they are sound. */
function withSpacing(transform: Affine = IDENTITY, spacing: SplitOptions['spacing']): Affine {
  if (spacing === undefined) return transform;
  const sizes = [spacing].flat();
  if (![1, 3].includes(sizes.length) || !sizes.every((size) => Number.isFinite(size) && size > 0)) {
    refuse(`The spacing ${sizes.join(', ')} does not fit a volume.`, 'Give one positive number, or three.');
  }
  const axes = isInvertible(transform) ? transform : IDENTITY;
  const scale = [0, 1, 2].map((axis) => sizes[axis % sizes.length] / norm(columnOf(axes, axis)));
  return rescaled(axes, scale as Vector3, [0, 0, 0]);
}

/** The particles of one layer. `names` are those that the file gives its labels. */
async function splitLayer(
  job: Job,
  given: LabelGrid,
  options: SplitOptions,
  names?: Map<number, string>,
): Promise<Layer> {
  const segmentation = await segment(job, given, options, names !== undefined);
  const whole = new VoxelPieces(segmentation.grid, segmentation.background);
  const labels = whole.labels();
  if (labels.length === 0 && !names) throw blank(segmentation);
  if (labels.length > 2 && !labels.every(Number.isInteger))
    throw greyScale(given, 'some of its values are not whole numbers');
  const wanted = labels.filter((label) => options.labels?.includes(label) ?? true);
  const isLabelled = labels.length > 1 || names !== undefined;

  const { separate = false } = options;
  const grains =
    separate === false || wanted.length === 0 ? undefined : await separateLabels(job, segmentation, wanted, separate);
  const grid = grains?.grid ?? segmentation.grid;
  // Grains of a binary volume that meet at an edge are apart. Voxels of one label belong together if they meet at all.
  const isByCorners = isLabelled && !grains;
  const pieces = (grains ? new VoxelPieces(grid, 0) : whole).merge(isByCorners);
  const piecesOf = new Map(wanted.map((label) => [label, [] as VoxelPiece[]]));
  for (const piece of pieces) piecesOf.get(grains ? grains.labelOf[piece.label] : piece.label)?.push(piece);
  const own = [...piecesOf.values()].flat();
  if (own.length === 0) return { found: [], skipped: [], labels, most: 0 };
  const { chosen, skipped } = withinReach(
    isLabelled
      ? selectLabels(piecesOf, (label) => names?.get(label) ?? `label-${label}`, bodiesOf(options))
      : selectBodies(own, bodiesOf(options)),
  );

  const maskOf = ({ piece }: Chosen) => cropPiece(grid, piece, isByCorners);
  const sizeOf = ({ piece }: Chosen) => piece.count;
  const touching = await findTouching(job, grains || names ? Infinity : labels.length, chosen, sizeOf, maskOf);
  const common: Repair[] = [...segmentation.repairs, ...(grains?.repairs ?? [])];
  const found = chosen.map((one): Cropping => {
    const repairs = [...common, ...one.repairs, ...(touching.get(one) ?? [])];
    return { ...one, repairs, crop: () => maskOf(one).values as Uint8Array };
  });
  return {
    found: options.cavities === 'keep' ? found.flatMap((one) => withPores(one, segmentation)) : found,
    skipped,
    labels,
    most: largestOf(own, ({ count }) => count).count,
    census: {
      labels: chosen.map(({ name, piece }) => [name, grains ? grains.labelOf[piece.label] : piece.label]),
      count: (low, high) => countLabels(segmentation.grid, wanted, { low, high }),
    },
  };
}

/** Each layer's voxels, with the names of its labels. Names are made unique. */
function layersOf(segments: Segment[]): Map<Samples, Map<number, string>> {
  const layers = new Map<Samples, Map<number, string>>();
  const taken = new Set<string>();
  for (const { name: given, label, voxels } of segments) {
    let name = given || `label-${label}`;
    while (taken.has(name)) name += `-${taken.size + 1}`;
    taken.add(name);
    layers.set(voxels, (layers.get(voxels) ?? new Map<number, string>()).set(label, name));
  }
  return layers;
}

function gridOf({ size, transform }: Placed, layers: Layer[]): SourceGrid {
  const all = layers.flatMap(({ census }) => census ?? []);
  const count = (low: Vector3, high: Vector3) => {
    const sums = new Map<number, number>();
    for (const [label, cells] of all.flatMap((one) => [...one.count(low, high)]))
      sums.set(label, (sums.get(label) ?? 0) + cells);
    return sums;
  };
  return { size, transform, labels: new Map(all.flatMap(({ labels }) => labels)), count };
}

/**
 * The particles of a volume: each label, in as many pieces as it has, or the connected pieces of a binary volume.
 * The volume is read once here. Each particle is cropped from it when the iteration gets there.
 * @throws RemeshError `invalid-option` for options that are malformed or do not fit the volume; `unsupported-input`
 * for grey-scale data without `threshold`, or if no particle is large enough.
 */
export async function splitVolume(
  job: Job,
  source: (Source & { kind: 'volume' }) | RunSource,
  options: SplitOptions,
): Promise<Particles> {
  checkLabelOptions(options, 'volume');
  const volume = { ...source.volume, transform: withSpacing(source.volume?.transform, options.spacing) };
  if ('slices' in volume) checkTransform(volume.transform);
  else checkVolume(volume);
  const { size, transform } = volume;
  const spacing = [0, 1, 2].map((axis) => norm(columnOf(transform, axis))) as Vector3;
  const named = layersOf(source.segments ?? []);
  const isReadAnew = options.threshold !== undefined || options.invert === true;
  if (isReadAnew && named.size > 1) {
    refuse('The volume has several layers, so it cannot be thresholded or inverted.', 'Leave that out.');
  }

  const layers: Layer[] = [];
  const skipped: SkippedParticle[] = [];
  const held = (values: Samples): LabelGrid => {
    checkVolume({ size, voxels: values });
    return { size, values, spacing };
  };
  const first = 'slices' in volume ? gridOfRuns(size, spacing, volume.slices) : held(volume.voxels);
  for (const [values, names] of named.size > 0 && !isReadAnew ? named : [[undefined, undefined] as const]) {
    const layer = await splitLayer(job, names ? held(values) : first, options, names);
    layers.push(layer);
    for (const [label, name] of options.labels ? [] : (names ?? [])) {
      if (!layer.labels.includes(label)) skipped.push({ name, reason: 'The segment is empty.' });
    }
  }
  const labels = [...new Set(layers.flatMap((layer) => layer.labels))].sort((a, b) => a - b);
  checkWantedLabels(options.labels ?? [], labels, 'volume');
  const found = layers.flatMap((layer) => layer.found);
  if (found.length === 0) {
    const { most } = largestOf(layers, (layer) => layer.most);
    const reason = `Every particle is too small to mesh: the largest has ${counted(most, 'voxel')}, and ${LEAST_VOXELS} are needed.`;
    throw new RemeshError('unsupported-input', reason, 'Scan or segment it at a finer resolution.');
  }

  return {
    names: found.map(({ name }) => name),
    skipped: [...layers.flatMap((layer) => layer.skipped), ...skipped],
    labelMap: () => labelMapOf(volume, found),
    grid: gridOf(volume, layers),
    particleAt: (index) => cutOut(volume, found[index]),
    *[Symbol.iterator]() {
      for (const one of found) yield cutOut(volume, one);
    },
  };
}
