import { Option, type Command } from 'commander';
import type { SurfaceInput } from '../../core/geometry.js';
import type { Taken } from '../../core/source.js';
import { onlyParticle } from '../../node/load.js';
import { calibrate, type CalibrateOptions, type Calibration } from '../../remesh/calibrate.js';
import { option } from '../../core/terms.js';
import { usageError } from '../exit.js';
import {
  addExamples,
  addFlags,
  FIT_FLAGS,
  flagsNamed,
  givenFlags,
  SCHEME_FLAGS,
  SIZE_FLAGS,
  SPLIT_FLAGS,
  type FlagGroup,
} from '../flags.js';
import { readingOf } from '../reading.js';
import { particlesIn } from '../../batch/inputs.js';
import { print, printResult, progressLine, type ReportFlags } from '../terminal.js';
import { significant, table, whole } from '../../summary/text.js';

const DIFFUSION_FLAGS: FlagGroup = {
  heading: SCHEME_FLAGS.heading,
  options: () => [
    new Option('--scheme <kind>', 'the diffusion to calibrate; default: isotropic').choices([
      'isotropic',
      'anisotropic',
    ]),
    ...flagsNamed(SCHEME_FLAGS, 'gamma', 'solver'),
  ],
};

const SCHEDULE_FLAGS: FlagGroup = {
  heading: 'Reporting:',
  options: () => [
    new Option('--json', 'print the result as JSON'),
    new Option('-q, --quiet', 'print only the schedule, as the value for --stages'),
  ],
};

/** The flags that repeat the calibrated run. The stages set the degree. */
function remeshFlags(options: CalibrateOptions, { scheme }: Calibration, schedule: string): string {
  const given = Object.entries({ ...options, scheme, stages: schedule }).filter(([name]) => name !== 'degree');
  return given.map(([name, value]) => (value === true ? option(name) : `${option(name)} ${value}`)).join(' ');
}

function calibrationText(path: string, { stages, report, singleStage }: Calibration): string {
  const rows = stages.map(({ degree, iterations }, index) => {
    const steps = report.history.filter(({ stage }) => stage === index);
    return [`stage ${index + 1}`, whole(degree), whole(iterations), significant(steps[steps.length - 1].areaCv, 3)];
  });
  const single = [whole(singleStage.degree), whole(singleStage.iterations), significant(singleStage.areaCv, 3)];
  const body = table([['', 'degree', 'steps', 'area CV'], ...rows, ['one stage alone', ...single]]);
  return `${path}, at ${whole(report.after.faces)} faces\n${body}`;
}

async function run(path: string, flags: ReportFlags, command: Command): Promise<void> {
  const options = givenFlags<CalibrateOptions>(command, FIT_FLAGS, SIZE_FLAGS, DIFFUSION_FLAGS);
  const inputs = await readingOf([path], command);
  if (!inputs.single) throw usageError(`${path} is not one file.`, 'Give a file that holds one particle.');
  const { particle } = onlyParticle(path, await particlesIn(inputs.files[0], inputs));
  const control = { name: path, onProgress: progressLine(flags) };
  const calibration = await calibrate(particle as Taken<SurfaceInput>, { ...options, ...control });
  const schedule = calibration.stages.map(({ degree, iterations }) => `${degree}:${iterations}`).join(',');
  const text = () =>
    `${calibrationText(path, calibration)}\n\nRemesh similar particles with\n  ${remeshFlags(options, calibration, schedule)}`;
  printResult(flags, { input: path, schedule, ...calibration }, text, calibration.report.warnings);
  if (flags.quiet && !flags.json) print(schedule);
}

export function define(command: Command): void {
  command
    .summary('find a stage schedule on one particle')
    .description("Finds a stage schedule for the paper's diffusion on one particle, and prints it in --stages form.")
    .argument('<input>', 'a mesh, point cloud, volume or shape file that holds one particle')
    .action(run);
  addFlags(command, SPLIT_FLAGS, FIT_FLAGS, SIZE_FLAGS, DIFFUSION_FLAGS, SCHEDULE_FLAGS);
  addExamples(command, [
    ['A schedule for stones like this one', 'stone_1.stl --refinements 4 --degree 50'],
    ['Only the schedule, for a script', 'stone_1.stl --refinements 4 --quiet'],
  ]);
}
