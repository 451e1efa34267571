import { extname } from 'node:path';
import type { Command } from 'commander';
import { writeShape, type ShapeFormat } from '../../formats/shapes/shape-file.js';
import { cutShape } from '../../morphology/expansion.js';
import { BATCH_FLAGS } from '../batch/flags.js';
import { GRID_FILES, LEVEL_SET_FLAGS, runLevelSets } from '../dem/level-sets.js';
import { usageError } from '../exit.js';
import { addExamples, addFlags, FIT_FLAGS, givenFlags, REPORT_FLAGS, SPLIT_FLAGS } from '../flags.js';
import { addInputArgument, ALIGN_FLAGS } from '../inputs.js';
import { formatFlags } from '../output.js';
import { runPerShape, type PerShape, type PerShapeFlags } from '../per-shape.js';

const EXPORT: PerShape<ShapeFormat> = {
  formats: ['csv', 'coef', 'json'],
  async make(whole, format, _, degree) {
    const shape = degree === undefined ? whole : cutShape(whole, degree);
    return { content: writeShape(shape, format), figures: { domain: shape.domain, degree: shape.degree } };
  },
  lines: ({ domain, degree }) => [['series', `degree ${degree} on the ${domain} domain`]],
};

function run(args: string[], { format, ...flags }: PerShapeFlags<ShapeFormat | 'level-set'>, command: Command) {
  const namesGrid = GRID_FILES.some((ending) => extname(flags.output).toLowerCase() === `.${ending}`);
  if (format === 'level-set' || (!format && namesGrid)) return runLevelSets(args, flags, command);
  if (Object.keys(givenFlags<object>(command, LEVEL_SET_FLAGS)).length > 0)
    throw usageError(
      '--cells, --cell-size and --nodes concern level sets.',
      'Give --format level-set, or leave them out.',
    );
  return runPerShape(EXPORT, args, { ...flags, format }, command);
}

export function define(command: Command): void {
  addInputArgument(command)
    .summary('write the coefficients, or a level set for LS-DEM')
    .description(
      "Writes the harmonic coefficients of each particle. --degree also cuts a stored shape's series. A level set is " +
        'the signed distance on a grid, as VTI and NPY, with nodes on the surface.',
    )
    .requiredOption('-o, --output <path>', 'a .csv, .coef, .json, .vti or .npy file, or a folder for one each')
    .action(run);
  const writing = formatFlags([...EXPORT.formats, 'level-set'], 'csv');
  addFlags(command, writing, LEVEL_SET_FLAGS, SPLIT_FLAGS, FIT_FLAGS, ALIGN_FLAGS, BATCH_FLAGS, REPORT_FLAGS);
  addExamples(command, [
    ['A table with a row for each basis function', 'scan.stl -o coefficients.csv --degree 30'],
    ['Shapes in correspondence, for SPHARM-PDM', 'scans/ -o spharm/ --format coef --degree 15 --align'],
    ['Level sets, centred and in principal axes', 'scans/ -o level-sets/ --format level-set --align'],
  ]);
}
