import { describe, expect } from 'vitest';
import { expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { ellipsoid, mapPoints, terrain, torus } from '../support/meshes.js';
import { stone, test } from './support.js';

describe.concurrent('analyze', () => {
  test.for(['json', 'coef'])('stores a shape as .%s, which remesh takes', async (format, { here }) => {
    here.write('scan.ply', stone());
    const { stdout } = await here.run(`analyze scan.ply -o shape.${format} --degree 16 --band 3:9`);
    expect(stdout).toMatch(/sphericity[^]*over degrees 3 to 9[^]*scale-free/);
    await here.json(`remesh shape.${format} -o out.ply --faces 300`);
    const mesh = await here.mesh('out.ply');
    expectValidSurface(mesh);
    expect(volumeOf(mesh) / volumeOf(stone())).toBeCloseTo(1, format === 'json' ? 6 : 2);
  });

  test('gives a row for each particle, one that fails included, and a page', async ({ here }) => {
    here.write('in/egg.ply', ellipsoid(4, 2, 1.5));
    here.write(
      'in/patch.ply',
      terrain(() => 0, 8),
    );
    here.write('in/void.ply', '');
    const { status } = await here.run('analyze in -o table.csv --degree 12 --report page.html');
    expect(status).toBe(4);
    const [egg, patch, empty] = here.table('table.csv');
    expect(Number(egg.elongation)).toBeCloseTo(2 / 4, 2);
    expect(Number(egg.flatness)).toBeCloseTo(1.5 / 2, 2);
    expect(Number(patch.planarity)).toBeCloseTo(1, 3);
    expect(empty).toMatchObject({ name: 'void', status: 'failed', error_code: 'invalid-input' });
    expect(here.text('page.html')).toMatch(/Power spectrum[^]*Elongation/);
  });

  test('aligns a moved copy with the first particle', async ({ here }) => {
    here.write('in/a.ply', stone());
    here.write(
      'in/b.ply',
      mapPoints(stone(), (x, y, z) => [y + 9, z, x - 4]),
    );
    await here.json('remesh in -o out --align --connectivity fixed --refinements 2 --degree 12');
    const [a, b] = [await here.mesh('out/a.ply'), await here.mesh('out/b.ply')];
    expect(b.triangles).toEqual(a.triangles);
    const squares = a.positions.reduce((sum, value, i) => sum + (value - b.positions[i]) ** 2, 0);
    const diameter = 2.6;
    expect(Math.sqrt(squares / (a.positions.length / 3))).toBeLessThan(0.01 * diameter);

    const { descriptors } = await here.json('analyze in/b.ply --align-to in/a.ply --degree 12');
    expect(Math.hypot(...descriptors.centre)).toBeLessThan(1e-9);
    expect(Math.abs(descriptors.principalAxes[0][0])).toBeCloseTo(1, 3);
  });
});

test('inspect names the defects of a mesh', async ({ here }) => {
  const { positions, triangles } = stone();
  here.write('holed.ply', { positions, triangles: triangles.subarray(3) });
  expect((await here.json('inspect holed.ply')).topology).toMatchObject({ boundaryLoops: 1, boundaryEdges: 3 });
});

test('inspect states the genus that it finds', async ({ here }) => {
  here.write('ring.ply', torus());
  expect((await here.run('inspect ring.ply')).stdout).toMatch(/valid closed surface of genus 1\./);
});
