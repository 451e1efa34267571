import type { RemeshOptions } from '../../core/options.js';
import { describe } from '../../morphology/describe.js';
import { descriptorColumns } from '../../morphology/descriptor-table.js';
import { traitsOf } from '../../morphology/generate.js';
import type { Recipe, Traits } from '../../morphology/grow.js';
import type { Engine, Remeshed } from '../engine.js';
import { productOf, type Encoding } from '../remeshing.js';
import type { Product, Task } from '../task.js';
import { fitted, fitWarnings } from './shapes.js';

/** What new particles take from a given one. */
export async function traits(
  task: Task,
  _: undefined,
  engine: Engine,
): Promise<{ traits: Traits; warnings: string[] }> {
  const shape = await fitted(task, {}, engine);
  return { traits: await traitsOf(shape), warnings: fitWarnings(task, shape) };
}

export async function generated({ input }: Task<Recipe>, options: RemeshOptions, engine: Engine): Promise<Remeshed> {
  return engine.remesh(await engine.grow(input), options);
}

/** Its row in the summary also tells the particle's form. */
export async function generatedFile(
  task: Task<Recipe>,
  { options, ...encoding }: Encoding & { options: RemeshOptions },
  engine: Engine,
): Promise<Product> {
  const product = await productOf(task.name, await generated(task, options, engine), encoding);
  if (!product.shape) return product;
  const { elongation, flatness, sphericity, slope } = descriptorColumns(await describe(product.shape));
  return { ...product, figures: { ...product.figures, elongation, flatness, sphericity, slope } };
}
