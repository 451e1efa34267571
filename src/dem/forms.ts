// One clump in each solver's own form.
import type { Clump } from '../core/clump.js';
import { checkValues, ofType, refuse } from '../core/option-rules.js';
import type { FileBytes } from '../core/geometry.js';
import { checkFormat } from '../formats/basics/refusals.js';
import { plus } from '../mesh/vectors.js';
import { sphereMasses } from './sphere-masses.js';
import {
  headingOf,
  linesToBytes,
  MATERIAL_RULES,
  rowOf,
  templateOf,
  type MaterialOptions,
  type Template,
} from './template.js';
import { yadeModule } from './yade.js';

export const SOLVERS = ['lammps', 'liggghts', 'yade', 'pfc'] as const;
export type Solver = (typeof SOLVERS)[number];

/** LIGGGHTS wants a prime above 10,000, and another for each fix. */
const LEAST_SEED = 100_003;
const SEED_RANGE = 100_000_000;
/** The points with which LIGGGHTS weighs the spheres for coupling to a fluid. Mass and inertia do not rest on them. */
const LIGGGHTS_TRIES = 100_000;

const commented = (mark: string, lines: string[]) => lines.map((line) => `${mark} ${line}`);

/** LAMMPS refuses a rigid body of one sphere. It gets two small ones inside, which nothing ever touches. */
export function withoutLoneSphere(template: Template): Template {
  if (template.spheres.length > 1 || template.bonds) return template;
  const [{ centre, radius }] = template.spheres;
  const cores = [-radius, radius].map((step) => ({ centre: plus(centre, [step / 2, 0, 0]), radius: radius / 8 }));
  return { ...template, spheres: [...template.spheres, ...cores] };
}

export function lammpsMolecule(template: Template): string[] {
  const { spheres, bonds = [], mass, moments } = template;
  const pairs = Array.from({ length: bonds.length / 2 }, (_, i) => `1 ${bonds[2 * i] + 1} ${bonds[2 * i + 1] + 1}`);
  const section = (title: string, rows: (string | number)[]) =>
    rows.length === 0 ? [] : ['', title, '', ...rows.map((row, i) => `${i + 1} ${row}`)];
  return [
    `# The clump "${template.label}"`,
    '',
    `${spheres.length} atoms`,
    ...(pairs.length > 0 ? [`${pairs.length} bonds`] : []),
    `${mass} mass`,
    '0 0 0 com',
    `${moments.join(' ')} 0 0 0 inertia`,
    ...section(
      'Coords',
      spheres.map(({ centre }) => centre.join(' ')),
    ),
    ...section(
      'Types',
      spheres.map(() => 1),
    ),
    ...section(
      'Diameters',
      spheres.map(({ radius }) => 2 * radius),
    ),
    ...section('Masses', sphereMasses(template)),
    ...section('Bonds', pairs),
  ];
}

/** A prime that follows from the text. */
function seedFor(text: string): number {
  const isPrime = (odd: number) => {
    for (let divisor = 3; divisor * divisor <= odd; divisor += 2) if (odd % divisor === 0) return false;
    return true;
  };
  let seed = (LEAST_SEED + [...text].reduce((hash, sign) => (31 * hash + sign.charCodeAt(0)) % SEED_RANGE, 0)) | 1;
  while (!isPrime(seed)) seed += 2;
  return seed;
}

function liggghtsFix(template: Template): string[] {
  const { label, spheres, density, volume, mass, moments } = template;
  const rows = spheres.map((sphere) => `  ${rowOf(sphere).join(' ')} &`);
  return [
    ...commented('#', headingOf(template)),
    '# Include this file to get the fix clump1. For clump2, put this before it: variable clump_type index 2',
    'variable clump_type index 1',
    `fix clump\${clump_type} all particletemplate/multisphere ${seedFor(label + rows.join())} atom_type 1 &`,
    `  density constant ${density} volume_limit ${volume / 2} nspheres ${spheres.length} ntry ${LIGGGHTS_TRIES} spheres &`,
    ...rows,
    `  type \${clump_type} mass ${mass} use_density &`,
    `  inertia_tensor ${moments[0]} 0 0 ${moments[1]} 0 ${moments[2]}`,
    'variable clump_type delete',
  ];
}

function pfcTemplate(template: Template): string[] {
  const { label, spheres, density, volume, moments } = template;
  return [
    ...commented(';', headingOf(template)),
    '; A template has unit density. This makes a clump of that mass from it:',
    `; clump replicate name '${label}' density ${density}`,
    `clump template create name '${label}' ...`,
    `  pebbles ${spheres.length} ...`,
    ...spheres.map(({ centre, radius }) => `    ${radius} ${centre.join(' ')} ...`),
    `  volume ${volume} position 0 0 0 ...`,
    `  inertia ${moments.map((moment) => moment / density).join(' ')} 0 0 0`,
  ];
}

const rowsOf = (template: Template, ending = '') => [
  ...commented('#', headingOf(template)),
  ...template.spheres.map((sphere) => rowOf(sphere).join(' ') + ending),
];

/** For each solver, its files by their endings. The first is the main one. */
const FORMS: Record<Solver, Record<string, (template: Template) => string[]>> = {
  lammps: { mol: (template) => lammpsMolecule(withoutLoneSphere(template)) },
  liggghts: { multisphere: rowsOf, in: liggghtsFix },
  yade: { txt: (template) => rowsOf(template, ' 1'), py: (template) => yadeModule([template]) },
  pfc: { dat: pfcTemplate },
};

export const endingsFor = (solver: Solver): string[] => Object.keys(FORMS[solver]);

/** @throws RemeshError `invalid-option` unless the solver's form has bonds. */
export function checkTakesBonds(solver: Solver): void {
  if (solver === 'lammps') return;
  refuse(
    `The ${solver} form is a rigid body, which has no bonds that could break.`,
    'Write bonded spheres for lammps, or as CSV.',
  );
}

/**
 * A clump in a solver's own form: centred, along its principal axes, and with the true particle's mass and inertia.
 * Returns the files by their endings, such as `mol`. docs/dem.md describes them.
 * @throws RemeshError `invalid-option`, also for bonds that the form cannot hold; `invalid-input` if it is no clump.
 */
export function writeTemplate(
  clump: Clump,
  solver: Solver,
  options: MaterialOptions & { name?: string } = {},
): Record<string, FileBytes> {
  checkFormat(solver, SOLVERS);
  checkValues(options, { ...MATERIAL_RULES, name: ofType('string') });
  const template = templateOf(clump, options.name ?? '', options);
  if (template.bonds) checkTakesBonds(solver);
  return Object.fromEntries(
    Object.entries(FORMS[solver]).map(([ending, write]) => [ending, linesToBytes(write(template))]),
  );
}
