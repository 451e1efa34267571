#!/usr/bin/env node
// The command's entry. Compiling the command line's JavaScript takes a tenth of a small job, so it is run from the
// bytecode that the build saved. Another version of Node ignores that, and compiles the source.
import { existsSync, readFileSync } from 'node:fs';
import { Module } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as Main from './main.js';

const MAIN = join(__dirname, 'main.cjs');
export const BYTECODE = join(__dirname, 'main.bytecode');

export const script = new Script(Module.wrap(readFileSync(MAIN, 'utf8')), {
  filename: MAIN,
  cachedData: existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined,
});

// The chunks that are loaded later require this one, and must get this instance.
const main = (require.cache[MAIN] = new Module(MAIN));
script.runInThisContext()(main.exports, require, main, MAIN, __dirname);
main.loaded = true;

export const { runProgram, startProgram } = main.exports as typeof Main;

if (require.main === module) void startProgram(process.argv.slice(2));
