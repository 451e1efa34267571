import { writeLevelSet } from '../../dem/level-set-files.js';
import { LEVEL_SET_DEFAULTS, MOST_DEFAULT_POINTS, type LevelSetOptions } from '../../dem/level-set.js';
import type { Engine } from '../engine.js';
import type { Product, Task } from '../task.js';

/** The grid in the file that ends in `main`, and the rest beside it. */
export async function levelSetFile(
  { input, repairs, asRead, open, unit, space }: Task,
  { options, main }: { options: LevelSetOptions; main: 'vti' | 'npy' },
  engine: Engine,
): Promise<Product> {
  const made = await engine.levelSet({ input, repairs, asRead, open, unit, space }, options);
  const { [main]: content, ...companions } = writeLevelSet(made);
  const [x, y, z] = made.size;
  const figures = {
    grid_x: x,
    grid_y: y,
    grid_z: z,
    cell_size: made.cellSize,
    nodes: made.nodes.length / 3,
    volume: made.body.volume,
    ...(made.unit && { unit: made.unit }),
  };
  // A very thin particle gets fewer cells unasked.
  const defaults = x * y * z <= MOST_DEFAULT_POINTS ? { cells: LEVEL_SET_DEFAULTS.cells } : undefined;
  return { content, companions, figures, repairs: made.repairs, warnings: made.warnings, defaults };
}
