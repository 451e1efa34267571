// Whole specimens as scenes that run.
import type { Clump } from '../core/clump.js';
import { RemeshError } from '../core/errors.js';
import { checkValues, must, refuse } from '../core/option-rules.js';
import type { Specimen } from '../core/specimen.js';
import type { FileBytes } from '../core/geometry.js';
import { checkFormat } from '../formats/basics/refusals.js';
import { toSpecimen } from '../formats/specimens/specimen-file.js';
import { writeCsv } from '../formats/tables/csv.js';
import { percent, whole } from '../mesh/wording.js';
import { dynamicsOf, type Dynamics } from './dynamics.js';
import { withoutLoneSphere } from './forms.js';
import { lammpsScene } from './lammps-scene.js';
import { largestOverlap, largestWallOverlap, type Overlap } from './overlap.js';
import { massOf, packedLayout, scannedLayout, type Layout } from './placement.js';
import { MATERIAL_RULES, templateOf, unitWarnings, type MaterialOptions } from './template.js';
import { yadeDynamics, yadeScene } from './yade.js';

export const SCENE_SOLVERS = ['lammps', 'yade'] as const;
export type SceneSolver = (typeof SCENE_SOLVERS)[number];

export interface SceneOptions extends MaterialOptions {
  /** With it, the clumps are those of its shapes, in order. Without it, each stays where its particle lies. */
  specimen?: Specimen;
  /** One for each clump. Default: those of the specimen's shapes, or numbers. */
  names?: string[];
}

export interface SceneReport {
  particles: number;
  templates: number;
  spheres: number;
  mass: number;
  walls: Layout['walls'];
  timeStep: number;
  /** The deepest at the start, between two clumps and at a wall. Depths are in the scene's lengths. */
  overlap: Overlap;
  wallOverlap: Overlap;
  warnings: string[];
}

/** LAMMPS's data file is made in memory, and has about 130 bytes for each. */
const MOST_SPHERES = 10_000_000;
/** Clumps of touching grains overlap by a few hundredths of their size. This much is no fault of the fit alone. */
const DEEP_OVERLAP = 0.15;
/** In metres. Particles as large are more likely in millimetres or voxels. */
const BOULDER = 1;

const RULES = {
  ...MATERIAL_RULES,
  specimen: must('a specimen', (value) => typeof value === 'object' && value !== null),
  names: must('a list of names', (value) => Array.isArray(value) && value.every((name) => typeof name === 'string')),
};

export function refuseBondedScene(): never {
  refuse(
    'A scene is made of rigid clumps, which have no bonds that could break.',
    'Write bonded particles one by one.',
  );
}

function layoutOf(clumps: Clump[], options: SceneOptions): Layout {
  if (!Array.isArray(clumps) || clumps.length === 0) refuse('There are no clumps.', 'Pass a list of them.');
  const specimen = options.specimen && toSpecimen(options.specimen);
  const names = options.names ?? specimen?.shapes.map(({ name }) => name) ?? clumps.map((_, i) => `particle-${i + 1}`);
  if (specimen && specimen.shapes.length !== clumps.length)
    refuse(
      `The specimen has ${specimen.shapes.length} shapes, and the clumps are ${clumps.length}.`,
      'Give one for each.',
    );
  if (names.length !== clumps.length) refuse('The names are not as many as the clumps.', 'Give one for each.');
  const templates = clumps.map((clump, i) => templateOf(clump, names[i], options));
  if (templates.some(({ bonds }) => bonds)) refuseBondedScene();
  const units = new Set(clumps.flatMap(({ unit }) => unit ?? []));
  if (units.size > 1)
    refuse(`The particles are in different units: ${[...units].join(', ')}.`, 'Give ones from one scan.');
  const { scale = 1 } = options;
  return specimen ? packedLayout(specimen, clumps, templates, scale) : scannedLayout(names, clumps, templates, scale);
}

function posesCsv({ bodies }: Layout): FileBytes {
  const rows = bodies.map(({ name, template, scale, position, rotation }) => [
    name,
    template + 1,
    scale,
    ...position,
    ...rotation,
  ]);
  return writeCsv([['name', 'template', 'scale', 'x', 'y', 'z', 'qw', 'qx', 'qy', 'qz'], ...rows]);
}

function sizeWarnings(unit: string | undefined, options: SceneOptions, { typicalDiameter }: Dynamics): string[] {
  const known = unitWarnings(unit, options);
  if (known.length > 0 || unit === 'm' || options.scale !== undefined || typicalDiameter < BOULDER) return known;
  const size = Number(typicalDiameter.toPrecision(2));
  return [
    `The scene is in SI units, so its particles are about ${size} m across. If they are in mm, give the scale 0.001.`,
  ];
}

function overlapWarnings({ share, particles }: Overlap, isPacked: boolean): string[] {
  if (share < DEEP_OVERLAP) return [];
  const remedy = isPacked
    ? 'Pack with a gap, or use more spheres.'
    : 'Check that the particles lie apart, or use more spheres.';
  const which = particles.length > 1 ? particles.join(' and ') : `${particles[0]} and a wall`;
  return [
    `At the start, ${which} overlap by ${percent(share)} of the particle's size, and will be pushed apart. ${remedy}`,
  ];
}

/**
 * A scene that runs in LAMMPS or Yade: templates, poses, walls or periodic sides, and a script. Returns the files by
 * their paths in the scene's folder. docs/dem.md describes them.
 * @throws RemeshError `invalid-option`, also for bonded clumps; `invalid-input`; `too-large`.
 */
export function writeScene(
  clumps: Clump[],
  solver: SceneSolver,
  options: SceneOptions = {},
): { files: Record<string, FileBytes>; report: SceneReport } {
  checkFormat(solver, SCENE_SOLVERS);
  checkValues(options, RULES);
  const layout = layoutOf(clumps, options);
  if (solver === 'lammps') layout.templates = layout.templates.map(withoutLoneSphere);
  const { bodies, templates, walls } = layout;
  const spheres = bodies.reduce((sum, { template }) => sum + templates[template].spheres.length, 0);
  if (spheres > MOST_SPHERES) {
    const reason = `The scene has ${whole(spheres)} spheres, past the limit of ${whole(MOST_SPHERES)}.`;
    throw new RemeshError('too-large', reason, 'Use fewer spheres or fewer particles.');
  }
  const dynamics = dynamicsOf(layout);
  const [overlap, wallOverlap] = [largestOverlap(layout), largestWallOverlap(layout)];
  const warnings = [
    ...sizeWarnings(options.specimen?.unit ?? clumps[0].unit, options, dynamics),
    ...[overlap, wallOverlap].flatMap((found) => overlapWarnings(found, options.specimen !== undefined)),
  ];
  const mass = bodies.reduce((sum, body) => sum + massOf(layout, body), 0);
  const { timeStep } = solver === 'yade' ? yadeDynamics(layout, dynamics) : dynamics;
  return {
    files: { ...(solver === 'yade' ? yadeScene : lammpsScene)(layout, dynamics), 'poses.csv': posesCsv(layout) },
    report: {
      particles: bodies.length,
      templates: templates.length,
      spheres,
      mass,
      walls,
      timeStep,
      overlap,
      wallOverlap,
      warnings,
    },
  };
}
