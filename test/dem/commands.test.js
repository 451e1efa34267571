import { expect } from 'vitest';
import { writeGrid } from '../../src/formats/grids/write-grid.js';
import { stone, test } from '../cli/support.js';
import { ellipsoid, torus } from '../support/meshes.js';
import { expectNear, framesOf, rising, simulate } from './support.js';

test("a fitted clump has its ellipsoid's mass and moments in LAMMPS", async ({ here, skip }) => {
  here.write('egg.ply', ellipsoid(3, 2, 1.5, 5));
  const { stderr } = await here.run('clump egg.ply -o egg.mol --density 2000 --scale 0.01 --spheres 8');
  expect(stderr).toMatch(/off the particle's, which create_atoms would take/);
  await simulate(
    { here, skip },
    'lmp',
    `units si
atom_style hybrid sphere bond
atom_modify map array
comm_modify cutoff 0.1
region all block -1 1 -1 1 -1 1
create_box 1 all
molecule egg egg.mol
region middle block -0.1 0.1 -0.1 0.1 -0.1 0.1
fix clumps all rigid/small molecule mol egg
fix drop all deposit 1 0 1 7 region middle mol egg rigid clumps
compute body all rigid/local clumps mass inertiax inertiay inertiaz
dump body all local 1 body.dump c_body[*]
neighbor 0.1 nsq
thermo_style custom step
run 1
`,
  );
  const [[mass, ...moments]] = framesOf(here.text('body.dump')).at(-1);
  const wanted = 2000 * (4 / 3) * Math.PI * 9e-6;
  expectNear([mass, ...rising(moments)], [wanted, ...[6.25, 11.25, 13].map((sum) => (wanted * sum * 1e-4) / 5)], 0.005);
});

test('each solver gets its files, in a folder and by name', async ({ here }) => {
  here.writeStones('scans', 2);
  await here.json('clump scans -o out --format liggghts --spheres 4');
  expect(here.list('out').filter((name) => name.startsWith('stone_1'))).toEqual(['stone_1.in', 'stone_1.multisphere']);
  expect(await here.json('clump scans -o out --format liggghts --spheres 4 --resume')).toMatchObject({ kept: 2 });
  expect(await here.json('clump scans -o out --format liggghts --spheres 4 --resume --density 1')).toMatchObject({
    kept: 0,
  });
  await here.json('clump scans/stone_1.ply -o one.py --format yade --spheres 4');
  expect(here.text('one.py')).toContain("'name': 'stone_1'");
  expect(here.text('one.txt').match(/^[^#].* 1$/gm).length).toBe(4);
});

test('a folder of scans is packed and runs in LAMMPS', async ({ here, skip }) => {
  here.writeStones('scans', 2);
  const { particles } = await here.json(
    'pack scans --box 30,30,30 --grading fuller:5:9 --fraction 0.45 --faces 320 -o specimen.json',
  );
  const { scene } = await here.json(
    'clump specimen.json -o . --format lammps --spheres 12 --scale 0.001 --min-radius 0.9',
  );
  expect(scene).toMatchObject({ particles, templates: 2, walls: 'box', warnings: [] });
  expectNear([scene.mass], [0.45 * 2650 * 0.03 ** 3], 1e-6);
  expect(scene.overlap.share).toBeGreaterThan(0);
  await simulate({ here, skip }, 'lmp', 'include in.scene\n');
  const frames = framesOf(here.text('scene.dump'));
  expect(frames.length).toBe(11);
  expect(frames[10].length).toBe(scene.spheres);
  expect(frames[10].every((row) => row.slice(2, 5).every((at) => at > 0 && at < 0.03) && row[5] >= 0.0009)).toBe(true);
});

test("a volume's grains stay in their places", async ({ here }) => {
  const centres = [
    [8, 8, 8],
    [21, 9, 10],
  ];
  const voxels = Uint8Array.from({ length: 30 * 18 * 18 }, (_, i) => {
    const point = [i % 30, Math.floor(i / 30) % 18, Math.floor(i / 540)];
    return 1 + centres.findIndex((centre) => Math.hypot(...centre.map((at, axis) => at - point[axis])) < 6);
  });
  const volume = { size: [30, 18, 18], voxels, transform: [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0] };
  here.write('ct.nrrd', writeGrid({ kind: 'volume', volume, unit: 'mm' }, 'nrrd'));
  const { scene } = await here.json('clump ct.nrrd -o scene --format yade --scene --spheres 3');
  expect(scene.warnings).toEqual([expect.stringMatching(/written in mm.*0\.001/)]);
  expect(here.list('scene')).toEqual(['poses.csv', 'scene.py', 'templates.py']);
  expectNear(
    here.table('scene/poses.csv').flatMap(({ x, y, z }) => [x / 2, y / 2, z / 2]),
    centres.flat(),
    1e-3,
  );
});

test('level sets are written by name and into a folder', async ({ here }) => {
  here.write('scans/ring.ply', torus());
  here.write('scans/stone.ply', stone());
  const one = await here.json('export scans/ring.ply -o ring.npy --cell-size 0.05 --nodes 50');
  expect(one).toMatchObject({ cellSize: 0.05, nodes: 50 });
  await here.json('export scans -o out --format level-set --cell-size 0.05 --nodes 50');
  for (const ending of ['vti', 'npy', 'nodes.csv', 'grid.json'])
    expect(here.bytes(`out/ring.${ending}`).equals(here.bytes(`ring.${ending}`))).toBe(true);
});

test.for([
  ['clump a.ply -o a.csv --density 5', /concerns a solver/],
  ['clump a.ply -o a.dat --format pfc --bonded', /rigid body/],
  ['clump a.ply -o a.mol --scene', /several files/],
  ['clump a.ply -o out --format pfc --scene', /no scenes for pfc/],
  ['clump a.ply -o out --format lammps --scene --bonded', /rigid clumps/],
  ['clump a.ply -o out --format lammps --scene --resume', /written whole/],
  ['export a.ply -o a.csv --nodes 50', /concern level sets/],
  ['export a.ply -o a.vti --degree 8', /made without one/],
  ['export a.ply -o a.csv --format level-set', /\.vti, \.npy/],
])('%s is wrong usage', async ([line, cause], { here }) => {
  here.write('a.ply', stone());
  expect(await here.run(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  expect(here.list()).toEqual(['a.ply']);
});
