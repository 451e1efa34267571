import { provideAddressSpace } from '../core/address-space.js';
import { findAddressSpace } from '../node/address-space.js';
import { useVocabulary } from '../core/terms.js';
import { provideKernelModule } from '../kernel/lease.js';
import { compileKernel } from '../node/kernel-module.js';
import { runProgram } from './program.js';
import { FLAG_TERMS } from './terms.js';

provideAddressSpace(findAddressSpace);
provideKernelModule(compileKernel);
useVocabulary(FLAG_TERMS);

export { runProgram };

/** Runs the command line as the whole work of this process. */
export async function startProgram(args: string[]): Promise<void> {
  const space = findAddressSpace();
  const own = space ? (await import('./relaunch.js')).argumentsUnder(space, args) : args;
  if (own) await runProgram(own);
}
