import { describe, expect } from 'vitest';
import { remesh } from '../../src/remesh/remesh.js';
import { expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { join, mapPoints, terrain } from '../support/meshes.js';
import { CLI, stone, test } from './support.js';

const facesOf = ({ triangles }) => triangles.length / 3;

/** A detached NRRD header and its data: two balls of radius 5, with the labels 3 and 7. */
function writeVolume(here) {
  const voxels = Uint8Array.from({ length: 32 * 16 * 16 }, (_, i) => {
    const [x, y, z] = [i % 32, (i >> 5) % 16, i >> 9];
    return Math.hypot((x % 16) - 7.5, y - 7.5, z - 7.5) > 5 ? 0 : x < 16 ? 3 : 7;
  });
  here.write('ct/data.raw', voxels);
  here.write(
    'ct/grains.nhdr',
    'NRRD0004\ntype: uchar\ndimension: 3\nsizes: 32 16 16\nencoding: raw\ndata file: data.raw\n',
  );
  return voxels.filter((label) => label === 7).length;
}

describe.concurrent('remesh to one file', () => {
  test('writes a valid mesh of the same volume, and reports on it', async ({ here }) => {
    here.write('scan.stl', stone());
    const { status, stdout } = await here.run('remesh scan.stl -o new/stone.ply --faces 502 --history steps.csv');
    expect(status).toBe(0);
    const mesh = await here.mesh('new/stone.ply');
    expectValidSurface(mesh);
    expect(facesOf(mesh)).toBe(502);
    expect(volumeOf(mesh) / volumeOf(stone())).toBeCloseTo(1, 6);
    for (const line of [
      /Welded/,
      /Route: /,
      /Distance from the input: RMS/,
      /faces +512 +502/,
      /area CV/,
      /area \/ mean.*█.*█/,
      /Wrote new/,
    ]) {
      expect(stdout).toMatch(line);
    }
    expect(here.list('new')).toEqual(['stone.ply']);
    expect(here.table('steps.csv').at(-1)).toMatchObject({ particle: 'scan', faces: '502' });
  });

  test.for([
    [
      '--faces 200 --degree 9 --balance 0.9 --no-volume-correction',
      { faces: 200, degree: 9, balance: 0.9, volumeCorrection: false },
    ],
    [
      '--tolerance 0.05 --sharp 25 --handles keep --holes fill',
      { tolerance: 0.05, sharp: 25, handles: 'keep', holes: 'fill' },
    ],
    ['--edge-length 0.3 --sizing curvature', { edgeLength: 0.3, sizing: 'curvature' }],
    ['--refinements 2 --connectivity fixed --iterations 2', { refinements: 2, connectivity: 'fixed', iterations: 2 }],
    [
      '--faces 320 --scheme anisotropic --gamma 9 --mapping radial --domain sphere --solver gmres --stages 4:2,8:3',
      {
        ...{ faces: 320, scheme: 'anisotropic', gamma: 9, mapping: 'radial', domain: 'sphere', solver: 'gmres' },
        stages: [
          { degree: 4, iterations: 2 },
          { degree: 8, iterations: 3 },
        ],
      },
    ],
  ])('gives the mesh of the library for %s', async ([flags, options], { here }) => {
    here.write('scan.ply', stone());
    const report = await here.json(`remesh scan.ply -o out.ply ${flags}`);
    const { positions, triangles, report: expected } = await remesh(stone(), options);
    expect(await here.mesh('out.ply')).toEqual({ positions, triangles });
    const { after, before, distance, route, degree } = expected;
    expect(report).toMatchObject({ after, before, distance, route, degree: route === 'direct' ? 0 : degree });
  });

  test('takes an open patch, writes text when asked, and is silent under --quiet', async ({ here }) => {
    here.write('patch.obj', terrain(undefined, 12));
    const run = await here.run('remesh patch.obj -o patch.dat --format ply --ascii --surface open --faces 301 -q');
    expect(run).toMatchObject({ status: 0, stdout: '' });
    expect(here.text('patch.dat')).toMatch(/^ply\nformat ascii/);
    const mesh = await here.mesh('patch.dat');
    expectValidSurface(mesh, { open: true });
    expect(facesOf(mesh)).toBe(301);
  });

  test('writes the bodies of a file together, and says which it leaves out', async ({ here }) => {
    const speck = mapPoints(stone(), (x, y, z) => [x / 10, y / 10 + 5, z / 10]);
    here.write('heap.ply', join(stone(1), stone(2), speck));
    const { particles, skipped } = await here.json('remesh heap.ply -o auto.off --faces 100 --report heap.html');
    expect([...particles, ...skipped].map(({ name }) => name)).toEqual(['heap_body-1', 'heap_body-2', 'heap_speck-1']);
    expect(facesOf(await here.mesh('auto.off'))).toBe(200);
    expect(here.text('heap.html')).toMatch(/3 particles in auto.off[^]*<img/);
    await here.json('remesh heap.ply -o all.off --faces 100 --bodies all');
    expect(facesOf(await here.mesh('all.off'))).toBe(300);
  });

  test('takes one label of a volume with detached data, at its spacing', async ({ here }) => {
    const voxels = writeVolume(here);
    await here.json('remesh ct/grains.nhdr -o grain.ply --label 7 --spacing 1,2,3 --faces 200');
    expect(volumeOf(await here.mesh('grain.ply')) / (6 * voxels)).toBeCloseTo(1, 6);

    const data = here.bytes('ct/data.raw');
    const { status } = await here.run('remesh ct/grains.nhdr -o ct/data.raw --format ply --label 7 --faces 20');
    expect(status).toBe(2);
    expect(here.bytes('ct/data.raw')).toEqual(data);
  });

  test('starts no worker, and loads no code for batches or plots', async ({ here }) => {
    here.write('scan.stl', stone());
    here.write(
      'watch.cjs',
      `const fs = require('node:fs');
      const textOf = (file) => fs.readFileSync(file, 'utf8');
      const chunks = () => Object.keys(require.cache).filter((file) => file !== __filename);
      process.on('exit', () => fs.writeFileSync('loaded.txt', chunks().map(textOf).join('')));`,
    );
    const args = ['--require', here.path('watch.cjs'), CLI, ...'remesh scan.stl -o out.ply --faces 100'.split(' ')];
    expect((await here.spawn(process.execPath, args).ended).status).toBe(0);
    const loaded = here.text('loaded.txt');
    expect(loaded).toContain('function writeRemeshed');
    for (const sign of ['node:worker_threads', 'class FileTasks', 'class Manifest', '<svg', 'SingleBar']) {
      expect(loaded.includes(sign), sign).toBe(false);
    }
  });
});
