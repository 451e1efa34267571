// The box and all boundaries as one complex of facets, and the connected regions between them: what a mesher takes.
import { RemeshError } from '../../core/errors.js';
import type { Mesh, Vector3 } from '../../core/geometry.js';
import { DisjointSets } from '../../mesh/disjoint-sets.js';
import { areaVector, boundsOf, boxHolds, dot, meanOf, minus, norm, pointAt } from '../../mesh/vectors.js';
import { bodiesOf, groupsOf } from '../bodies.js';
import { PORES } from '../names.js';
import { compacted, exposedOf, facetVector, facetVertices, isPlane, loopsEnclose, measureOf, skinOf } from '../skin.js';
import type { Microstructure } from '../types.js';
import { coverCylinder } from './cylinder.js';
import { dividedInNarrows } from './narrows.js';
import { TangledRims } from './plane-mesh.js';
import { coverWalls } from './walls.js';

/** Connected facets between the same two bodies, or of one body on one side of the box. The matrix is body −1. */
export interface Patch {
  /** They face out of `inner`. */
  triangles: Uint32Array;
  inner: number;
  /** Absent on the box. */
  outer?: number;
  side?: number;
}

/** The patches that close one surface or loop, by their numbers from 1: negative where they face into its region. */
export type Shell = number[];

/** A connected part of a body or of the matrix: its outer shell, and then those of its holes. */
export interface Room {
  body: number;
  shells: Shell[];
}

export interface Layout {
  positions: Float64Array;
  patches: Patch[];
  rooms: Room[];
}

function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Item[][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

/** The sets of facets that common vertices join. */
function connectedParts(triangles: ArrayLike<number>): Uint32Array[] {
  const own = compacted({ positions: [], triangles }).triangles;
  const sets = new DisjointSets(own.length);
  own.forEach((vertex, corner) => sets.join(vertex, own[corner - (corner % 3)]));
  return groupBy(own.keys(), (corner) => sets.find(own[corner])).map((corners) =>
    Uint32Array.from(corners, (at) => triangles[at]),
  );
}

/** A shell's facets, all facing out of its region. */
export function skinOfShell({ positions, patches }: Omit<Layout, 'rooms'>, shell: Shell): Mesh {
  const triangles = shell.flatMap((number) => {
    const own = [...patches[Math.abs(number) - 1].triangles];
    const order = number > 0 ? [0, 1, 2] : own[1] === own[2] ? [1, 0, 0] : [0, 2, 1];
    return own.map((_, corner) => own[corner - (corner % 3) + order[corner % 3]]);
  });
  return { positions, triangles: Uint32Array.from(triangles) };
}

/** The shells round one body, from the patches that bound it. */
function shellsOf(patches: Patch[], numbers: number[]): Shell[] {
  const sets = new DisjointSets(numbers.length);
  const firstAt = new Map<number, number>();
  numbers.forEach((number, index) => {
    for (const vertex of patches[Math.abs(number) - 1].triangles) {
      sets.join(index, firstAt.get(vertex) ?? index);
      firstAt.set(vertex, index);
    }
  });
  return groupBy(numbers.keys(), (index) => sets.find(index)).map((indices) => indices.map((index) => numbers[index]));
}

function roomsOf(layout: Omit<Layout, 'rooms'>, body: number, numbers: number[]): Room[] {
  const shells = shellsOf(layout.patches, numbers).map((shell) => {
    const skin = compacted(skinOfShell(layout, shell));
    return { shell, skin, measure: measureOf(skin), bounds: boundsOf(skin.positions), holes: [] as Shell[] };
  });
  const outer = shells.filter(({ measure }) => measure > 0).sort((a, b) => a.measure - b.measure);
  for (const hole of shells.filter(({ measure }) => measure <= 0)) {
    const holds = ({ skin, bounds }: (typeof outer)[number], index: number) =>
      index === outer.length - 1 ||
      (boxHolds(bounds, hole.bounds, 0) && windsRound(skin, pointAt(hole.skin.positions, 0)));
    outer.find(holds)?.holes.push(hole.shell);
  }
  return outer.reverse().map(({ shell, holes }) => ({ body, shells: [shell, ...holes] }));
}

/** Whether a closed skin encloses a point, by the solid angle that it fills (Van Oosterom and Strackee 1983). */
function windsRound(skin: Mesh, point: Vector3): boolean {
  if (isPlane(skin)) return loopsEnclose(skin, point);
  let angle = 0;
  for (let facet = 0; 3 * facet < skin.triangles.length; facet++) {
    const [a, b, c] = Array.from(facetVertices(skin, facet), (vertex) => minus(pointAt(skin.positions, vertex), point));
    const below = norm(a) * norm(b) * norm(c) + dot(a, b) * norm(c) + dot(b, c) * norm(a) + dot(c, a) * norm(b);
    angle += Math.atan2(2 * dot(a, areaVector([0, 0, 0], b, c)), below);
  }
  return angle > Math.PI;
}

/** A point of a room, `depth` of an edge behind its first facet. */
export function seedOf(layout: Layout, { shells }: Room, depth: number): Vector3 {
  const skin = skinOfShell(layout, [shells[0][0]]);
  const corners = Array.from(facetVertices(skin, 0), (vertex) => pointAt(skin.positions, vertex));
  const outward = facetVector(skin, 0);
  const scale = (depth * norm(minus(corners[0], corners[1]))) / norm(outward);
  return meanOf(corners).map((value, axis) => value - scale * outward[axis]) as Vector3;
}

/** @throws RemeshError `invalid-input` if the boundaries cross on a side of the box. */
export function layOut(model: Microstructure): Layout {
  const { box, dimension, elementSize } = model;
  const positions: number[] = [];
  const closed = bodiesOf(model);
  const open = closed.map(({ boundary }) => compacted(exposedOf(skinOf(boundary), box)));
  const bodies = (dimension === 2 ? dividedInNarrows(open, box) : open).map((exposed, index) => {
    const { host } = closed[index];
    const first = positions.length / 3;
    for (const value of exposed.positions) positions.push(value);
    return { triangles: exposed.triangles.map((vertex) => first + vertex), host };
  });
  const patches = bodies.flatMap(({ triangles, host }, inner) =>
    connectedParts(triangles).map((own): Patch => ({ triangles: own, inner, outer: host })),
  );
  try {
    const walls =
      model.container === 'cylinder'
        ? coverCylinder(box, positions, elementSize)
        : coverWalls(model, positions, bodies, elementSize);
    for (const group of groupBy(walls, ({ body, side }) => 6 * body + side)) {
      const [{ body: inner, side }] = group;
      for (const triangles of connectedParts(group.flatMap(({ corners }) => corners)))
        patches.push({ triangles, inner, side });
    }
  } catch (thrown) {
    if (!(thrown instanceof TangledRims)) throw thrown;
    throw new RemeshError(
      'invalid-input',
      'Two particles cross on a side of the box.',
      'Try a wider gap or a finer mesh.',
      closed[thrown.body]?.name,
    );
  }

  const numbersOf = Array.from({ length: bodies.length + 1 }, (): number[] => []);
  patches.forEach(({ inner, outer }, index) => {
    numbersOf[inner + 1].push(index + 1);
    if (outer !== undefined) numbersOf[outer + 1].push(-index - 1);
  });
  const facets = { positions: Float64Array.from(positions), patches };
  return { ...facets, rooms: numbersOf.flatMap((numbers, index) => roomsOf(facets, index - 1, numbers)) };
}

/** For each room its region, or nothing if it stays empty; and for each patch its interface or side. */
export function groupsIn(model: Microstructure, { rooms, patches }: Layout) {
  const [bodies, { regions, interfaces, sides }] = [bodiesOf(model), groupsOf(model)];
  const regionOf = (body: number) => {
    const region = regions[bodies[body]?.region ?? 0];
    return model.emptyPores && region.name === PORES ? undefined : (region.phase ?? region);
  };
  return {
    ofRooms: rooms.map(({ body }) => regionOf(body)),
    ofPatches: patches.map(({ inner, side }) =>
      side === undefined ? interfaces[bodies[inner].region - 1] : regionOf(inner) && sides[side],
    ),
  };
}
