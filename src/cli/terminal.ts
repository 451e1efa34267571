// Results go to stdout; progress, warnings and errors go to stderr.
import type { Progress } from '../core/options.js';
import { fileError } from '../node/files.js';
import { spelled } from '../summary/names.js';
import { progressText } from '../summary/progress-text.js';
import { EXIT } from './exit.js';

export interface ReportFlags {
  json?: boolean;
  quiet?: boolean;
}

/** A terminal's line is redrawn often, and wiped at the end. Work that ends before the first update shows none. */
const TERMINAL_MILLISECONDS = { first: 1000, between: 100 };
/** In a log every line stays, so only long work gets any. */
export const MILLISECONDS_BETWEEN_LOG_LINES = 10_000;
const CLEAR_LINE = '\r\x1b[K';

let progressOnScreen = false;

/** File names and labels come from outside, and must not steer the terminal. */
function printable(text: string): string {
  return spelled(text).replace(/[^\P{Cc}\n]/gu, '?');
}

function write(stream: NodeJS.WriteStream, text: string): void {
  if (progressOnScreen) process.stderr.write(CLEAR_LINE);
  progressOnScreen = false;
  // A reader that has seen enough, such as `head`, is no fault.
  if (stream.listenerCount('error') === 0) stream.on('error', (error) => onFault(stream, error));
  stream.write(text);
}

/** Such as a full disk under a redirected report. */
function onFault(stream: NodeJS.WriteStream, error: NodeJS.ErrnoException): void {
  if (error.code === 'EPIPE' || stream === process.stderr) return;
  note(`error: ${fileError(error, 'written', 'The standard output').message}`);
  process.exitCode = EXIT.refused;
}

/** Prints a line to stdout. */
export function print(text: string): void {
  write(process.stdout, `${printable(text)}\n`);
}

/** Prints a line to stderr. */
export function note(text: string): void {
  write(process.stderr, `${printable(text)}\n`);
}

/** Prints JSON to stdout, with typed arrays as plain ones. */
export function printJson(value: unknown): void {
  const plain = (_: string, item: unknown) =>
    typeof item === 'string' ? spelled(item) : ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item;
  write(process.stdout, `${JSON.stringify(value, plain, 2)}\n`);
}

/** Prints a command's result as `--json` and `--quiet` ask. Warnings are shown even under `--quiet`. */
export function printResult(flags: ReportFlags, data: unknown, text: () => string, warnings: string[] = []): void {
  if (flags.json) printJson(data);
  else if (!flags.quiet) print(text());
  for (const warning of warnings) note(`warning: ${warning}`);
}

/** An `onProgress` callback that shows the phase on stderr once the work has proved long. */
export function progressLine({ quiet }: ReportFlags): ((progress: Progress) => void) | undefined {
  if (quiet) return undefined;
  const started = performance.now();
  let due = started + TERMINAL_MILLISECONDS.first;
  return (progress) => {
    if (performance.now() < due) return;
    const { isTTY } = process.stderr;
    if (!isTTY && performance.now() < started + MILLISECONDS_BETWEEN_LOG_LINES) return;
    due = performance.now() + (isTTY ? TERMINAL_MILLISECONDS.between : MILLISECONDS_BETWEEN_LOG_LINES);
    write(process.stderr, `${progressText(progress)}${isTTY ? '' : '\n'}`);
    progressOnScreen = isTTY;
  };
}
