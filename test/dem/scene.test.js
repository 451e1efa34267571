import { describe, expect } from 'vitest';
import { writeScene } from '../../src/dem/public.js';
import { pack, placedMesh } from '../../src/packing/public.js';
import { test } from '../cli/support.js';
import {
  BRICK,
  brickClump,
  expectNear,
  FEW_SPHERES,
  framesOf,
  fromAxes,
  MANY_SPHERES,
  rising,
  SIDES,
  simulate,
  writeAll,
} from './support.js';

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => SIDES.map((side, axis) => side * (((k >> axis) & 1) - 0.5)));
const brickMesh = {
  positions: Float64Array.from(CORNERS.flatMap((corner) => fromAxes(corner, [0, 0, 0]))),
  triangles: Uint32Array.of(0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4, 2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5), // prettier-ignore
};
/** These stick out of the brick, as fitted spheres do. */
const SWOLLEN = MANY_SPHERES.map(([x, y, z, r]) => [x, y, z, r + 0.25]);

const CONTAINERS = {
  box: { kind: 'box', size: [24, 24, 24], periodic: false },
  'periodic box': { kind: 'box', size: [20, 22, 24], periodic: true },
  cylinder: { kind: 'cylinder', diameter: 26, height: 24 },
};

const packed = async (container) =>
  (await pack([brickMesh], { container, grading: { kind: 'fuller', min: 3, max: 6 }, fraction: 0.45, faces: 200 }))
    .specimen;

/** Of all pairs of spheres in different clumps, by the nearest periodic image. */
function deepestOverlap(spheres, sides) {
  let deepest = 0;
  for (const [i, [, clump, x, y, z, r]] of spheres.entries()) {
    for (let j = 0; j < i; j++) {
      const other = spheres[j];
      const apart = [x, y, z].map((at, axis) => at - other[2 + axis]);
      const nearest = sides ? apart.map((step, axis) => step - sides[axis] * Math.round(step / sides[axis])) : apart;
      if (other[1] !== clump) deepest = Math.max(deepest, r + other[5] - Math.hypot(...nearest));
    }
  }
  return deepest;
}

/** The scene's own script, with dumps of its bodies throughout and of its spheres at the start. */
const watched = (script) =>
  script
    .replace(
      'thermo 100',
      `thermo 100
compute body all rigid/local clumps mol mass inertiax inertiay inertiaz xu yu zu vx vy vz quatw quati quatj quatk
run 0
write_dump all custom start.dump id mol x y z radius modify format float %.15g`,
    )
    .replace(
      'dump frames',
      'dump body all local 500 body.dump c_body[*]\ndump_modify body format float %.12g\ndump frames',
    );

/** Where a body's own axes point, by its quaternion. */
const axesOf = ([w, x, y, z]) => [
  [1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)],
  [2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)],
  [2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)],
];

describe('a packed specimen in LAMMPS', () => {
  test.for(Object.keys(CONTAINERS))('takes 1,000 steps in a %s without flying apart', async (name, { here, skip }) => {
    const specimen = await packed(CONTAINERS[name]);
    const { files, report } = writeScene([brickClump(SWOLLEN, [0, 0, 0])], 'lammps', { specimen, scale: 0.001 });
    writeAll(here, files);
    await simulate({ here, skip }, 'lmp', watched(here.text('in.scene')));

    const sides = specimen.container.periodic && specimen.container.size.map((side) => side / 1000);
    const deepest = deepestOverlap(framesOf(here.text('start.dump'))[0], sides);
    expect(deepest).toBeGreaterThan(1e-4);
    expectNear([report.overlap.depth], [deepest], 1e-9);

    const frames = framesOf(here.text('body.dump'));
    expect(frames.length).toBe(3);
    expect(frames[2].length).toBe(specimen.particles.length);
    for (const [clump, mass, ...rest] of frames[2]) {
      const { scale, position } = specimen.particles[clump - 1];
      const moments = BRICK.moments.map((moment) => 2650 * moment * (scale / 1000) ** 5);
      expectNear([mass, ...rising(rest.slice(0, 3))], [2650 * BRICK.volume * (scale / 1000) ** 3, ...moments], 1e-6);
      // None has gone further than its size, or is faster than after a fall through the container.
      expect(Math.hypot(...position.map((at, axis) => at - 1000 * rest[3 + axis]))).toBeLessThan(3);
      expect(Math.hypot(...rest.slice(6, 9))).toBeLessThan(Math.sqrt(2 * 9.81 * 0.024));
    }
    expect(deepestOverlap(framesOf(here.text('scene.dump')).at(-1), sides)).toBeLessThan(deepest / 4);
  });

  test('has spheres and axes of inertia where the particles have them', async ({ here, skip }) => {
    const particles = [{ shape: 0, scale: 2, rotation: [0.1, 0.7, -0.5, 0.5], position: [1, 29, 15] }];
    const container = { kind: 'box', size: [30, 30, 30], periodic: true };
    const specimen = { container, gap: 0, shapes: [{ name: 'brick', mesh: brickMesh }], particles };
    const clump = brickClump(
      CORNERS.map((corner, k) => [...corner, 0.2 + k / 10]),
      [0, 0, 0],
    );
    writeAll(here, writeScene([clump], 'lammps', { specimen }).files);
    await simulate({ here, skip }, 'lmp', watched(here.text('in.scene')));

    const { positions } = placedMesh(specimen, 0);
    const spheres = framesOf(here.text('scene.dump'))
      .at(-1)
      .sort((a, b) => a[0] - b[0]);
    expectNear(
      spheres.flatMap((row) => row.slice(2, 5)),
      [...positions].map((at) => (at + 30) % 30),
      1e-5,
    );
    const [body] = framesOf(here.text('body.dump')).at(-1);
    for (const [k, moment] of rising(body.slice(2, 5)).entries()) {
      const axis = axesOf(body.slice(11))[body.slice(2, 5).indexOf(moment)];
      const along = axis.reduce((sum, value, i) => sum + value * (positions[3 * 2 ** k + i] - positions[i]), 0);
      expectNear([Math.abs(along)], [2 * SIDES[k]], 1e-6);
    }
  });
});

test('clumps in their places, of one sphere too, fall at g between walls', async ({ here, skip }) => {
  const clumps = [
    brickClump(FEW_SPHERES, [0, 0, -50]),
    brickClump(FEW_SPHERES, [0, 9, 0]),
    brickClump([[0, 0, 0, 2]], [9, 0, 0]),
  ];
  const { files, report } = writeScene(clumps, 'lammps', { scale: 0.001, names: ['low', '../high', 'ball'] });
  expect(Object.keys(files).filter((name) => name.endsWith('.mol'))).toEqual([
    'templates/1-low.mol',
    'templates/2-__high.mol',
    'templates/3-ball.mol',
  ]);
  expect(report).toMatchObject({ particles: 3, spheres: 11, walls: 'box', overlap: { depth: 0 }, warnings: [] });
  writeAll(here, files);
  await simulate({ here, skip }, 'lmp', watched(here.text('in.scene')));
  const speeds = framesOf(here.text('body.dump'))
    .at(-1)
    .filter(([clump]) => clump > 1)
    .map((body) => body[10]);
  expectNear(
    speeds,
    [1, 1].map(() => -9.81 * 1000 * report.timeStep),
    1e-3,
  );
});

test('deep overlaps and lengths that are no metres are warned of, and bonds refused', () => {
  const balls = [0, 2].map((x) => brickClump([[0, 0, 0, 2]], [x, 0, 0]));
  const { report } = writeScene(balls, 'yade', { names: ['a', 'b'] });
  expect(report.overlap).toEqual({
    depth: 2,
    share: expect.closeTo(2 / Math.cbrt((6 * 72) / Math.PI), 9),
    particles: ['a', 'b'],
  });
  expect(report.warnings).toEqual([
    expect.stringMatching(/5.2 m across/),
    expect.stringMatching(/a and b overlap by 39%/),
  ]);
  expect(writeScene([{ ...balls[0], unit: 'µm' }], 'yade').report.warnings).toEqual([
    expect.stringMatching(/scale 0.000001/),
  ]);
  expect(() => writeScene([{ ...balls[0], bonds: new Uint32Array() }], 'lammps')).toThrow(/rigid clumps/);
  expect(() => writeScene([], 'lammps')).toThrow(/no clumps/);
});
