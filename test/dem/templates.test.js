import { describe, expect } from 'vitest';
import { writeTemplate } from '../../src/dem/public.js';
import { test } from '../cli/support.js';
import {
  BRICK,
  brickClump,
  expectNear,
  FEW_SPHERES,
  framesOf,
  MANY_SPHERES,
  rising,
  simulate,
  writeAll,
} from './support.js';

const OPTIONS = { density: 2500, scale: 0.001, name: 'brick' };
const MASS = 2500 * BRICK.volume * 1e-9;
const MOMENTS = BRICK.moments.map((moment) => 2500 * moment * 1e-15);
/** After 1,000 steps of 10 µs. */
const FALLING = [0, 0, -9.81 * 0.01];
const HOSTILE = 'a\'"\n shell touch owned # ${x} & ...;coding:rot13';

const textOf = (bytes) => new TextDecoder().decode(bytes);
const numberRows = (bytes) =>
  textOf(bytes)
    .split('\n')
    .filter((line) => /^\s*-?\d/.test(line))
    .map((line) => line.replace(' ...', '').trim().split(' ').map(Number));

const LAMMPS_START = `units si
atom_style hybrid sphere bond
atom_modify map array
boundary f f f
newton off
comm_modify vel yes cutoff 0.02
region all block -1 1 -1 1 -1 1
region middle block -0.1 0.1 -0.1 0.1 -0.1 0.1
create_box 1 all bond/types 1 extra/bond/per/atom 4 extra/special/per/atom 8
molecule brick brick.mol
neighbor 0.1 nsq
neigh_modify exclude molecule/intra all
pair_style gran/hooke 1e4 NULL 0 NULL 0.5 0
pair_coeff * *
thermo_style custom step
timestep 1e-5`;

const PLACING = {
  'fix deposit': `fix clumps all rigid/small molecule mol brick reinit no
fix drop all deposit 1 0 1 7 region middle mol brick rigid clumps
run 1
unfix drop`,
  create_atoms: 'create_atoms 0 single 0 0 0 mol brick 7\nfix clumps all rigid/small molecule',
};

describe('LAMMPS', () => {
  test.for([
    ['fix deposit', 'few', FEW_SPHERES],
    ['fix deposit', 'many', MANY_SPHERES],
    ['create_atoms', 'many', MANY_SPHERES],
  ])(
    '%s gives %s spheres the true mass and moments, and they fall at g without turning',
    async ([how, , spheres], { here, skip }) => {
      writeAll(here, writeTemplate(brickClump(spheres), 'lammps', { ...OPTIONS, name: HOSTILE }), 'brick.');
      await simulate(
        { here, skip },
        'lmp',
        `${LAMMPS_START}
${PLACING[how]}
reset_timestep 0
fix weight all gravity 9.81 vector 0 0 -1
compute body all rigid/local clumps mass inertiax inertiay inertiaz vx vy vz omegax omegay omegaz
dump body all local 1000 body.dump c_body[*]
run 1000
`,
      );
      const [body] = framesOf(here.text('body.dump')).at(-1);
      expectNear([body[0], ...rising(body.slice(1, 4))], [MASS, ...MOMENTS], 1e-4);
      expectNear(body.slice(4, 7), FALLING, 1e-3);
      expect(Math.hypot(...body.slice(7))).toBeLessThan(1e-6);
      expect(here.has('owned')).toBe(false);
    },
  );

  test('reads bonded spheres with their bonds, at one density', async ({ here, skip }) => {
    const clump = {
      ...brickClump([
        [-2, 0, 0, 1],
        [0, 0, 0, 1],
        [1.5, 0, 0, 0.5],
      ]),
      bonds: Uint32Array.of(0, 1, 1, 2),
    };
    writeAll(here, writeTemplate(clump, 'lammps', OPTIONS), 'brick.');
    const output = await simulate(
      { here, skip },
      'lmp',
      `${LAMMPS_START}
create_atoms 0 single 0 0 0 mol brick 7
bond_style zero
bond_coeff *
run 0
print "found $(bonds) $(mass(all)) $(mass[3])"
`,
    );
    expectNear(/^found (.*)/m.exec(output)[1].split(' ').map(Number), [2, MASS, MASS / 17], 1e-9);
  });
});

describe('LIGGGHTS', () => {
  const script = (templates) => `units si
atom_style granular
atom_modify map array
boundary f f f
newton off
communicate single vel yes
region all block -0.1 0.1 -0.1 0.1 -0.1 0.1 units box
region middle block -0.05 0.05 -0.05 0.05 -0.05 0.05 units box
create_box 1 all
neighbor 0.002 bin
fix m1 all property/global youngsModulus peratomtype 5e6
fix m2 all property/global poissonsRatio peratomtype 0.3
fix m3 all property/global coefficientRestitution peratomtypepair 1 0.5
fix m4 all property/global coefficientFriction peratomtypepair 1 0.5
pair_style gran model hertz tangential history
pair_coeff * *
timestep 1e-5
${templates}
fix mix all particledistribution/discrete 15485867 1 clump1 1.0
fix drop all insert/pack seed 32452843 distributiontemplate mix insert_every once overlapcheck yes all_in yes &
  particles_in_region 1 region middle
fix clumps all multisphere
run 1
fix weight all gravity 9.81 vector 0 0 -1
compute mass all multisphere property masstotal
compute moments all multisphere property inertia
compute speed all multisphere property vcm
dump body all local 1001 body.dump c_mass ${[1, 2, 3].map((k) => `c_moments[${k}]`).join(' ')} ${[1, 2, 3].map((k) => `c_speed[${k}]`).join(' ')}
run 1000
`;
  const fromRows = `fix clump1 all particletemplate/multisphere 15485863 atom_type 1 density constant 2500 nspheres 4 &
ntry 10000 spheres file brick.multisphere scale 1 type 1 mass ${MASS} use_density &
inertia_tensor ${MOMENTS[0]} 0 0 ${MOMENTS[1]} 0 ${MOMENTS[2]}`;

  test.for([
    ['two included files', 'include brick.in\nvariable clump_type index 2\ninclude other.in'],
    ['the rows', fromRows],
  ])('takes the true mass and moments with %s, and the clump falls at g', async ([, templates], { here, skip }) => {
    writeAll(here, writeTemplate(brickClump(), 'liggghts', { ...OPTIONS, name: HOSTILE }), 'brick.');
    writeAll(here, writeTemplate(brickClump(MANY_SPHERES), 'liggghts', { scale: 1e-6 }), 'other.');
    await simulate({ here, skip }, 'liggghts', script(templates));
    const [body] = framesOf(here.text('body.dump')).at(-1);
    expectNear([body[0], ...rising(body.slice(1, 4))], [MASS, ...MOMENTS], 1e-4);
    expectNear(body.slice(4), FALLING, 2e-3);
    expect(here.has('owned')).toBe(false);
  });
});

test("Yade's rows are centred and in principal axes, and end in the clump's number", () => {
  const rows = numberRows(writeTemplate(brickClump(), 'yade').txt);
  expectNear(
    rows.flat(),
    FEW_SPHERES.flatMap((sphere) => [...sphere, 1]),
    1e-12,
  );
});

test("PFC's template has the radius first and unit density", () => {
  const { dat } = writeTemplate(brickClump(), 'pfc', { density: 2500, name: 'brick' });
  expectNear(
    numberRows(dat).flat(),
    FEW_SPHERES.flatMap(([x, y, z, r]) => [r, x, y, z]),
    1e-12,
  );
  expect(textOf(dat)).toContain("clump template create name 'brick' ...\n  pebbles 4 ...");
  expect(textOf(dat)).toContain('volume 72 position 0 0 0 ...\n  inertia 150 270 312 0 0 0\n');
  expect(textOf(dat)).toContain("clump replicate name 'brick' density 2500");
});

test.for(['lammps', 'liggghts', 'yade', 'pfc'])('a name stays text for %s', (solver) => {
  const [plain, hostile] = ['PLAIN', HOSTILE].map((name) =>
    Object.values(writeTemplate(brickClump(), solver, { name }))
      .map(textOf)
      .join(),
  );
  const seedless = (text) => text.replace(/multisphere \d+/, '');
  expect(seedless(hostile)).toBe(seedless(plain.replaceAll('PLAIN', 'a_shell_touch_owned_x___coding_rot13')));
});

test.for([1, 2, 3])('%i spheres, which cannot have the true centre, still have the mass', (count) => {
  const masses = textOf(writeTemplate(brickClump(FEW_SPHERES.slice(0, count)), 'lammps', OPTIONS).mol)
    .split('Masses\n\n')[1]
    .trim()
    .split('\n')
    .map((row) => Number(row.split(' ')[1]));
  expect(masses.every((mass) => mass > 0)).toBe(true);
  expectNear([masses.reduce((sum, mass) => sum + mass)], [MASS], 1e-12);
});

test('what cannot be written is refused with the cause', () => {
  const bonded = { ...brickClump(), bonds: Uint32Array.of(0, 1) };
  for (const solver of ['liggghts', 'yade', 'pfc']) expect(() => writeTemplate(bonded, solver)).toThrow(/rigid body/);
  expect(() => writeTemplate(brickClump(), 'lammps', { density: 0 })).toThrow(/density is 0/);
  expect(() => writeTemplate(brickClump(), 'edem')).toThrow(/lammps/);
  expect(() => writeTemplate({ spheres: [1, 2, 3] }, 'lammps')).toThrow(/no clump/);
});
