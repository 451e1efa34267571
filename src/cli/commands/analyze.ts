import { InvalidArgumentError, type Command } from 'commander';
import { writeWhole } from '../../node/writing.js';
import { sampleOf } from '../../summary/sample.js';
import {
  ANALYSIS_FORMATS,
  encodeAnalyses,
  figuresOf,
  findingsOf,
  holdsOneShape,
  type AnalysisFormat,
  type AnalysisSettings,
} from '../../batch/steps/analysis.js';
import { collect } from '../batch/collect.js';
import { workOf } from '../../batch/work.js';
import { DEFAULT_BAND } from '../../morphology/spectrum.js';
import { FileTasks } from '../../batch/file-tasks.js';
import { BATCH_FLAGS } from '../batch/flags.js';
import type { BatchOptions } from '../../batch/options.js';
import { sampleText } from '../../batch/report/spread.js';
import { collectionJson, repairsText, warningsOf } from '../collection.js';
import { usageError } from '../exit.js';
import { addExamples, addFlags, analyzeOptionsOf, FIT_FLAGS, REPORT_FLAGS, SPLIT_FLAGS, valued } from '../flags.js';
import { addInputArgument, ALIGN_FLAGS, notePassedOver } from '../inputs.js';
import { checkApart } from '../../batch/inputs.js';
import { folderOf, formatFlags, outputOf, type Output } from '../output.js';
import { analysisText } from '../analysis-text.js';
import { findAlignment, type AlignOptions } from '../../batch/alignment.js';
import { readingOf } from '../reading.js';
import { printResult, type ReportFlags } from '../terminal.js';
import { counted, duration } from '../../summary/text.js';

interface Flags extends BatchOptions, ReportFlags, AlignOptions {
  output?: string;
  format?: AnalysisFormat;
  band?: [number, number];
}

function parseBand(text: string): [number, number] {
  const [first, last] = (/^(\d+):(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (first >= 1 && first < last) return [first, last];
  throw new InvalidArgumentError('Give two rising degrees, such as 2:30.');
}

async function analyzeTogether(
  tasks: FileTasks,
  settings: AnalysisSettings,
  output: (Output<AnalysisFormat> & { kind: 'file' }) | undefined,
  flags: Flags,
): Promise<void> {
  const work = () => {
    if (tasks.expected === 1 || !holdsOneShape(output?.format)) return workOf('analysed', settings);
    throw usageError('A shape file holds one particle, and there are more.', 'Write to a folder, or to a .csv table.');
  };
  const collection = await collect(tasks, work, flags, [output?.path]);
  if (output) writeWhole(output.path, await encodeAnalyses(collection, output.format));
  if (flags.report !== undefined) {
    const { reportCollection } = await import('../../batch/report/html-report.js');
    const origin = { command: 'analyze', place: output?.path, jobs: flags.jobs };
    await reportCollection(flags.report, origin, collection, findingsOf, ({ shape }) => shape);
  }

  const results = collection.done.map(({ result }) => result);
  const figures = results.map(figuresOf);
  const text = () => {
    const body =
      results.length === 1
        ? analysisText(results[0].report)
        : `${repairsText(collection, ({ report }) => report.repairs)}\n\n${sampleText(figures)}`;
    const what = `${output ? `Wrote ${output.path} from` : 'Analysed'} ${counted(results.length, 'particle')}`;
    return `${body}\n\n${what} in ${duration(process.uptime())}.`;
  };
  const data = {
    output: output?.path,
    ...collectionJson(collection, ({ report }) => report),
    sample: sampleOf(figures),
  };
  printResult(
    flags,
    data,
    text,
    warningsOf(collection, ({ report }) => report.warnings),
  );
}

async function run(args: string[], flags: Flags, command: Command): Promise<void> {
  const options = analyzeOptionsOf(command);
  const inputs = await readingOf(args, command);
  if (flags.output === undefined && flags.format) throw usageError('--format needs an output.', 'Give one with -o.');
  const output =
    flags.output === undefined ? undefined : outputOf(flags.output, flags.format, ANALYSIS_FORMATS, !inputs.single);
  const format = output?.format ?? 'json';
  if (output?.kind === 'folder') checkApart(output.path, [format], inputs);
  notePassedOver(inputs);

  const tasks = new FileTasks(inputs, { shard: flags.shard, folder: folderOf(output) });
  const alignment = await findAlignment(flags, tasks, { options, examines: true });
  const { band } = flags;
  const needsShape = output !== undefined && format !== 'csv';
  const settings = { options: { ...options, needsShape }, alignment, band };
  if (output?.kind !== 'folder') return analyzeTogether(tasks, { ...settings, format: output?.format }, output, flags);

  const { runToFolder } = await import('../batch/to-folder.js');
  await runToFolder(
    {
      command: 'analyze',
      folder: output.path,
      tasks,
      options: { ...options, band },
      defaults: { band: DEFAULT_BAND },
      alignment,
      extensions: { surface: format, outline: format },
      make: workOf('analysisFile', { ...settings, format }),
    },
    flags,
  );
}

export function define(command: Command): void {
  addInputArgument(command)
    .summary('fit harmonics and measure the shape')
    .description(
      'Repairs each particle, fits harmonics to it, and reports its spectrum, mass properties and form, with the sizes and the roundness that a laboratory measures.',
    )
    .option('-o, --output <path>', 'a shape (.json, .coef), a table (.csv), a drawing of outlines (.svg), or a folder')
    .action(run);
  addFlags(
    command,
    formatFlags(ANALYSIS_FORMATS, 'json'),
    SPLIT_FLAGS,
    FIT_FLAGS,
    ALIGN_FLAGS,
    BATCH_FLAGS,
    REPORT_FLAGS,
  );
  const band = valued(
    '--band <first:last>',
    "degrees over which the spectrum's slope is fitted; default: 2:30",
    parseBand,
  );
  command.addOption(band.helpGroup(REPORT_FLAGS.heading));
  addExamples(command, [
    ['Store a shape, which remesh can sample at any size', 'scan.stl -o shape.json'],
    ['One row of descriptors for each particle', 'scans/ -o descriptors.csv'],
    ['Shapes in correspondence, with a report', 'scans/ -o shapes/ --align --report report.html'],
  ]);
}
