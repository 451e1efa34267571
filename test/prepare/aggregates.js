// Meshes whose faces bound several cells, with the volume of each cell.
import { execFileSync } from 'node:child_process';
import { seededRandom, toMesh } from '../support/meshes.js';

/** Polygons as triangles. A `twice` wall is there for its other cell too, with other diagonals if `recut`. */
export function meshOf({ points, walls }, { twice = () => false, recut = false } = {}) {
  const fan = (corners) => corners.slice(2).map((corner, k) => [corners[0], corners[k + 1], corner]);
  const faces = walls.flatMap(({ corners, isInner }, index) => {
    if (!isInner || !twice(index)) return fan(corners);
    const back = corners.toReversed();
    return [...fan(corners), ...fan(recut ? back : [corners[0], ...back.slice(0, -1)])];
  });
  return toMesh(points, faces);
}

/** The steps between the voxels of a cube of `size`³, whose labels are `labelAt`; 0 is empty. */
export function voxelWalls(size, labelAt) {
  const at = (voxel) => (voxel.every((value) => value >= 0 && value < size) ? labelAt(...voxel) : 0);
  const side = size + 1;
  const points = Array.from({ length: side ** 3 }, (_, k) => [1, side, side * side].map((step) => Math.floor(k / step) % side)); // prettier-ignore
  const [walls, volumes] = [[], new Map()];
  points.forEach((voxel, corner) => {
    const label = at(voxel);
    if (label) volumes.set(label, (volumes.get(label) ?? 0) + 1);
    for (const axis of [0, 1, 2]) {
      const before = at(voxel.with(axis, voxel[axis] - 1));
      const [u, v] = [side ** ((axis + 1) % 3), side ** ((axis + 2) % 3)];
      if (before === label) continue;
      const corners = [corner, corner + u, corner + u + v, corner + v];
      walls.push({ corners: before ? corners : corners.reverse(), isInner: before > 0 && label > 0 });
    }
  });
  return { points, walls, volumes: [...volumes.values()] };
}

/** Labels of `count` ragged grains that grow at random until they fill the cube. Each is in one piece. */
export function grownLabels(size, count, seed) {
  const random = seededRandom(seed);
  const pick = (length) => Math.floor(random() * length);
  const labels = new Map();
  const front = Array.from({ length: count }, (_, k) => [[pick(size), pick(size), pick(size)], k + 1]);
  while (front.length > 0) {
    const [[voxel, label]] = front.splice(labels.size < count ? 0 : pick(front.length), 1);
    if (labels.has(String(voxel)) || voxel.some((value) => value < 0 || value >= size)) continue;
    labels.set(String(voxel), label);
    for (const axis of [0, 1, 2]) for (const step of [-1, 1]) front.push([voxel.with(axis, voxel[axis] + step), label]);
  }
  return (...voxel) => labels.get(String(voxel));
}

const VORONOI = `
import json, sys
import numpy as np
from scipy.spatial import ConvexHull, Voronoi
count = int(sys.argv[1])
seeds = np.random.default_rng(count).random((count, 3))
mirrors = [np.where(np.arange(3) == axis, 2 * side - seeds, seeds) for axis in range(3) for side in (0, 1)]
cells = Voronoi(np.vstack([seeds, *mirrors]))
walls = []
for (a, b), corners in zip(cells.ridge_points, cells.ridge_vertices):
    if min(a, b) >= count: continue
    spokes = cells.vertices[corners] - cells.vertices[corners].mean(0)
    normal = cells.points[max(a, b)] - cells.points[min(a, b)]
    angles = np.arctan2(np.cross(spokes[0], spokes) @ normal / np.linalg.norm(normal), spokes @ spokes[0])
    walls.append({'corners': [corners[k] for k in np.argsort(angles)], 'isInner': bool(max(a, b) < count)})
volumes = [ConvexHull(cells.vertices[cells.regions[k]]).volume for k in cells.point_region[:count]]
print(json.dumps({'points': cells.vertices.tolist(), 'walls': walls, 'volumes': volumes}))
`;

/** SciPy's Voronoi cells of `count` random points in the unit cube. */
export const voronoiWalls = (python, count) =>
  JSON.parse(execFileSync(python, ['-c', VORONOI, String(count)], { maxBuffer: 2 ** 28 }));
