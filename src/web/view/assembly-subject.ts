// A specimen or a model, alone in the view with its container.
import { Matrix4, Quaternion, Vector3 } from 'three';
import { isOutline, type Mesh, type Outline } from '../../core/geometry.js';
import { sidesOf, type Specimen } from '../../core/specimen.js';
import type { Box } from '../../mesh/vectors.js';
import { counted } from '../../mesh/wording.js';
import type { Microstructure } from '../../microstructure/types.js';
import type { Assembly } from '../tasks/assemble.js';
import type { Body } from '../tasks/draw.js';
import type { Loop, Side, Subject } from './subject.js';

/** A cylinder's rims have this many straight pieces, which look round. */
const RIM_PIECES = 96;
const UPRIGHTS = 4;

/** The ends of the lines of a box, or of the cylinder that stands in it. */
function edgesOf({ low, high }: Box, isRound: boolean): number[] {
  const pieces = isRound ? RIM_PIECES : UPRIGHTS;
  const point = (piece: number, z: number) => {
    const angle = (2 * Math.PI * (piece + (isRound ? 0 : 0.5))) / pieces;
    const across = [Math.cos(angle), Math.sin(angle)].map((part) => (isRound ? part : Math.sign(part)));
    return [...across.map((part, axis) => low[axis] + ((1 + part) * (high[axis] - low[axis])) / 2), z];
  };
  return Array.from({ length: pieces }, (_, piece) => [
    ...[low[2], high[2]].flatMap((z) => [...point(piece, z), ...point(piece + 1, z)]),
    ...(piece % (pieces / UPRIGHTS) === 0 ? [...point(piece, low[2]), ...point(piece, high[2])] : []),
  ]).flat();
}

function bodiesOf({ shapes, particles }: Specimen): Body[] {
  return particles.map(({ shape, scale, position, rotation: [w, x, y, z] }, number) => {
    const matrix = new Matrix4().compose(
      new Vector3(...position),
      new Quaternion(x, y, z, w),
      new Vector3(scale, scale, scale),
    );
    return { surface: shapes[shape].mesh, pose: matrix.transpose().elements.slice(0, 12), number };
  });
}

const itemsOf = (boundaries: (Mesh | Outline | undefined)[]) =>
  boundaries.flatMap((own, number): (Body | Loop)[] =>
    own ? [isOutline(own) ? { outline: own, number } : { surface: own, number }] : [],
  );

/** What is laid over a model: the shells of its particles, and in the plane its box. */
function veilOf({ dimension, box: { low, high }, particles }: Microstructure): (Body | Loop)[] {
  const rectangle = { points: Float64Array.of(low[0], low[1], high[0], low[1], high[0], high[1], low[0], high[1]) };
  return itemsOf([...particles.map(({ shell }) => shell), dimension === 2 ? rectangle : undefined]);
}

export function subjectOfAssembly(assembly: Assembly, unit?: string): Subject {
  const side = (name: string, count: number, items: Side['items']) => ({
    name,
    caption: counted(count, 'particle'),
    sources: [assembly],
    items,
  });
  const shared = {
    identity: assembly,
    isWhole: true,
    colourings: ['particle', 'area', 'angle', 'plain'],
  } satisfies Partial<Subject>;
  if ('specimen' in assembly) {
    const { specimen } = assembly;
    const [x, y, z] = sidesOf(specimen.container);
    const isRound = specimen.container.kind === 'cylinder';
    const box: Box = isRound
      ? { low: [-x / 2, -y / 2, 0], high: [x / 2, y / 2, z] }
      : { low: [0, 0, 0], high: [x, y, z] };
    const after = side('Specimen', specimen.particles.length, () => bodiesOf(specimen));
    return {
      ...shared,
      isPlanar: false,
      before: side('', 0, () => []),
      after,
      edges: edgesOf(box, isRound),
      unit: specimen.unit,
    };
  }
  const { dimension, box, container, particles, pores } = assembly;
  return {
    ...shared,
    ...(dimension === 2 && { colourings: ['particle', 'plain'] }),
    isPlanar: dimension === 2,
    before: side('', 0, () => veilOf(assembly)),
    after: side('Model', particles.length, () => itemsOf([...particles, ...pores].map(({ boundary }) => boundary))),
    edges: edgesOf(box, container === 'cylinder'),
    unit,
  };
}
