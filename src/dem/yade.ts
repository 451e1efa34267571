// Python for Yade: templates with a function that places them, and a scene that uses it.
import type { FileBytes } from '../core/geometry.js';
import { minus } from '../mesh/vectors.js';
import { FRICTION, GRAVITY, largestReach, STEP_SHARE, STEPS, tipMasses, type Dynamics } from './dynamics.js';
import type { Layout } from './placement.js';
import { linesToBytes, rowOf, type Template } from './template.js';

/** The flat sides of a cylinder's wall, which then strays under 0.1% of its radius from the circle. */
const CYLINDER_SIDES = 72;

const ADD_CLUMP = `
def add_clump(template=TEMPLATES[0], position=(0, 0, 0), rotation=(1, 0, 0, 0), scale=1, **options):
    """Adds a clump with the true particle's mass and inertia, and returns its id.

    rotation is a unit quaternion w, x, y, z. The options, such as material, go to each sphere.
    """
    members = [utils.sphere(Vector3(x, y, z) * scale, r * scale, **options) for x, y, z, r in template['spheres']]
    # Yade takes a clump's centre and axes from its members. For a moment, one that outweighs the rest dictates them.
    anchor = utils.box((0, 0, 0), (members[0].shape.radius,) * 3, **options)
    anchor.state.mass = 1e12 * sum(member.state.mass for member in members)
    anchor.state.inertia = Vector3(2, 3, 4) * anchor.state.mass * (template['reach'] * scale) ** 2
    clump, ids = O.bodies.appendClumped(members + [anchor], discretization=0)
    O.bodies.erase(ids[-1])
    O.bodies[clump].state.mass = template['mass'] * scale**3
    O.bodies[clump].state.inertia = Vector3(*template['moments']) * scale**5
    turn = Quaternion(*rotation)
    for body in members + [O.bodies[clump]]:
        body.state.pos = body.state.refPos = Vector3(*position) + turn * body.state.pos
        body.state.ori = body.state.refOri = turn * body.state.ori
    return clump`;

function entryOf({ label, mass, moments, reach, spheres }: Template): string[] {
  return [
    '    {',
    `        'name': '${label}', 'mass': ${mass}, 'reach': ${reach},`,
    `        'moments': (${moments.join(', ')}),`,
    "        'spheres': [",
    ...spheres.map((sphere) => `            (${rowOf(sphere).join(', ')}),`),
    '        ],',
    '    },',
  ];
}

export const yadeModule = (templates: Template[]): string[] => [
  '# Clumps for Yade, each about its centre of mass and along its principal axes. A sphere is x, y, z, radius.',
  'from yade import utils',
  'from yade.minieigenHP import Quaternion, Vector3',
  'from yade.wrapper import Omega',
  '',
  'O = Omega()',
  'TEMPLATES = [',
  ...templates.flatMap(entryOf),
  ']',
  '',
  ADD_CLUMP,
];

function wallLines({ walls, box: { low, high } }: Layout): string[] {
  if (walls === 'periodic') return ['O.periodic = True', `O.cell.setBox(${minus(high, low).join(', ')})`];
  const planes = [
    `for axis in ${walls === 'box' ? '(0, 1, 2)' : '(2,)'}:`,
    `    O.bodies.append(utils.wall((${low.join(', ')})[axis], axis, sense=1))`,
    `    O.bodies.append(utils.wall((${high.join(', ')})[axis], axis, sense=-1))`,
  ];
  if (walls === 'box') return planes;
  const size = `radius=${high[0]} / math.cos(math.pi / ${CYLINDER_SIDES}), height=${high[2]}`;
  return [
    ...planes,
    `O.bodies.append(geom.facetCylinder((0, 0, ${high[2] / 2}), ${size}, segmentsNumber=${CYLINDER_SIDES}, wallMask=4))`,
  ];
}

/** A sphere's contacts in Yade are at most as stiff as twice its radius times Young's modulus. */
export function yadeDynamics(layout: Layout, dynamics: Dynamics) {
  const young = Number(((2 * dynamics.stiffness) / dynamics.typicalDiameter).toPrecision(2));
  const largest = layout.templates.map(({ spheres }) =>
    spheres.reduce((most, { radius }) => Math.max(most, radius), 0),
  );
  const massPerLength = tipMasses(layout).reduce((least, mass, i) => {
    const { template, scale } = layout.bodies[i];
    return Math.min(least, mass / (2 * scale * largest[template]));
  }, Infinity);
  return { young, massPerLength, timeStep: STEP_SHARE * Math.sqrt(massPerLength / young) };
}

export function yadeScene(layout: Layout, dynamics: Dynamics): Record<string, FileBytes> {
  const { young, massPerLength } = yadeDynamics(layout, dynamics);
  // The collider refuses bounds of half a periodic cell, unless it is told to take its slower way.
  const isCramped = layout.walls === 'periodic' && 4 * largestReach(layout) > Math.min(...layout.box.high);
  const script = `# Run this in its folder: yade -n -x scene.py
import csv
import math
import sys

from yade import export, geom, utils

sys.path.insert(0, '.')
from templates import TEMPLATES, add_clump

STEPS = ${STEPS}
YOUNG = ${young}
FRICTION = ${FRICTION}
GRAVITY = ${layout.walls === 'periodic' ? 0 : GRAVITY}
EASING = ${dynamics.easingSteps}

O.materials.append(FrictMat(young=YOUNG, poisson=2 / 7, frictionAngle=math.atan(FRICTION), density=${layout.templates[0].density}))
${wallLines(layout).join('\n')}

clumps = []
with open('poses.csv', encoding='utf-8', newline='') as poses:
    for _, template, *numbers in list(csv.reader(poses))[1:]:
        scale, x, y, z, *rotation = map(float, numbers)
        clumps.append(add_clump(TEMPLATES[int(template) - 1], (x, y, z), rotation, scale))

O.engines = [
    ForceResetter(),
    InsertionSortCollider([Bo1_Sphere_Aabb(), Bo1_Wall_Aabb(), Bo1_Facet_Aabb()]${isCramped ? ', allowBiggerThanPeriod=True' : ''}),
    InteractionLoop(
        [Ig2_Sphere_Sphere_ScGeom(), Ig2_Wall_Sphere_ScGeom(), Ig2_Facet_Sphere_ScGeom()],
        [Ip2_FrictMat_FrictMat_FrictPhys()],
        [Law2_ScGeom_FrictPhys_CundallStrack()],
    ),
    NewtonIntegrator(damping=0.2),
]
O.dt = ${STEP_SHARE} * math.sqrt(${massPerLength} / YOUNG)

# Stopping the clumps again and again lets the overlaps of the start relax without throwing them about.
for _ in range(30):
    O.run(math.ceil(EASING / 30), True)
    for clump in clumps:
        state = O.bodies[clump].state
        state.vel = state.angVel = state.angMom = (0, 0, 0)

O.engines[-1].gravity = (0, 0, -GRAVITY)
O.run(STEPS, True)
print(len(clumps), 'clumps after', STEPS, 'steps, with the kinetic energy', utils.kineticEnergy())
export.textClumps('final.txt')
`;
  return { 'scene.py': linesToBytes([script.trimEnd()]), 'templates.py': linesToBytes(yadeModule(layout.templates)) };
}
