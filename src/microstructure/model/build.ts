// From a file's content to the model: read, split, remesh, assemble.
import { toRemeshError } from '../../core/errors.js';
import { checkValues, refuseOptions } from '../../core/option-rules.js';
import type { RemeshOptions } from '../../core/options.js';
import type { InputOr, Particle, Source } from '../../core/source.js';
import { withoutExtension } from '../../formats/file-names.js';
import { readSource } from '../../formats/read.js';
import { runJob } from '../../kernel/job.js';
import { splitParticles } from '../../prepare/particles.js';
import { checkOptions } from '../../remesh/check-options.js';
import { type Meshed, meshOnly } from '../../remesh/remesh.js';
import { assemble, ASSEMBLY_RULES } from '../assemble.js';
import type { Microstructure } from '../types.js';
import { leftOutWarnings, mergedWarnings } from '../warnings.js';
import { MODEL_RULES, type ModelOptions, type ReadingOptions, splitOptionsOf } from './options.js';
import {
  fragmentsOf,
  inputMeasureOf,
  type Measured,
  type Remeshed,
  warningsOfResult,
  withoutFilledPores,
} from './results.js';
import { type Part, type Inventory, inventoryOf } from './inventory.js';

export interface BuildOptions extends ModelOptions, ReadingOptions {
  /** From `createPool`: the particles are then remeshed side by side. */
  pool?: { remesh(input: InputOr<Particle['input']>, options: RemeshOptions): Promise<Remeshed> };
}

/** Remeshes each part with `options` and its own. One that may be left out has no result. */
export type Remesher = (parts: Part[], options: RemeshOptions) => Promise<(Remeshed | undefined)[]>;

/** Divides the options among the steps. Any that is unknown goes to the remeshing, which refuses it. */
function sortOptions(options: BuildOptions) {
  const { onProgress, signal, name, gap, margin, box, itz, cavities, phases, maxSegments, ...others } = options;
  const { bodies, labels, threshold, background, separate, spacing, invert, raw, loadSibling, pool, ...remeshing } =
    others;
  const control = { onProgress, signal, name };
  const assembly = { ...control, gap, margin, box, itz, emptyPores: cavities === 'empty' };
  checkValues(assembly, ASSEMBLY_RULES);
  checkValues({ cavities, phases, maxSegments }, MODEL_RULES);
  checkOptions(remeshing);
  if (box) refuseOptions(options, ['margin'], 'a box that is cut out');
  const splitting = { ...control, bodies, cavities, labels, threshold, background, separate, spacing, invert };
  return { reading: { name, raw, loadSibling }, splitting, remeshing, assembly, pool };
}

/** Remeshes and assembles an inventory. */
export async function modelOf(
  inventory: Inventory,
  options: BuildOptions,
  remeshAll: Remesher,
): Promise<Microstructure> {
  const { remeshing, assembly } = sortOptions(options);
  const results = await remeshAll(inventory.parts, remeshing);
  const done = inventory.parts.flatMap((part, at) => (results[at] ? { part, result: results[at] } : []));
  const inclusions = done.flatMap(({ part, result }): Measured | Measured[] => {
    const { name, within, pore, phase, copies } = part;
    if (copies) return copies.map(({ place, ...copy }) => ({ ...copy, boundary: place(result as Meshed) }));
    const inputMeasure = inputMeasureOf(part, result, inventory.box);
    return inputMeasure > 0
      ? { name, within, pore, phase, inputMeasure, boundary: 'outline' in result ? result.outline : result }
      : [];
  });
  const census = { ...inventory.census, isPartial: inventory.census.isPartial || done.length < inventory.parts.length };
  const model = await runJob(assembly, (job) =>
    assemble(
      job,
      withoutFilledPores(inclusions),
      { ...assembly, box: inventory.box, container: inventory.container },
      census,
    ),
  );

  const repairs = new Map(
    done.flatMap(({ part, result }) => (part.copies ?? [part]).map(({ name }) => [name, result.report.repairs])),
  );
  for (const placed of [...model.particles, ...model.pores]) placed.repairs = repairs.get(placed.name) ?? [];
  const listed = [...inventory.leftOut, ...model.leftOut];
  const leftOut = [...listed, ...(census.isPartial ? [] : fragmentsOf(inventory, { ...model, leftOut: listed }))];
  const warnings = [
    ...inventory.warnings,
    ...model.warnings,
    ...leftOutWarnings(leftOut),
    ...mergedWarnings(
      done.map(({ part, result }) => ({ name: part.name, warnings: warningsOfResult(result, options) })),
    ),
  ];
  return { ...model, leftOut, warnings };
}

/** Remeshes on this thread, or in the pool if there is one. */
export const remesherOf =
  ({ signal, onProgress }: BuildOptions, pool?: BuildOptions['pool']): Remesher =>
  async (parts, shared) => {
    const results: Remeshed[] = [];
    let finished = 0;
    onProgress?.({ phase: 'particles', fraction: 0 });
    const remeshOne = async (part: Part, at: number) => {
      const particle = { ...part, copies: undefined };
      const own = { ...shared, ...part.options, signal, name: part.title.trim() || undefined };
      results[at] = await (pool ? pool.remesh(particle, own) : meshOnly(particle, own));
      onProgress?.({ phase: 'particles', fraction: ++finished / parts.length });
    };
    if (pool) await Promise.all(parts.map(remeshOne));
    else for (const [at, part] of parts.entries()) await remeshOne(part, at);
    return results;
  };

/**
 * The model of an image, a volume, outlines, placed bodies or a specimen, as `harmonic-remesh microstructure` makes it.
 * @param content A file's bytes, or what `readSource` or `readStack` gave.
 * @throws RemeshError that names the particle, if one cannot be meshed.
 */
export async function buildMicrostructure(
  content: Uint8Array | ArrayBuffer | Source,
  options: BuildOptions = {},
): Promise<Microstructure> {
  try {
    const { reading, splitting, pool } = sortOptions(options);
    const { name: file = '' } = options;
    const source = 'kind' in Object(content) ? (content as Source) : await readSource(content as Uint8Array, reading);
    const particles = await splitParticles(source, splitOptionsOf(splitting, source.kind));
    const stem = withoutExtension(file.split(/[\\/]/).at(-1) ?? '') || 'particle';
    const names = [...particles.names, ...particles.skipped.map(({ name }) => name)].map((name) => name || stem);
    return await modelOf(inventoryOf([{ file, particles, names }], options), options, remesherOf(options, pool));
  } catch (thrown) {
    throw toRemeshError(thrown, options?.name);
  }
}
