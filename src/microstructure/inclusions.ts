// From the boundaries that a caller gives to checked skins in a box.
import { RemeshError } from '../core/errors.js';
import { isOutline, type Mesh } from '../core/geometry.js';
import { must, type Rule } from '../core/option-rules.js';
import type { Job } from '../kernel/job.js';
import type { Kernel } from '../kernel/kernel.js';
import { findFaults } from '../mesh/validity.js';
import { boxMeasure } from './box.js';
import type { Entrant } from './contacts/packing.js';
import type { Space } from './container.js';
import { cutAtBox } from './cutting/cut.js';
import { measureInBox } from './cutting/measure.js';
import { TangledRims } from './layout/plane-mesh.js';
import * as skins from './skin.js';
import type { Inclusion } from './types.js';

/** A cut changes a particle's measure by less than this factor, unless what is in the box is a sliver. */
const MOST_CHANGE = 1.3;

export const lengthRule = (zero: boolean): Rule =>
  must(`a length ${zero ? 'from 0 up' : 'above 0'}`, (value) => {
    return Number.isFinite(value) && (zero ? Number(value) >= 0 : Number(value) > 0);
  });

/** What the box leaves of an inclusion, or one of several such parts. */
export interface Piece extends Omit<Entrant, 'gap' | 'wallGap'>, Pick<Inclusion, 'pore' | 'phase'> {
  inputMeasure: number;
}

/** @throws RemeshError `invalid-input` unless the boundary is closed and valid. */
export function checkedSkin(kernel: Kernel, { name, boundary, inputMeasure, phase = '' }: Inclusion): Mesh {
  const reject = (reason: string) =>
    new RemeshError('invalid-input', reason, 'Give { name, boundary } with a closed boundary from remesh.', name);
  if (typeof name !== 'string' || typeof boundary !== 'object' || boundary === null) throw reject('It is no particle.');
  if (inputMeasure !== undefined && lengthRule(false)(inputMeasure)) throw reject('Its inputMeasure is not above 0.');
  if (typeof phase !== 'string') throw reject('Its phase is not a name.');
  const [coordinates, width] = isOutline(boundary) ? [boundary.points, 2] : [boundary.positions, 3];
  const isList = coordinates instanceof Float64Array && coordinates.length % width === 0;
  if (!isList || coordinates.length < 3 * width || !coordinates.every(Number.isFinite)) {
    throw reject('Its coordinates are not a Float64Array of finite points.');
  }
  const skin = skins.skinOf(boundary);
  if (isOutline(boundary)) {
    if (skins.measureOf(skin) > 0 && skins.faultyVertices(kernel, skin, skin, true).size === 0) return skin;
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

/** Runs `work`, which cuts the particle `name` or closes its cuts. @throws RemeshError if it finds them tangled. */
export function cutting<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof TangledRims)) throw thrown;
    const remedy = 'Try another mesh size, or move the box a little.';
    throw new RemeshError('unsupported-input', 'Its cut on a side of the box crosses itself.', remedy, name);
  }
}

/**
 * The pieces of an inclusion that lie in the box, and the measure that the input has there.
 * @throws RemeshError `unsupported-input` if it fills the box, or cannot be cut.
 */
export function piecesOf(
  job: Job,
  inclusion: Inclusion,
  skin: Mesh,
  { box, dimension, container }: Space,
  cuts: boolean,
) {
  const { name, within, pore, phase } = inclusion;
  const parts = cuts ? cutting(name, () => cutAtBox(job.kernel, skin, box, container === 'periodic')) : [skin];
  const isWhole = parts[0] === skin;
  const inputMeasure = inclusion.inputMeasure ?? (isWhole ? skins.measureOf(skin) : measureInBox(skin, box, dimension));
  const isFull =
    parts.length === 0
      ? inputMeasure > boxMeasure(box, dimension) / 2
      : cuts && skins.facetCount(skins.exposedOf(parts[0], box)) === 0;
  if (isFull) throw new RemeshError('unsupported-input', 'It fills the whole box.', 'Give a larger box.', name);
  const total = parts.reduce((sum, part) => sum + skins.measureOf(part), 0);
  const scale = isWhole ? 1 : Math.min(MOST_CHANGE, Math.max(1 / MOST_CHANGE, inputMeasure / total));
  const pieces = parts.map((part, index): Piece => ({
    name: index === 0 ? name : `${name}-piece-${index + 1}`,
    origin: name,
    within,
    pore,
    phase,
    skin: part,
    isCut: !isWhole || dimension === 2,
    measure: scale * skins.measureOf(part),
    inputMeasure: inputMeasure * (skins.measureOf(part) / total),
  }));
  return { pieces, inputMeasure };
}
