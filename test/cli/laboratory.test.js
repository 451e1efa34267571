import { describe, expect } from 'vitest';
import { box } from '../morphology/laboratory/support.js';
import { ellipsoid, mapPoints, terrain, torus } from '../support/meshes.js';
import { test } from './support.js';

/** A ball, a disc and a rod along y, and a blade along x, with 1/11, 2/11, 3/11 and 5/11 of the volume. */
const SEMI_AXES = { ball: [1, 1.1, 1 / 1.1], disc: [2, 2.2, 1 / 2.2], rod: [1, 3, 1], blade: [5, 2, 0.5] };
const sieveOf = (name) => Math.SQRT2 * Math.hypot(...SEMI_AXES[name].toSorted().slice(0, 2));

describe.concurrent('laboratory descriptors in analyze', () => {
  test('are those of the surface, not of its series', async ({ here }) => {
    here.write('box.ply', box(3, 2, 1));
    const { laboratory, sample } = await here.json('analyze box.ply --degree 3 --align');
    expect(laboratory.length).toBeCloseTo(Math.sqrt(14), 6);
    expect(laboratory.enclosing.centre[0]).toBeCloseTo(1.5, 6);
    expect(sample).toBeUndefined();
  });

  test('are given for a torus, with what is left out', async ({ here }) => {
    here.write('ring.ply', torus());
    const { status, stdout, stderr } = await here.run('analyze ring.ply');
    expect(status).toBe(0);
    expect(stdout).toMatch(/Fit: none[^]*volume +3\.1[^]*thickness +2\.800, 2\.800, 0\.8000[^]*at a scale of 0\.07/);
    expect(stderr).toMatch(/genus 1.*spectrum.*left out.*--fill-handles/);
    expect((await here.run('analyze ring.ply -o shapes/')).status).toBe(3);
  });

  test('fill the columns that apply', async ({ here }) => {
    here.write('in/a-ring.ply', torus());
    here.write(
      'in/b-patch.ply',
      terrain(() => 0, 8),
    );
    here.write('in/c-outline.csv', 'x,y\n0,0\n4,0\n4,3\n0,3\n');
    await here.json('analyze in -o table.csv --degree 6 --report page.html');
    const [ring, patch, outline] = here.table('table.csv');
    expect(ring).toMatchObject({ status: 'done', genus: '1', degree: '', slope: '' });
    expect(Number(ring.thickness)).toBeCloseTo(0.8, 3);
    expect(patch).toMatchObject({ status: 'done', length: '', sieve_size: '' });
    expect([outline.length, outline.min_feret].map(Number)).toEqual([expect.closeTo(5, 5), expect.closeTo(3, 5)]);
    expect(here.text('page.html')).not.toMatch(/Grading/);
  });

  test.for(['table.csv', 'shapes/'])(
    'give the grading, classes and fabric of a sample in %s',
    async (output, { here }) => {
      for (const [name, axes] of Object.entries(SEMI_AXES))
        here.write(
          `in/${name}.ply`,
          mapPoints(ellipsoid(...axes), (x, y, z) => [x + 9, y, z]),
        );
      const command = `analyze in -o ${output} --degree 8 --align`;
      const { sample } = await here.json(`${command} --report page.html`);
      // In the order of sieves, the ball, the rod, the disc and the blade bring the volume to 9, 36, 55 and 100%.
      const [d10, d50, d60] = ['rod', 'disc', 'blade'].map(sieveOf);
      const near = (value) => expect.closeTo(value, 2);
      expect(sample.grading).toEqual({ d10: near(d10), d50: near(d50), d60: near(d60), cu: near(d60 / d10) });
      expect(sample.zingg).toEqual({ spheres: 1, discs: 1, rods: 1, blades: 1 });
      expect(sample.fabric.tensor.flat()).toEqual([0.25, 0, 0, 0, 0.75, 0, 0, 0, 0].map(near));
      expect(here.text('page.html')).toMatch(/Grading curve[^]*D60<\/td><td>2\.91[^]*Zingg diagram[^]*0\.750/);
      expect((await here.run(command)).stdout).toMatch(/D10 [^]*blades 1[^]*0\.750, 0\.250, 0\.000/);
    },
  );
});
