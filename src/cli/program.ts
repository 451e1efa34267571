import { Command, CommanderError } from 'commander';
import { EXIT, fail } from './exit.js';
import { note, print, printJson } from './terminal.js';
import { packageVersion } from '../batch/version.js';

/** Each command's file describes it in `define`. Only the one that is asked for is loaded. */
const COMMANDS: Record<string, () => Promise<{ define(command: Command): void }>> = {
  remesh: () => import('./commands/remesh.js'),
  analyze: () => import('./commands/analyze.js'),
  inspect: () => import('./commands/inspect.js'),
  microstructure: () => import('./commands/microstructure.js'),
  generate: () => import('./commands/generate.js'),
  pack: () => import('./commands/pack.js'),
  clump: () => import('./commands/clump.js'),
  compare: () => import('./commands/compare.js'),
  points: () => import('./commands/points.js'),
  export: () => import('./commands/export.js'),
  calibrate: () => import('./commands/calibrate.js'),
  examples: () => import('./commands/examples.js'),
  web: () => import('./commands/web.js'),
};

const OVERVIEW = `
Examples:
  harmonic-remesh remesh scan.stl -o stone.ply --faces 20480
  harmonic-remesh remesh scans/ -o meshes/ --report report.html
  harmonic-remesh remesh --help

Exit status: 0 done, 2 wrong usage, 3 input refused, 4 some particles of a batch failed.`;

async function createProgram(asked = ''): Promise<Command> {
  const line = (text: string) => text.replace(/\n$/, '');
  const program = new Command('harmonic-remesh')
    .exitOverride()
    .configureOutput({ writeOut: (text) => print(line(text)), writeErr: (text) => note(line(text)) });
  const known = Object.hasOwn(COMMANDS, asked);
  if (!known) {
    program
      .description('Turns scanned particles into uniform, simulation-ready meshes that keep their shape and volume.')
      .version(packageVersion())
      .showHelpAfterError('See: harmonic-remesh --help')
      .addHelpText('after', OVERVIEW);
  }
  for (const name of known ? [asked] : Object.keys(COMMANDS)) {
    const { define } = await COMMANDS[name]();
    define(program.command(name).showHelpAfterError(`See: harmonic-remesh ${name} --help`));
  }
  return program;
}

/** Runs the command line and sets the exit status. It never throws. */
export async function runProgram(args: string[]): Promise<void> {
  try {
    const program = await createProgram(args[0]);
    await program.parseAsync(args, { from: 'user' });
  } catch (thrown) {
    const json = args.includes('--json');
    if (!(thrown instanceof CommanderError)) return fail(thrown, json);
    // Commander has printed its own message, or the help that was asked for.
    if (thrown.exitCode === 0) return;
    if (json) printJson({ error: { code: 'invalid-option', message: thrown.message.replace(/^error: /, '') } });
    process.exitCode = EXIT.usage;
  }
}
