// The data that the manual works on. It is made on demand, the same each time.
import { encode } from 'fast-png';
import type { Vector3 } from '../core/geometry.js';
import { writeGrid } from '../formats/grids/write-grid.js';
import { writeMesh } from '../formats/meshes/write.js';
import { minus, norm } from '../mesh/vectors.js';
import { meshOnly, type Meshed } from '../remesh/remesh.js';
import { exampleStone } from './example.js';
import { generate, type GenerateOptions } from './generate.js';
import { Random } from './random.js';

type File = [name: string, content: Uint8Array];

interface Grain {
  centre: Vector3;
  radius: number;
}

const SCAN = { side: 64, radii: Array.from({ length: 80 }, (_, k) => 13 - k / 10), matrix: 65, grain: 175, noise: 20 };
const MASK = {
  size: [360, 240, 0],
  radii: [46, 38, 34, 30, 28, 26, 22, 22, 20, 18, 18, 16, 16, 14, 14, 12, 12, 12, 10, 10, 10, 9, 9, 8, 8, 8],
};
const TRIES = 400;
/** Grains are this share of their radii apart or more, so that some touch. */
const NEAREST = 0.95;

/** Each radius at the first of some random places that has room for it. The border may cut it. */
function scatter(size: number[], radii: number[], random: Random): Grain[] {
  const grains: Grain[] = [];
  for (const radius of radii) {
    const places = Array.from({ length: TRIES }, () => size.map((extent) => extent * random.uniform()) as Vector3);
    const centre = places.find((place) =>
      grains.every((other) => norm(minus(place, other.centre)) > NEAREST * (radius + other.radius)),
    );
    if (centre) grains.push({ centre, radius });
  }
  return grains;
}

/** A noisy grey scan of touching balls as slices, and their true labels. */
function scanFiles(): File[] {
  const { side, radii, matrix, grain, noise } = SCAN;
  const random = new Random(1, 0, 0);
  const balls = scatter([side, side, side], radii, random);
  const [greys, labels] = [0, 1].map(() => new Uint8Array(side ** 3));
  for (let at = 0; at < greys.length; at++) {
    const voxel: Vector3 = [at % side, Math.floor(at / side) % side, Math.floor(at / side / side)];
    const depths = balls.map(({ centre, radius }) => radius - norm(minus(voxel, centre)));
    const depth = Math.max(...depths);
    const solid = (1 + depth / Math.sqrt(1 + depth * depth)) / 2;
    greys[at] = matrix + (grain - matrix) * solid + noise * (2 * random.uniform() - 1);
    labels[at] = depth > 0 ? depths.indexOf(depth) + 1 : 0;
  }
  const sliceAt = (z: number) =>
    encode({ width: side, height: side, data: greys.slice(z * side * side, (z + 1) * side * side), channels: 1 });
  return [
    ...Array.from({ length: side }, (_, z): File => [`ct/slice_${z}.png`, sliceAt(z)]),
    ['labels.tif', writeGrid({ kind: 'volume', volume: { size: [side, side, side], voxels: labels } }, 'tiff')],
  ];
}

/** Wavy grains, each with a grey of its own. */
function maskFile(): File {
  const [width, height] = MASK.size;
  const random = new Random(2, 0, 0);
  const grains = scatter(MASK.size, MASK.radii, random).map((grain) => ({
    ...grain,
    phases: [2, 3, 4, 5].map(() => 2 * Math.PI * random.uniform()),
  }));
  const data = new Uint8Array(width * height).map((_, pixel) => {
    const index = grains.findIndex(({ centre, radius, phases }) => {
      const [dx, dy] = [(pixel % width) - centre[0], Math.floor(pixel / width) - centre[1]];
      const wave = (phase: number, k: number) =>
        (0.18 * Math.cos((k + 2) * Math.atan2(dy, dx) + phase)) / (k + 1) ** 1.5;
      return Math.hypot(dx, dy) < radius * phases.reduce((sum, phase, k) => sum + wave(phase, k), 1);
    });
    return index < 0 ? 0 : 255 - 7 * index;
  });
  return ['mask.png', encode({ width, height, data, channels: 1 })];
}

async function stoneFiles(
  folder: string,
  count: number,
  options: GenerateOptions,
  placeOf: (stone: number) => Vector3,
): Promise<File[]> {
  const files: File[] = [];
  for await (const shape of generate(count, options)) {
    const { positions, triangles } = (await meshOnly(shape)) as Meshed;
    const place = placeOf(files.length);
    const placed = { positions: positions.map((value, at) => value + place[at % 3]), triangles };
    files.push([`${folder}/stone_${files.length + 1}.stl`, writeMesh(placed, 'stl').bytes]);
  }
  return files;
}

/** Each file's name, with its folder, and its content. */
export async function exampleFiles(): Promise<File[]> {
  const inCourses = (stone: number): Vector3 => [
    0.29 * (stone % 3) + 0.1 * (Math.floor(stone / 3) % 2),
    0.18 * Math.floor(stone / 3),
    0,
  ];
  return [
    ['stone.stl', writeMesh(await exampleStone(), 'stl').bytes],
    ...(await stoneFiles('scans', 6, { size: 12, amplitude: 0.1 }, () => [0, 0, 0])),
    ...(await stoneFiles('wall', 9, { size: 0.2, amplitude: 0.08 }, inCourses)),
    ...scanFiles(),
    maskFile(),
  ];
}
