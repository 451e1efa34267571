// A particle's way into a folder, as far as a worker takes it: to whole files under temporary names. The main thread
// renames them, so a worker that is stopped at any moment leaves nothing that could pass for a result.
import { writeFileSync } from 'node:fs';
import { isPlanar } from '../../core/shape.js';
import { native } from '../../node/paths.js';
import type { Engine } from '../engine.js';
import { checksum, fingerprint } from '../fingerprint.js';
import type { Receipt } from '../manifest.js';
import { judge, withoutDefaults, type Cause, type Making } from '../resuming.js';
import { doneRow } from '../rows.js';
import type { Product, Task } from '../task.js';
import { perform, type Work } from '../work.js';

export interface Delivery {
  make: Work<Product, never>;
  folder: string;
  extensions: { surface: string; outline: string };
  making: Making;
  /** The particle's receipts from earlier runs, if the batch is resumed. */
  earlier?: Receipt[];
  /** The start of the paths of its temporary files. */
  scratch: string;
}

export type Delivered =
  | { kept: Receipt }
  /** `staged` has the result last. */
  | { receipt: Receipt; staged: { file: string; scratch: string }[]; cause?: Cause }
  /** No temporary file could be written, which is no fault of this particle. */
  | { file: string; fault: { code?: string; message: string } };

export async function deliver(task: Task<object>, delivery: Delivery, engine: Engine): Promise<Delivered> {
  const { name, source, input, options, repairs, cut, open, unit, space } = task;
  const extension = delivery.extensions[isPlanar(input) ? 'outline' : 'surface'];
  const file = `${name}.${extension}`;
  const key = fingerprint([input, options, repairs, cut, open, unit, space]);
  const making = { ...delivery.making, options: { format: extension, ...delivery.making.options } };
  const verdict = delivery.earlier && judge(delivery.earlier, { key, making }, delivery.folder);
  if (verdict && 'kept' in verdict) return { kept: { ...verdict.kept, source } };

  const product = await perform(delivery.make, task as Task<never>, engine);
  const { defaults } = product;
  const companions = Object.entries(product.companions ?? {}).map(([ending, content]) => ({
    file: `${name}.${ending}`,
    content,
  }));
  const receipt: Receipt = {
    ...doneRow(task, file, product),
    key,
    checksum: checksum(product.content),
    made: { ...making, options: withoutDefaults(making.options, defaults), defaults },
  };
  for (const { file, content } of companions) (receipt.companions ??= []).push({ file, checksum: checksum(content) });
  const staged: { file: string; scratch: string }[] = [];
  for (const one of [...companions, { file, content: product.content }]) {
    const scratch = `${delivery.scratch}.${staged.length}.tmp`;
    try {
      writeFileSync(native(scratch), one.content);
    } catch (thrown) {
      const { code, message } = thrown as NodeJS.ErrnoException;
      return { file: one.file, fault: { code, message } };
    }
    staged.push({ file: one.file, scratch });
  }
  return { receipt, staged, cause: verdict?.cause };
}
