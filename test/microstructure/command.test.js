import { chmodSync } from 'node:fs';
import { encode } from 'fast-png';
import { expect } from 'vitest';
import { test } from '../cli/support.js';
import { terrain } from '../support/meshes.js';
import { needProgram } from '../support/programs.js';
import { ball, sizeOf } from './support.js';

/** Three labelled disks in 80 by 60 pixels: two touch, and the border cuts the third. Returns their pixel count. */
function writeMask(here) {
  const disks = [
    [25, 30, 14],
    [48, 32, 12],
    [76, 10, 12],
  ];
  const data = Uint8Array.from({ length: 80 * 60 }, (_, at) => {
    return 1 + disks.findIndex(([x, y, radius]) => Math.hypot((at % 80) - x, Math.floor(at / 80) - y) < radius);
  });
  here.write('mask.png', encode({ width: 80, height: 60, data, channels: 1 }));
  return data.filter(Boolean).length;
}

function writeBalls(here) {
  [0, 1.9].forEach((x, at) => here.write(`stones/stone ${at}.ply`, ball('', [x, 0, 0], 1, 3).boundary));
}

test('an image becomes a mesh of its rectangle, in each format at once', async ({ here, skip }) => {
  needProgram({ skip }, 'gmsh');
  const pixels = writeMask(here);
  const report = await here.json(
    'microstructure mask.png -o m.msh -o m.inp -o m.svg --spacing 0.5 --max-segments 32 --order 2 --plane stress',
  );
  expect(report.box).toEqual({ low: [0, 0], high: [40, 30] });
  expect(report.mesh.particleFraction).toBeCloseTo(pixels / (80 * 60), 4);
  expect(Math.max(...report.particles.map(({ facets }) => facets))).toBe(32);
  expect(report.contacts.map(({ name }) => name)).toEqual(['label-1', 'label-2']);
  expect(here.text('m.msh')).toContain('2 4 "label_3"');
  expect(here.text('m.inp')).toContain('*ELEMENT, TYPE=CPS6, ELSET=matrix');
  expect(here.text('m.svg').match(/Z/g)).toHaveLength(report.mesh.elements);
});

test('a folder of stones becomes a trimmed wall and its mortar', async ({ here, skip }) => {
  needProgram({ skip }, 'gmsh');
  writeBalls(here);
  const run = await here.run('microstructure stones -o w.vtu --faces 200 --margin 0.3 --trim-depth 0.5 --mortar m.ply');
  expect(run.status, run.stderr).toBe(0);
  expect(run.stdout).toMatch(
    /Contacts: 2 particles.*2 particles, 400 faces.*tetrahedra.*Mortar surface.*circumradius/s,
  );
  const [, faces] = /Mortar surface.*?faces +([\d,]+)/s.exec(run.stdout);
  expect((await here.mesh('m.ply')).triangles.length / 3).toBe(Number(faces.replace(',', '')));
});

test('a particle that fails stops the run, unless it may be skipped', async ({ here }) => {
  writeBalls(here);
  here.write('stones/torn.ply', 'ply\nformat');
  const run = await here.run('microstructure stones -o w.geo --faces 80');
  expect([run.status, here.list()]).toEqual([3, ['stones']]);
  expect(run.stderr).toMatch(/torn\.ply.*--skip-failed/);
  here.write(
    'stones/torn.ply',
    terrain(() => 0),
  );
  const report = await here.json('microstructure stones -o w.geo --faces 80 --skip-failed', 4);
  expect(report.skipped).toMatchObject([{ reason: expect.stringMatching(/flat/) }]);
  expect(here.list()).toEqual(['stones', 'w.geo', 'w.surfaces.msh']);
});

test('a missing or failing Gmsh is explained, and nothing is written', async ({ here }) => {
  writeMask(here);
  const missing = await here.run('microstructure mask.png -o m.msh --gmsh ./absent');
  expect([missing.status, missing.stderr]).toEqual([3, expect.stringMatching(/apt install gmsh.*\.geo or \.poly/)]);
  here.write('my gmsh', '#!/bin/sh\necho "Error   : out of luck" >&2\nexit 1\n');
  chmodSync(here.path('my gmsh'), 0o755);
  const failing = await here.run(['microstructure', 'mask.png', '-o', 'm.geo', '-o', 'm.msh', '--gmsh', './my gmsh']);
  expect([failing.status, failing.stderr]).toEqual([3, expect.stringMatching(/status 1, saying "out of luck"/)]);
  expect(here.list()).toEqual(['mask.png', 'my gmsh']);
});

test.for([
  ['mask.png -o m.stl', /\.msh, \.vtu, \.inp/],
  ['mask.png -o m.geo --trim-depth 1', /--trim-depth has no effect/],
  ['mask.png -o m.geo --faces 80', /faces does not apply/],
  ['stones -o m.geo --max-segments 20', /is for 2D/],
  ['stones mask.png -o m.geo', /Give it alone/],
])('%s is wrong usage', async ([args, message], { here }) => {
  writeMask(here);
  writeBalls(here);
  const run = await here.run(`microstructure ${args}`);
  expect([run.status, run.stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('files are grouped into phases by their names, and a box cuts them', async ({ here, skip }) => {
  needProgram({ skip }, 'gmsh');
  writeBalls(here);
  const args = [
    'stones',
    '-o',
    'm.inp',
    '-o',
    'm.msh',
    '--faces',
    '300',
    '--phase',
    'brick=stones/*1.ply',
    '--box',
    '-2,-2,0,3.5,2,2',
  ];
  const { phases } = JSON.parse((await here.run(['microstructure', ...args, '--json'])).stdout);
  const half = sizeOf(ball('', [0, 0, 0], 1, 3).boundary) / 2 / 44;
  expect(phases.slice(0, 2)).toEqual(
    ['brick', 'particles'].map((name) => ({
      name,
      inputShare: expect.closeTo(half, 7),
      share: expect.closeTo(half, 4),
    })),
  );
  expect(here.text('m.inp')).toMatch(/\*ELSET, ELSET=brick, GENERATE\n\d+, \d+, 1\n\*/);
  expect(here.text('m.msh').match(/^3 \d+ ".*"$/gm)).toEqual(['3 1 "matrix"', '3 2 "stone_0"', '3 12 "brick"']);
});
