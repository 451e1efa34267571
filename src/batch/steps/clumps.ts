import type { ClumpResult } from '../../clumps/clump.js';
import type { ClumpOptions } from '../../clumps/options.js';
import { clumpFigures } from '../../summary/clump-figures.js';
import type { Engine } from '../engine.js';
import type { Findings, Product, Task } from '../task.js';
import { encodeClumps, type Encoding } from './clump-files.js';

export function findingsOf(clump: ClumpResult): Findings {
  const { repairs, warnings } = clump.report;
  return { figures: clumpFigures(clump), repairs, warnings };
}

export const clumped = (
  { input, repairs, asRead, open, unit, space }: Task,
  options: ClumpOptions,
  engine: Engine,
): Promise<ClumpResult> => engine.clump({ input, repairs, asRead, open, unit, space }, options);

export async function clumpFile(
  task: Task,
  { options, encoding }: { options: ClumpOptions; encoding: Encoding },
  engine: Engine,
): Promise<Product> {
  const result = await clumped(task, options, engine);
  const { warnings, ...files } = encodeClumps([{ name: task.name, result }], encoding);
  return { ...findingsOf(result), ...files, warnings: [...result.report.warnings, ...warnings] };
}
