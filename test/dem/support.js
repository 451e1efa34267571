// Clumps whose true bodies are known in closed form, and the solvers that read them.
import { expect } from 'vitest';
import { needProgram } from '../support/programs.js';

/** Right-handed, and along none of x, y and z. */
export const AXES = [
  [2 / 3, 2 / 3, 1 / 3],
  [-2 / 3, 1 / 3, 2 / 3],
  [1 / 3, -2 / 3, 2 / 3],
];
export const SIDES = [6, 4, 3];
export const BRICK = { volume: 72, moments: [150, 270, 312] };

export const fromAxes = (point, centre) =>
  centre.map((at, axis) => at + point.reduce((sum, value, k) => sum + value * AXES[k][axis], 0));

/** Lopsided, so that neither their centre nor their inertia is the brick's. */
export const FEW_SPHERES = [
  [-1.4, 0.3, 0.1, 1.5],
  [1.2, 0.6, -0.2, 1.3],
  [0.9, -0.8, 0.4, 1.1],
  [-0.3, -0.5, -0.5, 1],
];
const CORNERS = [-1, 1].flatMap((x) => [-1, 1].flatMap((y) => [-1, 1].map((z) => [2.2 * x, 1.3 * y, 0.9 * z, 0.6])));
export const MANY_SPHERES = [...FEW_SPHERES, ...CORNERS, [2.3, 0, 0, 0.7], [0, 1.4, 0, 0.6], [0, 0, -0.9, 0.6]];

/** A clump for a brick that lies along `AXES`. `spheres` are in the brick's own frame. */
export const brickClump = (spheres = FEW_SPHERES, centre = [10, -20, 30]) => ({
  spheres: Float64Array.from(spheres.flatMap(([x, y, z, r]) => [...fromAxes([x, y, z], centre), r])),
  body: { ...BRICK, centre, axes: AXES },
});

export function writeAll(here, files, prefix = '') {
  for (const [name, content] of Object.entries(files)) here.write(prefix + name, content);
}

/** One process, for which Open MPI needs neither its daemon nor the network. */
const ALONE = { OMPI_MCA_ess_singleton_isolated: '1', OMPI_MCA_btl: 'self', OMPI_MCA_pml: 'ob1', OMP_NUM_THREADS: '1' };

/** Runs a script in `lmp` or `liggghts`, and returns what that printed. */
export async function simulate({ here, skip }, program, script) {
  const path = needProgram({ skip }, program);
  here.write('in.test', script);
  const { status, stdout, stderr } = await here.spawn(path, ['-in', 'in.test', '-log', 'none'], ALONE).ended;
  expect(status, (stdout + stderr).slice(-500)).toBe(0);
  return stdout;
}

/** The frames of a dump file, each as rows of numbers. */
export const framesOf = (text) =>
  text
    .split('ITEM: TIMESTEP')
    .slice(1)
    .map((frame) =>
      frame
        .split(/ITEM: (?:ATOMS|ENTRIES).*\n/)[1]
        .trim()
        .split('\n')
        .map((row) => row.trim().split(/\s+/).map(Number)),
    );

export function expectNear(values, wanted, share) {
  expect(values.length).toBe(wanted.length);
  const size = Math.max(...wanted.map(Math.abs));
  wanted.forEach((value, i) =>
    expect(Math.abs(values[i] - value), `${values} for ${wanted}`).toBeLessThanOrEqual(
      share * (Math.abs(value) || size),
    ),
  );
}

export const rising = (values) => values.toSorted((a, b) => a - b);
