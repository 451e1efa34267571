import { useVocabulary } from '../core/terms.js';
import { provideKernelModule } from '../kernel/lease.js';
import { compileKernel } from '../node/kernel-module.js';
import { FLAG_TERMS } from './terms.js';

provideKernelModule(compileKernel);
useVocabulary(FLAG_TERMS);

export { runProgram } from './program.js';
