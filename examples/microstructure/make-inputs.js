// Writes the inputs of docs/microstructure.md to the current folder: mask.png, stones/ and ct/.
import { mkdirSync, writeFileSync } from 'node:fs';
import { encode } from 'fast-png';
import { generate, remesh, writeMesh } from 'harmonic-remesh';

const [WIDTH, HEIGHT] = [360, 240];
const RADII = [46, 38, 34, 30, 28, 26, 22, 22, 20, 18, 18, 16, 16, 14, 14, 12, 12, 12, 10, 10, 10, 9, 9, 8, 8, 8];

let state = 7;
const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

// Wavy grains, which may touch each other and the border.
const grains = [];
for (const radius of RADII) {
  const places = Array.from({ length: 200 }, () => ({ x: WIDTH * random(), y: HEIGHT * random() }));
  const place = places.find(({ x, y }) =>
    grains.every((other) => Math.hypot(x - other.x, y - other.y) > radius + other.radius),
  );
  if (place) grains.push({ ...place, radius, phases: [2, 3, 4, 5].map(() => 2 * Math.PI * random()) });
}
const labels = Uint8Array.from({ length: WIDTH * HEIGHT }, (_, pixel) => {
  const covers = ({ x, y, radius, phases }) => {
    const [dx, dy] = [(pixel % WIDTH) - x, Math.floor(pixel / WIDTH) - y];
    const wave = (phase, k) => (0.18 * Math.cos((k + 2) * Math.atan2(dy, dx) + phase)) / (k + 1) ** 1.5;
    return Math.hypot(dx, dy) < radius * phases.reduce((sum, phase, k) => sum + wave(phase, k), 1);
  };
  const index = grains.findIndex(covers);
  return index < 0 ? 0 : 255 - 7 * index;
});
writeFileSync('mask.png', encode({ width: WIDTH, height: HEIGHT, data: labels, channels: 1 }));

// Three courses of three stones, in metres.
mkdirSync('stones', { recursive: true });
let number = 0;
for await (const shape of generate(9, { size: 0.2, amplitude: 0.08 })) {
  const { positions, triangles } = await remesh(shape);
  const course = Math.floor(number / 3);
  const place = [0.29 * (number % 3) + 0.1 * (course % 2), 0.18 * course, 0];
  const placed = { positions: positions.map((value, at) => value + place[at % 3]), triangles };
  writeFileSync(`stones/stone_${++number}.ply`, writeMesh(placed, 'ply').bytes);
}

// A noisy grey scan of touching grains, which its border cuts, as a folder of slices.
const SIDE = 64;
const balls = [];
for (let radius = 13; radius > 5; radius -= 0.1) {
  const places = Array.from({ length: 400 }, () => [0, 1, 2].map(() => SIDE * random()));
  const centre = places.find((place) =>
    balls.every((other) => distance(place, other.centre) > 0.95 * (radius + other.radius)),
  );
  if (centre) balls.push({ centre, radius });
}
mkdirSync('ct', { recursive: true });
for (let z = 0; z < SIDE; z++) {
  const data = Uint8Array.from({ length: SIDE * SIDE }, (_, pixel) => {
    const voxel = [pixel % SIDE, Math.floor(pixel / SIDE), z];
    const depth = Math.max(...balls.map(({ centre, radius }) => radius - distance(voxel, centre)));
    return 120 + 55 * Math.tanh(depth) + 40 * (random() - 0.5);
  });
  writeFileSync(`ct/slice_${z}.png`, encode({ width: SIDE, height: SIDE, data, channels: 1 }));
}
