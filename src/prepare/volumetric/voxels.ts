import { RemeshError } from '../../core/errors.js';
import type { Vector3, Volume } from '../../core/geometry.js';
import type { Job } from '../../kernel/job.js';
import type { Kernel } from '../../kernel/kernel.js';
import { Field } from '../../kernel/volumetric.js';
import { minus, norm, type Box } from '../../mesh/vectors.js';
import { counted, percent } from '../../mesh/wording.js';
import type { HandleChoice, PreparedSurface, Samples } from '../prepared.js';
import { columnOf, determinantOf, IDENTITY, mapMesh, rescaled, type Affine } from './affine.js';
import { totalOf, vertexAreas } from '../../mesh/areas.js';
import { refuseGreyScale } from '../segmentation/values.js';
import { checkVolume, LEAST_VOXELS, tooFewVoxels } from './volume-rules.js';
import { mendSolid, volumeOf } from './solid.js';
import { boundaryOf, isSolid, pointsNear } from './voxel-boundary.js';

/** Empty nodes round the particle, over which its smoothed field levels out. */
const PADDING = 5;
/** Voxels are divided, up to this many times a side, while the particle shows fewer faces than `FINE_FACES`. */
const MOST_DIVISIONS = 3;
const FINE_FACES = 24_000;
/** Voxels are merged into blocks while it shows more faces than this, or fills more nodes. */
const MOST_FACES = 150_000;
const MOST_NODES = 8e6;
/** In voxels. A larger offset would sever what is one voxel thin, or close a gap of one. */
const MOST_OFFSET = 0.2;
/** In voxels: the half width of cuts, plugs and bridges; the widest gap that is bridged; see `HandleRules`. */
const RADIUS = 1;
const REACH = 2.5;
const UNRESOLVED_SECTION = 9;

/** A wider filter would reach across the padding, from one row into the next. */
const MOST_SPAN = 4;

const sidesOf = (transform: Affine): number[] => [0, 1, 2].map((axis) => norm(columnOf(transform, axis)));

/** For each axis, how many voxels are as long as their longest side. */
function spansOf(transform: Affine): Vector3 {
  const sides = sidesOf(transform);
  return sides.map((side) => Math.min(MOST_SPAN, Math.round(Math.max(...sides) / side))) as Vector3;
}

/** The particle's box, with `high` one past its last voxel; its number of voxels; and how many faces of them show. */
function survey({ size: [nx, ny, nz], voxels }: Volume): Box & { count: number; faces: number } {
  const [low, high]: Vector3[] = [[nx, ny, nz], [0, 0, 0]]; // prettier-ignore
  let [count, faces] = [0, 0];
  const surveyRow = (j: number, k: number) => {
    const before = count;
    for (let i = 0, at = nx * (j + ny * k); i < nx; i++, at++) {
      if (!isSolid(voxels[at])) continue;
      count++;
      if (i < low[0]) low[0] = i;
      if (i >= high[0]) high[0] = i + 1;
      if (i === 0 || !isSolid(voxels[at - 1])) faces += 2;
      if (j === 0 || !isSolid(voxels[at - nx])) faces += 2;
      if (k === 0 || !isSolid(voxels[at - nx * ny])) faces += 2;
    }
    if (count === before) return;
    [low[1], low[2], high[1], high[2]] = [Math.min(low[1], j), Math.min(low[2], k), Math.max(high[1], j + 1), k + 1];
  };
  for (let k = 0; k < nz; k++) for (let j = 0; j < ny; j++) surveyRow(j, k);
  return { low, high, count, faces };
}

const gridSize = ({ low, high }: Box, block: number) =>
  minus(high, low).map((extent) => Math.ceil(extent / block) + 2 * PADDING) as Vector3;

const product = ([x, y, z]: Vector3) => x * y * z;

/** The number of solid voxels in each block of the padded grid. */
function countInBlocks({ size: [nx, ny], voxels }: Volume, box: Box, block: number): Int32Array {
  const size = gridSize(box, block);
  const counts = new Int32Array(product(size));
  const nodeAlong = (axis: number, voxel: number) => PADDING + Math.floor((voxel - box.low[axis]) / block);
  const columns = Int32Array.from({ length: box.high[0] - box.low[0] }, (_, i) => nodeAlong(0, box.low[0] + i));
  const countRow = (first: number, row: number) => {
    for (let i = 0; i < columns.length; i++) if (isSolid(voxels[first + i])) counts[row + columns[i]]++;
  };
  for (let k = box.low[2]; k < box.high[2]; k++) {
    for (let j = box.low[1]; j < box.high[1]; j++) {
      countRow(box.low[0] + nx * (j + ny * k), size[0] * (nodeAlong(1, j) + size[1] * nodeAlong(2, k)));
    }
  }
  return counts;
}

/** Moves the surface along its normal, by at most `most` cells, so that it holds `volume` cells. */
function offsetToVolume(kernel: Kernel, field: Field, volume: number, most: number): void {
  const { mesh } = field.surface();
  if (mesh.triangles.length === 0) return;
  const offset = (volume - volumeOf(kernel, mesh)) / totalOf(vertexAreas(mesh));
  field.raise(Math.max(-most, Math.min(most, offset)));
}

/**
 * The smooth surface of a particle's voxels, which are those that are not zero. `volume` is theirs, with that of
 * cavities and of the plugs of true handles.
 * @throws RemeshError `invalid-input` for a malformed volume; `unsupported-input` for grey-scale data, too few voxels,
 * several bodies, or a refused handle.
 */
export async function surfaceFromVoxels(
  input: Volume,
  handles: HandleChoice,
  job: Job,
): Promise<PreparedSurface & { given: Samples }> {
  checkVolume(input);
  refuseGreyScale({ size: input.size, values: input.voxels }, true);
  const { count, faces, ...box } = survey(input);
  if (count < LEAST_VOXELS) {
    throw new RemeshError('unsupported-input', tooFewVoxels(count), 'Scan or segment it at a finer resolution.');
  }
  let block = Math.ceil(Math.sqrt(faces / MOST_FACES));
  while (product(gridSize(box, block)) > MOST_NODES) block++;
  const size = gridSize(box, block);
  let divisions = block > 1 ? 1 : Math.max(1, Math.min(MOST_DIVISIONS, Math.floor(Math.sqrt(FINE_FACES / faces))));
  while (product(size) * divisions * divisions * divisions > MOST_NODES) divisions--;
  const border = divisions > 1 ? 3 : 2;
  const voxelsPerCell = block / divisions;
  const cellVolume = voxelsPerCell * voxelsPerCell * voxelsPerCell;

  const { kernel } = job;
  return kernel.scopedAsync(async () => {
    const coarse = Field.create(kernel, size);
    coarse.loadVoxels(countInBlocks(input, box, block), block * block * block);
    const cavities = coarse.fillCavities();
    const filled = count + cavities.nodes * block * block * block;
    await job.progress(0);
    const field = coarse.smoothVoxels(spansOf(input.transform ?? IDENTITY), divisions, border);
    offsetToVolume(kernel, field, filled / cellVolume, MOST_OFFSET * divisions);
    if (block > 1 && field.pieces().length === 0) throw tooFine(block);
    const rules = {
      handles,
      radius: Math.max(1.5, RADIUS * divisions),
      reach: REACH * divisions,
      leastPiece: 1,
      unresolvedSection: UNRESOLVED_SECTION / (voxelsPerCell * voxelsPerCell),
    };
    const earlier = { count: cavities.count, nodes: (filled - count) / cellVolume };
    const { repairs, genus, addedNodes, outer } = await mendSolid(job, field, rules, earlier);

    const origin = box.low.map((low) => low + (block - 1) / 2 + (border - PADDING) * block) as Vector3;
    const fromGrid = rescaled(input.transform ?? IDENTITY, [voxelsPerCell, voxelsPerCell, voxelsPerCell], origin);
    const mesh = mapMesh(fromGrid, field.surface().mesh);
    const volume = (filled / cellVolume + addedNodes) * Math.abs(determinantOf(fromGrid));
    const change = Math.abs(volumeOf(kernel, mesh) / volume - 1);
    if (block > 1 && change > 0.2) throw tooFine(block);
    const blocks = block > 1 ? `, in blocks of ${block} a side,` : '';
    const message = `Smoothed the steps of ${counted(count, 'voxel')}${blocks} to a surface within ${percent(change)} of their volume.`;
    const smoothing = { kind: 'smoothed-voxels', count, message };
    const resolution = block * Math.max(...sidesOf(input.transform ?? IDENTITY));
    const boundary = boundaryOf(input, box, faces);
    const given = {
      ...(outer ? pointsNear(kernel, boundary, mapMesh(fromGrid, outer), resolution) : boundary),
      volume: (count / cellVolume) * Math.abs(determinantOf(fromGrid)),
      resolution,
    };
    return { mesh, rims: 0, genus, volume, repairs: [smoothing, ...repairs], given };
  });
}

const tooFine = (block: number) =>
  new RemeshError(
    'unsupported-input',
    `The particle is so large that it is sampled in blocks of ${block} voxels a side, and much of it is thinner than that.`,
    'Crop the volume, or divide the particle.',
  );
