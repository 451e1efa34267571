// From voxels to a model: its box, its shares, its pores and its phases.
import { expect } from 'vitest';
import { buildMicrostructure, splitParticles, writeLabels, writeMesherInput } from '../../src/index.js';
import { meshMicrostructure } from '../../src/node/gmsh.js';
import { test } from '../cli/support.js';
import { needProgram } from '../support/programs.js';
import { rows } from './support.js';

const SIZE = [36, 30, 24];
/** Label, centre and radius, each drawn over those before: a hollow ball, one that touches it, two cut ones, a speck. */
const BALLS = [
  [1, [12, 14, 12], 9],
  [0, [12, 14, 12], 4],
  [2, [25, 15, 12], 5.5],
  [3, [34, 28, 22], 7],
  [7, [27, 3, 1], 5],
  [9, [3, 27, 3], 1.1],
];
const placeOf = (at) => [at % SIZE[0], Math.floor(at / SIZE[0]) % SIZE[1], Math.floor(at / SIZE[0] / SIZE[1])];
const VOXELS = Uint8Array.from({ length: SIZE[0] * SIZE[1] * SIZE[2] }, (_, at) => {
  const holds = ([, centre, radius]) => Math.hypot(...placeOf(at).map((value, axis) => value - centre[axis])) < radius;
  return BALLS.findLast(holds)?.[0] ?? 0;
});
const volume = (transform) => ({ kind: 'volume', volume: { size: SIZE, voxels: VOXELS, transform } });
const countOf = (labels, isIn = () => true) =>
  VOXELS.filter((label, at) => labels.includes(label) && isIn(placeOf(at))).length;
const shareOf = ({ phases }, name) => phases.find((phase) => phase.name === name);

function expectShare(model, name, inputShare) {
  expect(shareOf(model, name).inputShare).toBeCloseTo(inputShare, 12);
  expect(shareOf(model, name).share / inputShare).toBeCloseTo(1, 2);
}

test("a volume fills its own box, and each phase has its voxels' share", async ({ skip }) => {
  needProgram({ skip }, 'gmsh');
  const phases = { glass: [1, [3, 8]], 'quartz sand': [2] };
  const model = await buildMicrostructure(volume([2, 0, 0, 1, 0, -2, 0, 59, 0, 0, 2, 1]), { edgeLength: 4.5, phases });
  expect(model.box).toEqual({ low: [0, 0, 0], high: [72, 60, 48] });
  expect(model.leftOut).toMatchObject([{ name: 'label-9', share: expect.closeTo(7 / VOXELS.length, 12) }]);
  const { report, regions } = await meshMicrostructure(model);
  expectShare(report, 'glass', countOf([1, 3, 7]) / VOXELS.length);
  expectShare(report, 'quartz_sand', countOf([2]) / VOXELS.length);
  expectShare(
    report,
    'pores',
    countOf([0], (place) => Math.hypot(place[0] - 12, place[1] - 14, place[2] - 12) < 5) / VOXELS.length,
  );
  expect(regions.map(({ name, number, phase }) => [name, number, phase?.name])).toEqual([
    ['matrix', 1, undefined],
    ['label_1', 2, 'glass'],
    ['label_2', 3, 'quartz_sand'],
    ['label_3', 4, 'glass'],
    ['label_7', 5, 'glass'],
    ['pores', 16, undefined],
  ]);
  expect([report.minAngle > 6, report.under10Degrees]).toEqual([true, 0]);
});

test('a box cuts a part out, through a pore too, which may stay empty', async ({ skip }) => {
  needProgram({ skip }, 'gmsh');
  const box = { low: [11.5, 4.5, -0.5], high: [31.5, 24.5, 19.5] };
  const model = await buildMicrostructure(volume(), { edgeLength: 2, box, cavities: 'empty' });
  const mesh = await meshMicrostructure(model);
  const isIn = (place) => place.every((value, axis) => value > box.low[axis] && value < box.high[axis]);
  expectShare(mesh.report, 'particles', countOf([1, 2, 3, 7], isIn) / 8000);
  expect([mesh.regions.at(-1).nodes.length, mesh.interfaces.at(-1).name]).toEqual([0, 'interface_pores']);
  expect(mesh.interfaces.at(-1).nodes.length).toBeGreaterThan(0);
  expect(new Set(mesh.regions.flatMap(({ nodes }) => [...nodes])).size).toBe(mesh.report.nodes);
  expect(new TextDecoder().decode(writeMesherInput(model, 'geo')[0].bytes)).not.toMatch(/"pores"/);
});

test('filled pores are warned of, and a margin embeds the sample', async () => {
  const model = await buildMicrostructure(volume(), { edgeLength: 3, margin: 5, cavities: 'fill', labels: [1, 3] });
  expect(model.pores).toEqual([]);
  expect(model.box.high[0]).toBeGreaterThan(40);
  expect(model.warnings[0]).toMatch(/The particles have \d(\.\d)?% more of the box/);
});

test('an oblique volume is meshed along its own axes, and not mirrored', async () => {
  const model = await buildMicrostructure(volume([0.6, 0.8, 0, 5, 0.8, -0.6, 0, 5, 0, 0, 1, 5]), {
    edgeLength: 3,
    labels: [3],
  });
  expect(model.warnings).toEqual([expect.stringMatching(/oblique/)]);
  expect(model.box.high).toEqual(SIZE.map((extent) => expect.closeTo(extent, 9)));
  for (const [x, y, z] of rows(model.particles[0].boundary.positions, 3))
    expect([x > 26, y > 20, z < 10]).toEqual([true, true, true]);
});

test("the command writes the library's model", async ({ here }) => {
  const bytes = writeLabels(await splitParticles(volume()), 'nrrd');
  here.write('grains.nrrd', bytes);
  const report = await here.json(
    'microstructure grains.nrrd -o m.poly -o m.vti --voxel-size 1 --edge-length 3 --phase glass=1-2,7',
  );
  const model = await buildMicrostructure(bytes, { edgeLength: 3, phases: { glass: [[1, 2], 7] } });
  expect(here.text('m.poly')).toBe(new TextDecoder().decode(writeMesherInput(model, 'poly')[0].bytes));
  expect(report.phases).toEqual(model.phases);
  expect(report.voxels.size).toEqual(SIZE);
});

test.for([
  [{ phases: { a: [1], b: [[1, 2]] } }, /label-1 is in both a and b/],
  [{ phases: { a: [5] } }, /no label, file or particle 5 for the phase a/],
  [{ phases: { Pores: [2] }, labels: [2] }, /The name Pores is taken/],
  [{ phases: { a: 1 } }, /The option phases/],
  [{ box: { low: [0, 0, 0], high: [40, 20, 20] } }, /beyond the volume.*-0.5,-0.5,-0.5,35.5,29.5,23.5/],
  [{ box: { low: [0, 0], high: [9, 9] } }, /does not fit an input in 3D/],
  [{ colour: 'red' }, /no option "colour"/],
])('refuses %j', async ([options, message]) => {
  await expect(buildMicrostructure(volume(), options)).rejects.toMatchObject({
    code: 'invalid-option',
    message: expect.stringMatching(message),
  });
});

const drawn = (size, labelAt) => {
  const voxels = new Uint8Array(size[0] * size[1] * size[2]).map((_, at) =>
    labelAt(at % size[0], Math.floor(at / size[0]) % size[1], Math.floor(at / size[0] / size[1])),
  );
  return { kind: 'volume', volume: { size, voxels } };
};

test.for([
  ['two layers', (x, y, z) => (z > 4 && z < 18 ? 1 + Number(z > 10) : 0)],
  ['a coated fibre', (x, y) => [100, 36].filter((square) => (x - 12) ** 2 + (y - 12) ** 2 < square).length],
  [
    'a core that nearly breaks through its shell',
    (x, y, z) => Number(Math.hypot(x - 12, y - 12, z - 12) < 10) + Number(Math.hypot(x - 15, y - 12, z - 12) < 6),
  ],
])('%s keep their shares', async ([, labelAt], { skip }) => {
  needProgram({ skip }, 'gmsh');
  const model = await buildMicrostructure(drawn([25, 25, 24], labelAt), { edgeLength: 2, phases: { a: [1], b: [2] } });
  const { phases, minAngle } = (await meshMicrostructure(model)).report;
  for (const { share, inputShare } of phases.slice(0, 2)) expect(Math.abs(share / inputShare - 1)).toBeLessThan(0.01);
  expect([model.leftOut, minAngle > 6]).toEqual([[], true]);
});

test("a core in a file of its own fills its shell's void", async ({ here }) => {
  for (const [name, from, to] of [
    ['shell', 6, 10],
    ['core', 0, 6],
  ]) {
    const mask = drawn(
      [24, 24, 24],
      (...place) =>
        Math.hypot(...place.map((value) => value - 12)) >= from && Math.hypot(...place.map((value) => value - 12)) < to,
    );
    here.write(`${name}.nrrd`, writeLabels(await splitParticles(mask, { cavities: 'keep' }), 'nrrd'));
  }
  const { pores, particles } = await here.json(
    'microstructure shell.nrrd core.nrrd --label 1 -o m.poly --edge-length 2',
  );
  expect([pores.length, particles.length]).toEqual([0, 2]);
});
