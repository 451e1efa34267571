// The groups of flags that commands share. Defaults are only quoted here, never set: the library applies them, and
// can so refuse an option that was given where it has no effect.
import { Option, type Command } from 'commander';
import {
  CHOICES,
  DEFAULTS,
  LEAST_FACES,
  MOST_DEGREE,
  MOST_FACES,
  MOST_SEGMENTS,
  SHARP_ANGLES,
  type AnalyzeOptions,
  type RemeshOptions,
} from '../core/options.js';
import { anyNumber, integerFrom, listOf, numberFrom, positiveNumber, rawLayout, stageList, wordOr } from './values.js';

export interface FlagGroup {
  heading: string;
  options(): Option[];
}

/** Those of a group's flags that have one of these names, as they are typed. */
export const flagsNamed = (group: FlagGroup, ...names: string[]): Option[] =>
  group.options().filter((option) => names.includes(option.name()));

/** A flag that takes a value. */
export function valued<Value>(flags: string, description: string, parse: (text: string) => Value): Option {
  return new Option(flags, description).argParser(parse);
}

function choice(name: keyof typeof CHOICES & keyof typeof DEFAULTS, description: string): Option {
  return new Option(`--${name} <kind>`, `${description}; default: ${DEFAULTS[name]}`).choices(CHOICES[name]);
}

/** `--label` may be repeated. */
function moreLabels(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...listOf(anyNumber)(text)];
}

export const SPLIT_FLAGS: FlagGroup = {
  heading: 'Finding the particles:',
  options: () => [
    choice('bodies', 'which bodies of a file to take; auto drops specks under 1% of the largest'),
    new Option('--label <values>', 'take only these labels of a volume or image, such as 4 or 4,7').argParser(
      moreLabels,
    ),
    valued(
      '--threshold <value>',
      'segment grey-scale data: values from this one up are solid; auto finds it',
      wordOr(['auto'], [-Infinity, Infinity]),
    ),
    new Option('--invert', 'in a binary image or volume, the dark side is solid'),
    new Option('--no-invert', 'the bright side is, even if it surrounds the dark'),
    valued('--background <value>', 'the label that is no particle; default: 0, or what surrounds the rest', anyNumber),
    new Option('--separate', 'part touching grains in a volume or an image'),
    valued(
      '--readiness <0..1>',
      `part them, from only the narrowest necks to any waist; default: ${DEFAULTS.separate}`,
      numberFrom(0, 1),
    ),
    choice('cavities', 'keep meshes each void in a particle too'),
    valued('--spacing <size>', 'voxel or pixel size: one number, or x,y,z', listOf(positiveNumber)),
    new Option('--stack', 'each folder holds the slices of one volume'),
    valued(
      '--raw <layout>',
      'the files have no header: size and type, such as 512,512,300:uint16',
      rawLayout,
    ).conflicts('stack'),
    new Option('--save-labels <file>', 'also write the particles as labels (.tif or .nrrd), for Fiji or 3D Slicer'),
  ],
};

export const FIT_FLAGS: FlagGroup = {
  heading: 'Fitting the harmonics:',
  options: () => [
    choice(
      'surface',
      'closed fills every hole; open keeps the longest boundary as the rim, and takes an image as heights',
    ),
    new Option('--fill-handles', 'close true handles, as of a torus, which a series cannot have'),
    choice('mapping', 'how the surface is mapped to its domain'),
    new Option('--domain <kind>', 'default: sphere, or zernike for an open surface').choices(CHOICES.domain),
    valued(
      '--degree <n>',
      `highest harmonic degree; default: chosen from the data, ${DEFAULTS.outlineDegree} for outlines`,
      integerFrom(1, MOST_DEGREE),
    ),
  ],
};

export const FEATURE_FLAGS: FlagGroup = {
  heading: 'Keeping features:',
  options: () => [
    choice('handles', 'auto keeps those that a mesh of this size can resolve'),
    choice('holes', 'auto fills small ones, keep fills none, fill leaves at most one rim'),
    valued(
      '--sharp <kind>',
      `edges to keep sharp: ${CHOICES.sharp.join(', ')}, or their least bend in degrees; default: ${DEFAULTS.sharp}`,
      wordOr(CHOICES.sharp, SHARP_ANGLES),
    ),
  ],
};

export const SIZE_FLAGS: FlagGroup = {
  heading: 'Mesh size (give one):',
  options: () => [
    valued(
      '--faces <n>',
      `exactly n faces, an even number if closed; default: ${DEFAULTS.faces}`,
      integerFrom(LEAST_FACES, MOST_FACES),
    ).conflicts(['refinements', 'edgeLength']),
    valued('--refinements <k>', '20 * 4^k faces', integerFrom(0)).conflicts('edgeLength'),
    valued('--edge-length <length>', "one element size for all particles, in the input's units", positiveNumber),
    valued(
      '--tolerance <distance>',
      'about the fewest faces that stay this near to the input, in its units',
      positiveNumber,
    ).conflicts(['faces', 'refinements', 'edgeLength']),
  ],
};

/** These stand under the heading of `SIZE_FLAGS`, in the commands that take outlines. */
export const SEGMENT_FLAGS: FlagGroup = {
  heading: SIZE_FLAGS.heading,
  options: () => [
    valued(
      '--segments <n>',
      `for outlines: exactly n segments each; default: ${DEFAULTS.segments}`,
      integerFrom(3, MOST_SEGMENTS),
    ).conflicts(['faces', 'refinements', 'edgeLength', 'tolerance']),
    valued(
      '--max-segments <n>',
      'for outlines: n for the longest, in proportion for the others, at least 5',
      integerFrom(5, MOST_SEGMENTS),
    ).conflicts(['faces', 'refinements', 'edgeLength', 'tolerance', 'segments']),
  ],
};

export const SCHEME_FLAGS: FlagGroup = {
  heading: 'Placing the vertices:',
  options: () => [
    choice('scheme', "polished adds flips, polish and volume correction to the paper's diffusion"),
    choice('connectivity', 'fixed gives all particles the same triangles'),
    valued('--balance <0..1>', `0 for equal areas, 1 for best angles; default: ${DEFAULTS.balance}`, numberFrom(0, 1)),
    choice('sizing', 'curvature puts smaller faces where the surface bends'),
    new Option('--no-volume-correction', 'leave the vertices on the surface that they sample'),
    valued('--iterations <n>', 'exactly n diffusion steps; default: until converged', integerFrom(0)),
    valued('--stages <list>', 'degree:iterations for each stage, such as 15:20,35:10,50:8', stageList),
    valued('--gamma <g>', `strength of the anisotropic scheme; default: ${DEFAULTS.gamma}`, positiveNumber),
    choice('solver', 'Krylov method of the diffusion and of cmcf'),
  ],
};

export const REPORT_FLAGS: FlagGroup = {
  heading: 'Reporting:',
  options: () => [
    new Option('--json', 'print the report as JSON'),
    new Option('-q, --quiet', 'print only warnings and errors'),
  ],
};

export function addFlags(command: Command, ...groups: FlagGroup[]): Command {
  for (const { heading, options } of groups) {
    for (const option of options()) command.addOption(option.helpGroup(heading));
  }
  return command;
}

/** Ends the help with examples, each a comment and the arguments that follow the command's name. */
export function addExamples(command: Command, examples: [comment: string, args: string][]): Command {
  const lines = examples.map(([comment, args]) => `  # ${comment}\n  harmonic-remesh ${command.name()} ${args}`);
  return command.addHelpText('after', `\nExamples:\n${lines.join('\n\n')}`);
}

/** The values that the user gave for flags of these groups. */
export function givenFlags<Values>(command: Command, ...groups: FlagGroup[]): Values {
  const headings = groups.map(({ heading }) => heading);
  const given = command.options
    .filter((option) => headings.includes(option.helpGroupHeading ?? ''))
    .map((option) => option.attributeName())
    .filter((name) => command.getOptionValueSource(name) === 'cli');
  return Object.fromEntries(given.map((name) => [name, command.getOptionValue(name)])) as Values;
}

export function analyzeOptionsOf(command: Command): AnalyzeOptions {
  return givenFlags(command, FIT_FLAGS);
}

export function remeshOptionsOf(command: Command): RemeshOptions {
  return givenFlags(command, FEATURE_FLAGS, FIT_FLAGS, SIZE_FLAGS, SCHEME_FLAGS);
}
