// The clump command's part in writing for a solver.
import { extname } from 'node:path';
import { Option } from 'commander';
import type { ClumpResult } from '../../clumps/clump.js';
import { checkValues } from '../../core/option-rules.js';
import { checkTakesBonds, endingsFor, SOLVERS, writeTemplate, type Solver } from '../../dem/forms.js';
import { summedInertiaWarnings } from '../../dem/sphere-masses.js';
import { DEFAULT_DENSITY, MATERIAL_RULES, templateOf, unitWarnings, type MaterialOptions } from '../../dem/template.js';
import type { Encoded, Encoding } from '../clump/formats.js';
import { usageError } from '../exit.js';
import { valued, type FlagGroup } from '../flags.js';
import type { Output } from '../output.js';
import { positiveNumber } from '../values.js';

export const SOLVER_FLAGS: FlagGroup = {
  heading: 'For a solver:',
  options: () => [
    valued('--density <value>', `mass per volume, in the solver's units; default: ${DEFAULT_DENSITY}`, positiveNumber),
    valued('--scale <factor>', 'multiply all lengths, such as by 0.001 from mm to m; default: 1', positiveNumber),
    new Option(
      '--scene',
      'for lammps or yade: one scene of all particles in their places; default for a specimen file',
    ),
  ],
};

export interface SolverFlags extends MaterialOptions {
  scene?: boolean;
  bonded?: boolean;
  ascii?: boolean;
}

/** Plain data. */
export interface SolverEncoding {
  format: Solver;
  /** The endings of its files, the one that the output names first. */
  endings: string[];
  material: MaterialOptions;
}

/** Endings that tell their solver without `--format`. */
const TELLING: Record<string, Solver | undefined> = { '.mol': 'lammps', '.multisphere': 'liggghts' };
export const solverNamedBy = (path: string): Solver | undefined => TELLING[extname(path).toLowerCase()];

const isSolver = (format: string): format is Solver => SOLVERS.some((solver) => solver === format);

/** @throws RemeshError `invalid-option` for flags that do not go with the format. */
export function encodingOf({ kind, path, format = 'csv' }: Output<Encoding['format']>, flags: SolverFlags): Encoding {
  if (!isSolver(format)) {
    const misplaced = (['density', 'scale', 'scene'] as const).find((name) => flags[name] !== undefined);
    if (!misplaced) return { format, ascii: flags.ascii };
    throw usageError(`--${misplaced} concerns a solver's form.`, 'Name the solver with --format, or leave it out.');
  }
  if (flags.ascii) throw usageError('--ascii concerns meshes, and none is written.', 'Leave it out.');
  if (flags.bonded) checkTakesBonds(format);
  const material = { density: flags.density, scale: flags.scale };
  checkValues(material, MATERIAL_RULES);
  const all = endingsFor(format);
  const named = all.filter((ending) => kind === 'file' && `.${ending}` === extname(path).toLowerCase());
  return { format, endings: [...new Set([...named, ...all])], material };
}

export function encodeForSolver(
  name: string,
  clump: ClumpResult,
  { format, endings, material }: SolverEncoding,
): Encoded {
  const { [endings[0]]: content, ...companions } = writeTemplate(clump, format, { ...material, name });
  const inertia = format === 'lammps' ? summedInertiaWarnings(templateOf(clump, name, material)) : [];
  return { content, companions, warnings: [...unitWarnings(clump.unit, material), ...inertia] };
}
