import type { Mesh } from '../../core/geometry.js';
import type { Recipe } from '../../morphology/grow.js';
import { grownMesh, modelOf, type Modelled } from '../../packing/models.js';
import type { PackOptions } from '../../packing/options.js';
import type { Engine } from '../engine.js';
import type { Task } from '../task.js';

export const modelToPack = (
  { name, input, repairs, asRead, open, unit }: Task,
  options: PackOptions,
  engine: Engine,
): Promise<Modelled> => modelOf(engine, name, { input, repairs, asRead, open, unit }, options);

export const grownToPack = ({ input }: Task<Recipe>, options: PackOptions, engine: Engine): Promise<Mesh> =>
  grownMesh(engine, input, options);
