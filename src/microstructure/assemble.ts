import { RemeshError } from '../core/errors.js';
import { isOutline, type Mesh, type Outline, type Vector3 } from '../core/geometry.js';
import { checkValues, FIT_RULES, must, refuse, type Rule } from '../core/option-rules.js';
import { runJob } from '../kernel/job.js';
import type { Kernel } from '../kernel/kernel.js';
import { findFaults } from '../mesh/validity.js';
import { boundsOf, type Box, boxAround, pointAt } from '../mesh/vectors.js';
import { percent } from '../mesh/wording.js';
import { boxMeasure, extentsOf, sharedSide } from './box.js';
import { findHosts, resolveContacts } from './contacts.js';
import { groupNames } from './names.js';
import { Packing } from './packing.js';
import * as skins from './skin.js';
import type { Inclusion, Microstructure, MicrostructureOptions } from './types.js';

/** The default gap in typical edges: elements in it then keep angles of about 5°, and the particles their shape. */
const GAP_IN_EDGES = 0.1;
/** The default gap is also at most this share of the smallest particle's radius. */
const GAP_IN_RADII = 0.5;
/** Room for two layers of elements around the particles. */
const MARGIN_IN_EDGES = 2;
/** A particle that loses more than this share of its measure gets a warning. */
const NOTABLE_LOSS = 0.05;
/** So do all together, at this share. */
const NOTABLE_TOTAL_LOSS = 0.01;

export const lengthRule = (zero: boolean): Rule =>
  must(`a length ${zero ? 'from 0 up' : 'above 0'}`, (value) => {
    return Number.isFinite(value) && (zero ? Number(value) >= 0 : Number(value) > 0);
  });

const RULES: Record<keyof MicrostructureOptions, Rule> = {
  onProgress: FIT_RULES.onProgress,
  signal: FIT_RULES.signal,
  name: FIT_RULES.name,
  gap: lengthRule(false),
  margin: lengthRule(true),
  box: must('{ low, high }', (value) => 'low' in Object(value) && 'high' in Object(value)),
};

function checkedSkin(kernel: Kernel, { name, boundary, inputMeasure }: Inclusion): Mesh {
  const reject = (reason: string) =>
    new RemeshError('invalid-input', reason, 'Give { name, boundary } with a closed boundary from remesh.', name);
  if (typeof name !== 'string' || typeof boundary !== 'object' || boundary === null) throw reject('It is no particle.');
  if (inputMeasure !== undefined && lengthRule(false)(inputMeasure)) throw reject('Its inputMeasure is not above 0.');
  const [coordinates, width] = isOutline(boundary) ? [boundary.points, 2] : [boundary.positions, 3];
  const isList = coordinates instanceof Float64Array && coordinates.length % width === 0;
  if (!isList || coordinates.length < 3 * width || !coordinates.every(Number.isFinite)) {
    throw reject('Its coordinates are not a Float64Array of finite points.');
  }
  const skin = skins.skinOf(boundary);
  if (isOutline(boundary)) {
    if (skins.measureOf(skin) > 0 && [...skins.faultyFacets(kernel, skin)].length === 0) return skin;
    throw reject('Its outline crosses itself or runs clockwise.');
  }
  const { triangles, positions } = skin;
  const isIndexed = triangles instanceof Uint32Array && triangles.length > 0 && triangles.length % 3 === 0;
  if (!isIndexed || triangles.some((vertex) => 3 * vertex >= positions.length)) {
    throw reject('Its triangles are not a Uint32Array of its vertices.');
  }
  const { problems } = findFaults(kernel, skin, { rims: 0 });
  if (problems.length > 0) throw reject(`Its mesh has ${problems.join(', ')}.`);
  return skin;
}

/** The mean edge of the particle that the median facet belongs to. */
function typicalEdge(all: Mesh[]): number {
  const sizes = all.map((skin) => ({ edge: skins.meanEdgeOf(skin), facets: skins.facetCount(skin) }));
  let left = sizes.reduce((sum, { facets }) => sum + facets, 0) / 2;
  return sizes.sort((a, b) => a.edge - b.edge).filter(({ facets }) => (left -= facets) <= 0)[0].edge;
}

/** The typical edge, unless the box would then get more facets than all particles have. */
function elementSizeOf(all: Mesh[], box: Box, dimension: number): number {
  const facets = all.reduce((sum, skin) => sum + skins.facetCount(skin), 0);
  const sides = extentsOf(box, dimension).reduce((sum, extent) => sum + (2 * boxMeasure(box, dimension)) / extent, 0);
  return Math.max(
    typicalEdge(all),
    dimension === 2 ? sides / facets : Math.sqrt(((4 / Math.sqrt(3)) * sides) / facets),
  );
}

function boxOf(all: Mesh[], given: MicrostructureOptions['box'], margin: number, gap: number): Box {
  const dimension = skins.dimensionOf(all[0]);
  const { low, high } = given ?? boxAround(all.map(({ positions }) => boundsOf(positions)));
  const corner = (at: ArrayLike<number>, shift: number) =>
    [0, 1, 2].map((axis) => (axis < dimension ? at?.[axis] + shift : 0)) as Vector3;
  const box = { low: corner(low, -margin), high: corner(high, margin) };
  const extents = extentsOf(box, dimension);
  if (!extents.every(Number.isFinite))
    refuse('The box is not finite.', `Give ${dimension} numbers in low and in high.`);
  if (extents.every((extent) => extent > 2 * gap)) return box;
  return refuse(
    `The box is not wider than two gaps of ${Number(gap.toPrecision(3))} along each axis.`,
    'Give a smaller gap or a larger box.',
  );
}

function boundaryOf(skin: Mesh, box: Box): Mesh | Outline {
  if (!skins.isPlane(skin)) return { positions: skin.positions.slice(), triangles: skin.triangles.slice() };
  const count = skins.facetCount(skin);
  const point = (vertex: number) => pointAt(skin.positions, vertex % count);
  const cuts = Uint8Array.from({ length: count }, (_, at) => Number(sharedSide(box, point(at), point(at + 1)) >= 0));
  return { points: skins.planePoints(skin.positions), ...(cuts.includes(1) && { cuts }) };
}

/**
 * Puts remeshed particles, all surfaces or all outlines, in a box, and opens a least gap between them by local moves.
 * An outline's sides on the rectangle stay on it. The input is left as it is.
 * @throws RemeshError `invalid-input` for a boundary that is not valid, `unsupported-input` for a deep overlap.
 */
export function assembleMicrostructure(
  inclusions: Inclusion[],
  options: MicrostructureOptions = {},
): Promise<Microstructure> {
  return runJob(options, async (job) => {
    checkValues(options, RULES);
    if (!Array.isArray(inclusions) || inclusions.length === 0) {
      throw new RemeshError('invalid-input', 'There are no particles.', 'Pass an array of { name, boundary }.');
    }
    const all = inclusions.map((inclusion) => checkedSkin(job.kernel, inclusion ?? {}));
    const dimension = skins.dimensionOf(all[0]);
    if (all.some((skin) => skins.dimensionOf(skin) !== dimension)) {
      throw new RemeshError('invalid-input', 'Outlines and surfaces are mixed.', 'Give one kind.');
    }
    const edge = typicalEdge(all);
    const gap =
      options.gap ??
      all.reduce((least, skin) => Math.min(least, GAP_IN_RADII * skins.radiusOf(skin)), GAP_IN_EDGES * edge);
    const margin = options.margin ?? (options.box ? 0 : Math.max(MARGIN_IN_EDGES * edge, 2 * gap));
    const box = boxOf(all, options.box, margin, gap);

    const named = inclusions.map(({ name, within }, index) => ({ name, within, skin: all[index] }));
    const packing = new Packing(job.kernel, named, box, gap);
    const contacts = await job.phase('repair', () => resolveContacts(job, packing));
    const hosts = findHosts(packing);
    const groups = groupNames(named.map(({ name }) => name));
    const particles = packing.members.map(({ name, skin, measure }, index) => ({
      name,
      group: groups[index],
      boundary: boundaryOf(skin, box),
      inputMeasure: inclusions[index].inputMeasure ?? measure,
      host: hosts[index],
    }));
    const measure = dimension === 2 ? 'area' : 'volume';
    const kept = packing.members.reduce((sum, { skin }) => sum + skins.measureOf(skin), 0);
    const loss = 1 - kept / packing.members.reduce((sum, member) => sum + member.measure, 0);
    const dense = `The gaps take ${percent(loss)} of the particles' ${measure}. A smaller gap takes less.`;
    const warnings = [
      ...(loss > NOTABLE_TOTAL_LOSS ? [dense] : []),
      ...contacts
        .filter(({ measureChange }) => measureChange < -NOTABLE_LOSS)
        .map(
          ({ name, measureChange }) => `${name} is hemmed in, and lost ${percent(-measureChange)} of its ${measure}.`,
        ),
      ...particles
        .filter(({ host }) => host >= 0)
        .map(({ name, host }) => `${name} lies within ${particles[host].name}, and is meshed as an inclusion in it.`),
    ];
    return {
      dimension,
      box,
      gap,
      margin,
      elementSize: elementSizeOf(all, box, dimension),
      particles,
      contacts,
      warnings,
    };
  });
}
