// Under a limit on address space the command runs in a second process, since only at its start can Node be told to
// reserve less.
import { spawn } from 'node:child_process';
import { GUARDED_BYTES, WITHOUT_GUARDS, type AddressSpace } from '../core/address-space.js';
import { withTrueBytes } from '../node/paths.js';
import { EXIT } from './exit.js';
import { note } from './terminal.js';

/** Under this limit, guarded memories might not fit: two on each of 128 cores. */
const AMPLE_BYTES = 256 * GUARDED_BYTES;
/** The C library reserves 64 MB for each arena, and would make one for each thread. */
const MALLOC_ARENAS = '2';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** In the environment of the second process. It holds the arguments that are not UTF-8, which Node cannot pass on. */
const MARK = 'HARMONIC_REMESH_RELAUNCHED';

/** Runs this command again, passes signals on to it, and ends as it does. */
function relaunch(args: string[]): void {
  const exact = [...withTrueBytes(args).entries()].filter(([index, arg]) => arg !== args[index]);
  const child = spawn(process.execPath, [WITHOUT_GUARDS, ...process.execArgv, process.argv[1], ...args], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { MALLOC_ARENA_MAX: MALLOC_ARENAS, ...process.env, [MARK]: JSON.stringify(exact) },
  });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  child.on('error', ({ message }) => {
    note(`error: Under ulimit -v, Node must be started anew, which failed: ${message}. Run node ${WITHOUT_GUARDS}.`);
    process.exitCode = EXIT.internal;
  });
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? EXIT.internal;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
}

/** The arguments that this process is to run with, or nothing if a second one has taken over. */
export function argumentsUnder({ limit, hasGuards }: AddressSpace, args: string[]): string[] | undefined {
  const mark = process.env[MARK];
  if (mark !== undefined) {
    // A first process that is killed outright must not leave this one working.
    process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
    process.channel?.unref();
    Reflect.deleteProperty(process.env, MARK);
    const exact = new Map<number, string>(JSON.parse(mark));
    return args.map((arg, index) => exact.get(index) ?? arg);
  }
  if (!hasGuards || limit >= AMPLE_BYTES || !process.allowedNodeEnvironmentFlags.has(WITHOUT_GUARDS)) return args;
  relaunch(args);
  return undefined;
}
