// A scene for LAMMPS. A molecule template cannot be placed at a scale with its inertia, so the spheres go into a data
// file, and the bodies' masses and inertia into the file that fix rigid/small reads.
import type { FileBytes, Vector3 } from '../core/geometry.js';
import { TextWriter } from '../formats/basics/text.js';
import { minus } from '../mesh/vectors.js';
import { dot, rotationMatrix, scaled } from '../morphology/algebra.js';
import { FRICTION, GRAVITY, largestReach, STEP_SHARE, STEPS, type Dynamics } from './dynamics.js';
import { lammpsMolecule } from './forms.js';
import { massOf, spheresOf, type Layout } from './placement.js';
import { sphereMasses } from './sphere-masses.js';
import { linesToBytes } from './template.js';

/** Neighbours are listed up to this share of a typical particle's diameter apart. */
const SKIN = 0.1;
const AXES = ['x', 'y', 'z'];
/** The order of the inertia tensor's members in the file of bodies. */
const TENSOR_ORDER = [[0, 0], [1, 1], [2, 2], [0, 1], [0, 2], [1, 2]]; // prettier-ignore

/** A point brought into a periodic box, and by how many sides. LAMMPS keeps a body whole through these. */
function wrapped({ walls, box }: Layout, point: Vector3): { place: number[]; image: number[] } {
  const sides = minus(box.high, box.low);
  const image = point.map((at, axis) => (walls === 'periodic' ? Math.floor(at / sides[axis]) : 0));
  return { place: point.map((at, axis) => at - image[axis] * sides[axis]), image };
}

function dataFile(layout: Layout): FileBytes {
  const { templates, bodies, box, walls } = layout;
  const masses = templates.map(sphereMasses);
  // LAMMPS loses a sphere that leaves its box, so the walls stand well inside.
  const margin = walls === 'periodic' ? 0 : largestReach(layout);
  const text = new TextWriter();
  text.line('# The spheres of all clumps: number, type, diameter, density, x, y, z, periodic image\n');
  text.line(`${bodies.reduce((sum, { template }) => sum + masses[template].length, 0)} atoms\n1 atom types\n`);
  AXES.forEach((name, axis) => text.line(`${box.low[axis] - margin} ${box.high[axis] + margin} ${name}lo ${name}hi`));
  text.line('\nAtoms # sphere\n');
  let atom = 0;
  for (const body of bodies) {
    spheresOf(layout, body).forEach(({ centre, radius }, i) => {
      const own = templates[body.template].spheres[i].radius;
      const density = masses[body.template][i] / ((4 / 3) * Math.PI * own * own * own);
      const { place, image } = wrapped(layout, centre);
      text.line([++atom, 1, 2 * radius, density, ...place, ...image].join(' '));
    });
  }
  text.line('\nMolecules\n');
  atom = 0;
  bodies.forEach(({ template }, index) => masses[template].forEach(() => text.line(`${++atom} ${index + 1}`)));
  return text.finish();
}

function bodiesFile(layout: Layout): FileBytes {
  const text = new TextWriter();
  text.line('# clump, mass, centre, Ixx Iyy Izz Ixy Ixz Iyz, velocity, angular momentum, periodic image');
  text.line(String(layout.bodies.length));
  layout.bodies.forEach((body, index) => {
    const { mass: own, moments } = layout.templates[body.template];
    const mass = massOf(layout, body);
    const principal = scaled(moments, (mass / own) * body.scale * body.scale);
    const turn = rotationMatrix(body.rotation);
    const tensor = TENSOR_ORDER.map(([i, j]) =>
      dot(
        turn[i],
        turn[j].map((value, k) => value * principal[k]),
      ),
    );
    const { place, image } = wrapped(layout, body.position);
    text.line([index + 1, mass, ...place, ...tensor, 0, 0, 0, 0, 0, 0, ...image].join(' '));
  });
  return text.finish();
}

function wallLines({ walls, box: { low, high } }: Layout): string[] {
  if (walls === 'periodic') return [];
  const region =
    walls === 'cylinder'
      ? `cylinder z 0 0 ${high[0]} 0 ${high[2]}`
      : `block ${low.flatMap((at, axis) => [at, high[axis]]).join(' ')}`;
  return [
    `region container ${region} units box`,
    'fix walls all wall/gran/region hooke/history ${stiffness} NULL ${damping} NULL ${friction} 1 region container',
  ];
}

function script(
  layout: Layout,
  { stiffness, leastMass, typicalMass, typicalDiameter, easingSteps }: Dynamics,
): string[] {
  const isPeriodic = layout.walls === 'periodic';
  const skin = SKIN * typicalDiameter;
  return [
    '# Run this in its folder: lmp -in in.scene',
    '# Each index variable can be set there too, as with -var steps 50000.',
    `variable steps index ${STEPS}`,
    `variable stiffness index ${stiffness}`,
    `variable friction index ${FRICTION}`,
    `variable gravity index ${isPeriodic ? 0 : GRAVITY}`,
    `variable easing index ${easingSteps}`,
    `variable period equal sqrt(${typicalMass}/v_stiffness)`,
    'variable damping equal 0.5/v_period',
    '',
    'units si',
    'atom_style sphere',
    'atom_modify map array',
    `boundary ${isPeriodic ? 'p p p' : 'f f f'}`,
    'newton off',
    'fix owners all property/atom mol ghost yes',
    'read_data spheres.data fix owners NULL Molecules',
    `neighbor ${skin} bin`,
    'neigh_modify delay 0 exclude molecule/intra all',
    `comm_modify vel yes cutoff ${2 * largestReach(layout) + skin}`,
    `timestep $(${STEP_SHARE}*sqrt(${leastMass}/v_stiffness))`,
    '',
    'pair_style gran/hooke/history ${stiffness} NULL ${damping} NULL ${friction} 1',
    'pair_coeff * *',
    'variable pull equal 0',
    'fix weight all gravity v_pull vector 0 0 -1 disable',
    'fix clumps all rigid/small molecule infile bodies.txt gravity weight',
    ...wallLines(layout),
    '',
    'compute moving all ke/rigid clumps',
    'compute turning all erotate/rigid clumps',
    'thermo_style custom step time atoms c_moving c_turning',
    'thermo 100',
    '',
    '# A strong drag lets the overlaps of the start relax without throwing the clumps about.',
    'fix drag all langevin 0 0 $(v_period/2) 1',
    'run ${easing}',
    'unfix drag',
    'reset_timestep 0',
    '',
    'variable pull equal ${gravity}',
    'dump frames all custom $(ceil(v_steps/10)) scene.dump id mol x y z radius',
    'run ${steps}',
  ];
}

export function lammpsScene(layout: Layout, dynamics: Dynamics): Record<string, FileBytes> {
  const molecules = layout.templates.map((template, i) => [
    `templates/${i + 1}-${template.label}.mol`,
    linesToBytes(lammpsMolecule(template)),
  ]);
  return {
    'in.scene': linesToBytes(script(layout, dynamics)),
    'spheres.data': dataFile(layout),
    'bodies.txt': bodiesFile(layout),
    ...Object.fromEntries(molecules),
  };
}
