import type { Command } from 'commander';
import { writeShape, type ShapeFormat } from '../../formats/shapes/shape-file.js';
import { cutShape } from '../../morphology/expansion.js';
import { BATCH_FLAGS } from '../batch/flags.js';
import { addExamples, addFlags, FIT_FLAGS, REPORT_FLAGS, SPLIT_FLAGS } from '../flags.js';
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

export function define(command: Command): void {
  addInputArgument(command)
    .summary('write the coefficients, as CSV or for SPHARM-PDM')
    .description("Writes the harmonic coefficients of each particle. --degree also cuts a stored shape's series.")
    .requiredOption('-o, --output <path>', 'a .csv, .coef or .json file, or a folder for one each')
    .action((args: string[], flags: PerShapeFlags<ShapeFormat>) => runPerShape(EXPORT, args, flags, command));
  addFlags(command, formatFlags(EXPORT.formats, 'csv'), SPLIT_FLAGS, FIT_FLAGS, ALIGN_FLAGS, BATCH_FLAGS, REPORT_FLAGS);
  addExamples(command, [
    ['A table with a row for each basis function', 'scan.stl -o coefficients.csv --degree 30'],
    ['Shapes in correspondence, for SPHARM-PDM', 'scans/ -o spharm/ --format coef --degree 15 --align'],
  ]);
}
