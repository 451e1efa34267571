// Loaded before the command line: prints the processor time of its main thread over that of the process. Linux only.
// It is CommonJS as the command is, since the loader of modules would add to that time.
/* eslint-disable @typescript-eslint/no-require-imports */
const { readFileSync, writeSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

if (isMainThread) {
  process.on('exit', () => {
    const [nanoseconds] = readFileSync('/proc/thread-self/schedstat', 'utf8').split(' ');
    const { user, system } = process.cpuUsage();
    writeSync(1, JSON.stringify({ main: nanoseconds / 1e9, all: (user + system) / 1e6 }));
  });
}
