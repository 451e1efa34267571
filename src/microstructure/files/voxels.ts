// The model on a grid, for FFT solvers. A voxel belongs to what its centre lies in.
import { RemeshError } from '../../core/errors.js';
import type { Mesh, Vector3 } from '../../core/geometry.js';
import { writeVti } from '../../formats/grids/vti-write.js';
import { pointAt } from '../../mesh/vectors.js';
import { counted } from '../../mesh/wording.js';
import { bodiesOf, groupsOf, materialOf, materialsOf } from '../bodies.js';
import { extentsOf } from '../box.js';
import { isPlane, measureOf, skinOf } from '../skin.js';
import type { Microstructure } from '../types.js';

/** 512³, which takes half a gigabyte while it is written. */
const MOST_VOXELS = 2 ** 27;
/** The material round a cylinder. Shares are of the cylinder. */
const OUTSIDE = 'outside';

/** Where a side meets the level `level` of an axis. A corner on the level counts as below it, so each crossing is found once. */
function crossing(a: Vector3, b: Vector3, axis: number, level: number): Vector3[] {
  const [low, high] = a[axis] < b[axis] ? [a, b] : [b, a];
  if (low[axis] > level || high[axis] <= level) return [];
  const share = (level - low[axis]) / (high[axis] - low[axis]);
  return [low.map((value, k) => value + share * (high[k] - value)) as Vector3];
}

function* levelsIn(corners: Vector3[], axis: number, count: number): Generator<number> {
  const levels = corners.map((corner) => corner[axis]);
  for (let level = Math.max(0, Math.ceil(Math.min(...levels))); level < Math.min(count, Math.max(...levels)); level++)
    yield level;
}

/** Sets the voxels within a closed skin, whose coordinates are whole at their centres. */
function paint(voxels: Int32Array, [nx, ny, nz]: Vector3, skin: Mesh, value: number): void {
  const rows = new Map<number, number[]>();
  const addSegment = (ends: Vector3[], k: number) => {
    for (const j of levelsIn(ends, 1, ny)) {
      const [[x]] = crossing(ends[0], ends[1], 1, j);
      if (!rows.get(j + ny * k)?.push(x)) rows.set(j + ny * k, [x]);
    }
  };
  for (let first = 0; first < skin.triangles.length; first += 3) {
    const corners = [0, 1, 2].map((k) => pointAt(skin.positions, skin.triangles[first + k]));
    if (isPlane(skin)) addSegment(corners, 0);
    for (const k of levelsIn(corners, 2, nz))
      addSegment(
        corners.flatMap((a, at) => crossing(a, corners[(at + 1) % 3], 2, k)),
        k,
      );
  }
  for (const [row, places] of rows) {
    const ends = places.sort((a, b) => a - b).map((x) => nx * row + Math.min(nx, Math.max(0, Math.ceil(x))));
    for (let at = 0; at < ends.length; at += 2) voxels.fill(value, ends[at], ends[at + 1]);
  }
}

/** The voxels fill the box exactly, so their sides are only near to `voxelSize`. @throws RemeshError `too-large` */
export function writeMaterialGrid(model: Microstructure, voxelSize: number) {
  const { box, dimension } = model;
  const extents = [...extentsOf(box, dimension), voxelSize].slice(0, 3);
  const size = extents.map((extent) => Math.max(1, Math.round(extent / voxelSize))) as Vector3;
  const spacing = extents.map((extent, axis) => extent / size[axis]) as Vector3;
  const layer = size[0] * size[1];
  if (layer * size[2] > MOST_VOXELS) {
    const reason = `The grid would have ${size.join(' × ')} voxels, over the limit of ${counted(MOST_VOXELS, 'voxel')}.`;
    throw new RemeshError('too-large', reason, 'Give a larger voxel size.');
  }
  const voxels = new Int32Array(layer * size[2]);
  const bodies = bodiesOf(model).map(({ boundary, region }) => ({ skin: skinOf(boundary), region }));
  // A host encloses more than what lies in it, and is painted first.
  for (const { skin, region } of bodies
    .map((body) => ({ ...body, measure: measureOf(body.skin) }))
    .sort((a, b) => b.measure - a.measure)) {
    const positions = skin.positions.map((value, at) => (value - box.low[at % 3]) / spacing[at % 3] - 0.5);
    paint(voxels, size, { ...skin, positions }, region);
  }

  const regions: { name: string; number: number }[] = groupsOf(model).regions;
  const names = materialsOf(model.phases);
  const materialAt = regions.map((region) => names.indexOf(materialOf(region)));
  if (model.container === 'cylinder') {
    materialAt.push(names.push(OUTSIDE) - 1);
    const outside = regions.push({ name: OUTSIDE, number: 0 }) - 1;
    for (let at = 0; at < voxels.length; at++) {
      const [x, y] = [(at % size[0]) + 0.5 - size[0] / 2, (Math.floor(at / size[0]) % size[1]) + 0.5 - size[1] / 2];
      if (4 * (x * x + y * y) > size[0] * size[1]) voxels[at] = outside;
    }
  }
  const counts = new Float64Array(names.length);
  for (let at = 0; at < voxels.length; at++) counts[materialAt[voxels[at]]]++;
  const inside = voxels.length - (model.container === 'cylinder' ? counts[names.length - 1] : 0);
  const through = (values: number[]) => (k: number) =>
    voxels.slice(layer * k, layer * (k + 1)).map((region) => values[region]);
  const arrays = { material: through(materialAt), region: through(regions.map(({ number }) => number)) };
  return {
    bytes: writeVti({ size, origin: box.low, spacing, at: 'Cell', arrays }),
    size: size.slice(0, dimension),
    spacing: spacing.slice(0, dimension),
    materials: names.map((name, number) => ({ name, number, share: counts[number] / inside })),
  };
}
