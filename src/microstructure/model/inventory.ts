// From the particles of some files to the parts of one model: which of them are in its box, and of which phase.
import { RemeshError } from '../../core/errors.js';
import type { Mesh, Vector3, Volume } from '../../core/geometry.js';
import { refuse } from '../../core/option-rules.js';
import type { RemeshOptions } from '../../core/options.js';
import { isOpenDomain, isPlanar, isShape } from '../../core/shape.js';
import type { Particle, Particles } from '../../core/source.js';
import { option, pass } from '../../core/terms.js';
import { boundsOf, type Box } from '../../mesh/vectors.js';
import type { Census } from '../assemble.js';
import { boxesMeet, boxMeasure } from '../box.js';
import { phaseOf } from '../fractions.js';
import type { LeftOut, Microstructure } from '../types.js';
import type { ModelOptions } from './options.js';
import { commonEdge, sizesOf } from './part-sizes.js';
import { PhaseFinder } from './phases.js';
import { inventoryOfSpecimen } from './specimen.js';
import { GridFrame } from './window.js';

/** One file's particles. `names` are theirs in the model, followed by those of what was skipped. */
export interface FileParticles {
  file: string;
  particles: Particles;
  names: string[];
}

/** A particle to remesh. */
export interface Part extends Particle {
  /** What errors call it. */
  title: string;
  phase?: string;
  /** What it has in the box, if that was counted on voxels. */
  measure?: number;
  /** Those that differ from part to part. */
  options?: RemeshOptions;
  /** The particles that its mesh stands for, if that is not one in its place. */
  copies?: Copy[];
}

export interface Copy extends Pick<Part, 'name' | 'phase'> {
  inputMeasure: number;
  place(shape: Mesh): Mesh;
}

/** What goes into a model, before anything is remeshed. */
export interface Inventory {
  dimension: 2 | 3;
  parts: Part[];
  leftOut: LeftOut[];
  box?: Box;
  container?: Microstructure['container'];
  census: Census;
  warnings: string[];
}

const turned = () =>
  `The volume's axes are oblique, so the model has coordinates of its own, along them. ${pass('margin')} to keep the file's.`;

function partsOf({ file, particles, names }: FileParticles, finder: PhaseFinder): (Part & { label?: number })[] {
  const nameOf = new Map(particles.names.map((name, at) => [name, names[at]]));
  return Array.from(particles, (particle, at) => {
    const [name, title] = [names[at], particle.name === '' ? file : `${file} (${particle.name})`];
    if (isShape(particle.input) && isOpenDomain(particle.input.domain)) {
      throw new RemeshError(
        'unsupported-input',
        'The shape is open.',
        `Analyze its scan with ${option('surface', 'closed')}.`,
        title,
      );
    }
    const label = particles.grid?.labels.get(particle.name);
    const phase = particle.pore ? undefined : finder.phaseOf({ file, name, label });
    return {
      ...particle,
      name,
      title,
      label,
      phase,
      within: particle.within === undefined ? undefined : nameOf.get(particle.within),
    };
  });
}

function givenBox({ box }: ModelOptions, dimension: number): Box | undefined {
  if (!box) return undefined;
  const [low, high] = [box.low, box.high].map(
    (corner) => [0, 1, 2].map((axis) => (axis < dimension ? corner?.[axis] : 0)) as Vector3,
  );
  if (box.low?.length === dimension && low.slice(0, dimension).every((level, axis) => level < high[axis]))
    return { low, high };
  return refuse(
    `The box does not fit an input in ${dimension}D.`,
    `Give ${dimension} numbers for its low corner, and ${dimension} larger ones for its high corner.`,
  );
}

/** Adds a grid's labels to `measures`. Returns false if the particles of one label are of several phases. */
function addCounts(
  measures: Map<string, number>,
  counts: Map<number, number>,
  phasesOf: (label: number) => (string | undefined)[],
): boolean {
  return [...counts].every(([label, measure]) => {
    const [phase, ...others] = new Set(phasesOf(label).map((own) => phaseOf({ phase: own })));
    if (measure > 0) measures.set(phase, (measures.get(phase) ?? 0) + measure);
    return others.length === 0;
  });
}

function isInBox({ input }: Part, box: Box): boolean {
  return !('positions' in input) || boxesMeet(boundsOf(input.positions), box, 0);
}

function inventoryOfParticles(files: FileParticles[], options: ModelOptions): Inventory {
  const finder = new PhaseFinder(options.phases);
  const byFile = files.map((file) => partsOf(file, finder));
  const [flat, solid] = [true, false].map((planar) => byFile.flat().find(({ input }) => isPlanar(input) === planar));
  if (flat && files.length > 1 && files.some(({ particles }) => particles.grid?.size[2] === 1)) {
    refuse('An image is a microstructure of its own.', 'Give it alone.');
  }
  if (flat && solid) refuse(`${flat.title} is 2D and ${solid.title} is 3D.`, 'Give one kind.');
  const dimension = flat ? 2 : 3;
  const frames = files.map(({ particles: { grid } }) => grid && new GridFrame(grid, dimension));
  const sharesGrid = frames.every((frame) => frame && JSON.stringify(frame.box) === JSON.stringify(frames[0]?.box));
  const fillsGrid = sharesGrid && (dimension === 2 || !options.margin);
  const box = givenBox(options, dimension) ?? (fillsGrid ? frames[0]?.box : undefined);
  const edge = commonEdge(byFile.flat(), options);

  const inventory: Inventory = {
    dimension,
    parts: [],
    leftOut: [],
    box,
    census: { measures: new Map(), isPartial: false },
    warnings: [],
  };
  let isCounted = true;
  files.forEach(({ file, particles: { grid, skipped, names: own }, names }, at) => {
    const frame = frames[at];
    const window = frame?.windowOf(fillsGrid && box ? box : frame.box);
    const shareOf = (cells?: number) =>
      box && frame && cells && !options.box ? { share: (cells * frame.cellMeasure) / boxMeasure(box, dimension) } : {};
    inventory.leftOut.push(
      ...skipped.map(({ reason, cells }, k) => ({ name: names[own.length + k], reason, ...shareOf(cells) })),
    );
    for (const part of byFile[at]) {
      if (!frame || !window || !fillsGrid || dimension === 2) {
        if (!box || isInBox(part, box)) inventory.parts.push(part);
        continue;
      }
      const pieces = frame.piecesIn(part.input as Volume, window, edge ?? 0);
      inventory.parts.push(
        ...pieces.map((piece, k) => ({ ...part, ...piece, name: k === 0 ? part.name : `${part.name}-part-${k + 1}` })),
      );
    }
    isCounted &&= grid !== undefined && (fillsGrid || !box);
    if (!grid || !frame || !window || !isCounted) return;
    const counts = new Map(
      [...grid.count(window.low, window.high)].map(([label, cells]) => [label, cells * frame.cellMeasure]),
    );
    const phases = new Map([...counts.keys()].map((label) => [label, [] as (string | undefined)[]]));
    for (const { label, phase } of byFile[at]) if (label !== undefined) phases.get(label)?.push(phase);
    const phasesOf = (label: number) =>
      phases.get(label)?.length ? (phases.get(label) ?? []) : [finder.phaseOf({ file, label })];
    isCounted = addCounts(inventory.census.measures, counts, phasesOf);
  });
  finder.checkAllUsed();
  if (inventory.parts.length === 0) return inventory;
  if (!isCounted) inventory.census.measures.clear();
  inventory.census.isPartial = options.cavities === 'fill' || (options.bodies ?? 'all') !== 'all';
  if (fillsGrid && frames[0]?.isTurned) inventory.warnings.push(turned());
  const sizes = sizesOf(inventory.parts, options, edge, box);
  return { ...inventory, parts: inventory.parts.map((part, at) => ({ ...part, options: sizes[at] })) };
}

/** @throws RemeshError `invalid-option` if the files do not belong in one model, or the options do not fit them. */
export function inventoryOf(files: FileParticles[], options: ModelOptions): Inventory {
  const [{ particles }] = files;
  if (files.length > 1 && files.some((file) => file.particles.specimen))
    refuse('A specimen is a microstructure of its own.', 'Give it alone.');
  const inventory = particles.specimen
    ? inventoryOfSpecimen(files[0], particles.specimen, options, givenBox(options, 3))
    : inventoryOfParticles(files, options);
  if (inventory.dimension === 3 && options.maxSegments !== undefined)
    refuse(`The option ${option('maxSegments')} is for 2D.`, `Use ${option('faces')} or ${option('edgeLength')}.`);
  return inventory.parts.length > 0
    ? inventory
    : refuse('No particle lies in the box.', "Give it in the input's coordinates.");
}
