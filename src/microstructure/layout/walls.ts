// The facets of the box's sides, which keep the rims of cut bodies, and the body that each of them closes.
import type { Vector3 } from '../../core/geometry.js';
import { nextSide } from '../../mesh/boundary.js';
import { type Box, pointAt, vertexDistance } from '../../mesh/vectors.js';
import { sideLevel, sidesIn, wallsAt } from '../box.js';
import type { Space } from '../container.js';
import { followBodies, type OpenBody, spreadBodies, UNKNOWN, type WallFacet } from './caps.js';
import { meshPlane } from './plane-mesh.js';
import { divide, sizesOver, type Source } from './wall-sizes.js';

/** In space, the longest edge is this many times shorter than the distance within which a vertex counts as near. */
const NEAR_IN_EDGES = 2.2;

/** The axes along a side: in space, in the order that is anticlockwise from outside. */
function axesAlong(side: number, dimension: number): number[] {
  const axis = side >> 1;
  return dimension === 2 ? [1 - axis, 2] : [(axis + 2 - (side % 2)) % 3, (axis + 1 + (side % 2)) % 3];
}

class Walls {
  private readonly box: Box;
  private readonly dimension: number;
  private readonly isPeriodic: boolean;
  /** For each vertex of the bodies, the sides that it lies on. */
  private readonly bits: Uint8Array;
  private readonly onWalls: number[];
  /** For each side, the size of edges at a place over it, counted from the box's low corner. */
  private readonly sizes: ((x: number, y: number) => number)[];
  private readonly corners = new Map<number, number>();
  private readonly lines = new Map<number, number[]>();

  constructor(
    { box, dimension, container }: Space,
    private readonly positions: number[],
    private readonly bodies: OpenBody[],
    private readonly longest?: number,
  ) {
    [this.box, this.dimension, this.isPeriodic] = [box, dimension, container === 'periodic'];
    const edges = new Float64Array(positions.length / 3).fill(Infinity);
    for (const { triangles } of bodies) {
      triangles.forEach((vertex, corner) => {
        const length = longest ? vertexDistance(positions, vertex, triangles[nextSide(corner)]) || Infinity : 1;
        edges[vertex] = Math.min(edges[vertex], length);
      });
    }
    const used = [...edges.keys()].filter((vertex) => edges[vertex] < Infinity);
    this.bits = new Uint8Array(edges.length);
    for (const vertex of used) this.bits[vertex] = wallsAt(box, dimension, positions, vertex);
    this.onWalls = used.filter((vertex) => this.bits[vertex] !== 0);
    this.sizes = sidesIn(longest ? dimension : 0).map((side) => {
      const sources: Source[] = [];
      for (const vertex of used) {
        const heightOver = (one: number) => Math.abs(positions[3 * vertex + (side >> 1)] - sideLevel(box, one));
        const height = Math.min(heightOver(side), heightOver(this.isPeriodic ? side ^ 1 : side));
        if (height < NEAR_IN_EDGES * (longest as number))
          sources.push([...this.over(side, pointAt(positions, vertex)), height, edges[vertex]]);
      }
      return sizesOver(longest as number, sources);
    });
  }

  private over(side: number, point: Vector3): [number, number] {
    const [u, v] = axesAlong(side, this.dimension);
    return [point[u] - this.box.low[u], point[v] - this.box.low[v]];
  }

  private addPoint(point: Vector3): number {
    return this.positions.push(...point) / 3 - 1;
  }

  private cornerPoint(bits: number): Vector3 {
    return [0, 1, 2].map((axis) => (bits & (2 << (2 * axis)) ? this.box.high : this.box.low)[axis]) as Vector3;
  }

  /** The vertex at the corner where these sides meet. */
  private corner(bits: number): number {
    const known = this.corners.get(bits) ?? this.onWalls.find((vertex) => this.bits[vertex] === bits);
    const vertex = known ?? this.addPoint(this.cornerPoint(bits));
    this.corners.set(bits, vertex);
    return vertex;
  }

  /** The vertices, rising, along the edge of the box where these sides meet. In the plane, that is one side. */
  private line(bits: number): number[] {
    const known = this.lines.get(bits);
    if (known) return known;
    const { positions, sizes } = this;
    const axis = [0, 1, 2].findIndex((one) => ((bits >> (2 * one)) & 3) === 0);
    const along = (vertex: number) => positions[3 * vertex + axis];
    const within = this.onWalls.filter((vertex) => this.bits[vertex] === bits).sort((a, b) => along(a) - along(b));
    const stops = [this.corner(bits | (1 << (2 * axis))), ...within, this.corner(bits | (2 << (2 * axis)))];
    const pointOf = (place: number) => pointAt(positions, stops[0]).with(axis, place) as Vector3;
    // The four parallel edges of a periodic box are one, and must be divided alike.
    const alike = this.isPeriodic
      ? [0, 1, 2, 3].map((k) => (1 << (((2 * axis + 2) % 6) + (k & 1))) | (1 << (((2 * axis + 4) % 6) + (k >> 1))))
      : [bits];
    const sizeOn = (own: number, place: number) => {
      const point = this.cornerPoint(own).with(axis, place) as Vector3;
      return Math.min(...sizes.map((at, side) => (own & (1 << side) ? at(...this.over(side, point)) : Infinity)));
    };
    const sizeAt = (place: number) => Math.min(...alike.map((own) => sizeOn(own, place)));
    const line = stops.flatMap((stop, k) => {
      const places = k > 0 && this.longest ? divide(along(stops[k - 1]), along(stop), sizeAt) : [];
      return [...places.map((place) => this.addPoint(pointOf(place))), stop];
    });
    this.lines.set(bits, line);
    return line;
  }

  /** Anticlockwise round the rectangle. */
  inPlane(): WallFacet[] {
    const facets = [2, 1, 3, 0].flatMap((side, turn) => {
      const line = turn < 2 ? this.line(1 << side) : this.line(1 << side).toReversed();
      return line.slice(1).map((to, k) => ({ corners: [line[k], to, to], side, body: UNKNOWN }));
    });
    return followBodies(facets, this.bodies, this.bits);
  }

  private segmentsOn(side: number, rims: [number, number][]): [number, number][] {
    const borders = sidesIn(3).flatMap((other) => {
      const line = other >> 1 === side >> 1 ? [] : this.line((1 << side) | (1 << other));
      return line.slice(1).map((to, k): [number, number] => [line[k], to]);
    });
    return [...borders, ...rims.filter(([a, b]) => this.bits[a] & this.bits[b] & (1 << side))];
  }

  /** The facets of a low side, moved across to the high one. */
  private copySide(facets: WallFacet[], side: number, segments: [number, number][]): WallFacet[] {
    const { box, positions } = this;
    const keyOf = (vertex: number) => this.over(side, pointAt(positions, vertex)).join();
    const twins = new Map(segments.flat().map((vertex) => [keyOf(vertex), vertex]));
    const twinOf = (vertex: number) => {
      const key = keyOf(vertex);
      if (!twins.has(key))
        twins.set(key, this.addPoint(pointAt(positions, vertex).with(side >> 1, sideLevel(box, side)) as Vector3));
      return twins.get(key) as number;
    };
    return facets.map(({ corners }) => ({ corners: corners.map(twinOf).reverse(), side, body: UNKNOWN }));
  }

  private meshSide(side: number, all: [number, number][]): WallFacet[] {
    const { box, positions, longest } = this;
    const [u, v] = axesAlong(side, 3);
    const vertices = [...new Set(all.flat())];
    const local = new Map(vertices.map((vertex, index) => [vertex, index]));
    const points = vertices.flatMap((vertex) => this.over(side, pointAt(positions, vertex)));
    const segments = all.map((ends) => ends.map((vertex) => local.get(vertex)) as [number, number]);
    const sizes = longest ? { longest, at: this.sizes[side] } : undefined;
    const triangles = meshPlane(this.over(side, box.high), points, segments, sizes);
    for (let index = vertices.length; 2 * index < points.length; index++) {
      const point = pointAt(positions, vertices[0]);
      [point[u], point[v]] = [box.low[u] + points[2 * index], box.low[v] + points[2 * index + 1]];
      vertices.push(this.addPoint(point));
    }
    return Array.from({ length: triangles.length / 3 }, (_, face) => ({
      corners: [0, 2, 1].map((k) => vertices[triangles[3 * face + k]]),
      side,
      body: UNKNOWN,
    }));
  }

  inSpace(): WallFacet[] {
    const rims = this.bodies.flatMap(({ triangles, host }, body) => {
      const corners = [...triangles.keys()].filter(
        (at) => this.bits[triangles[at]] & this.bits[triangles[nextSide(at)]],
      );
      return corners.map((at) => ({ ends: [triangles[at], triangles[nextSide(at)]] as [number, number], body, host }));
    });
    const ends = rims.map((rim) => rim.ends);
    const facets = [0, 2, 4].flatMap((side) => {
      const [low, segments] = [this.meshSide(side, this.segmentsOn(side, ends)), this.segmentsOn(side + 1, ends)];
      return [
        ...low,
        ...(this.isPeriodic ? this.copySide(low, side + 1, segments) : this.meshSide(side + 1, segments)),
      ];
    });
    return spreadBodies(facets, rims);
  }
}

/**
 * Covers the sides of the box with facets of about `size` at most, and adds their vertices to `positions`. Without a
 * size it adds only the box's corners.
 * @throws TangledRims
 */
export function coverWalls(space: Space, positions: number[], bodies: OpenBody[], size?: number): WallFacet[] {
  const walls = new Walls(space, positions, bodies, size);
  return space.dimension === 2 ? walls.inPlane() : walls.inSpace();
}
