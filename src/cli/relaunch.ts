// Under a limit on address space the command runs in a second process, since only at its start can Node be told to
// reserve less.
import { spawn } from 'node:child_process';
import { GUARDED_BYTES, WITHOUT_GUARDS, type AddressSpace } from '../core/address-space.js';
import { EXIT } from './exit.js';
import { note } from './terminal.js';

/** Under this limit, guarded memories might not fit: two on each of 128 cores. */
const AMPLE_BYTES = 256 * GUARDED_BYTES;
/** The C library reserves 64 MB for each arena, and would make one for each thread. */
const MALLOC_ARENAS = '2';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** In the environment of the second process. */
const MARK = 'HARMONIC_REMESH_RELAUNCHED';

/** Runs this command again, passes signals on to it, and ends as it does. */
function relaunch(): void {
  const child = spawn(process.execPath, [WITHOUT_GUARDS, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { MALLOC_ARENA_MAX: MALLOC_ARENAS, ...process.env, [MARK]: '' },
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

/** Whether a second process has taken over the command. */
export function relaunchUnder({ limit, hasGuards }: AddressSpace): boolean {
  if (process.env[MARK] !== undefined) {
    // A first process that is killed outright must not leave this one working.
    process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
    process.channel?.unref();
    delete process.env[MARK];
    return false;
  }
  if (!hasGuards || limit >= AMPLE_BYTES || !process.allowedNodeEnvironmentFlags.has(WITHOUT_GUARDS)) return false;
  relaunch();
  return true;
}
