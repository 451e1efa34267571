// The facets of the box's sides, which keep the rims of cut bodies, and the body that each of them closes.
import type { Vector3 } from '../../core/geometry.js';
import { nextSide } from '../../mesh/boundary.js';
import { type Box, pointAt, vertexDistance } from '../../mesh/vectors.js';
import { sideLevel, sidesIn, wallsAt } from '../box.js';
import { meshPlane, TangledRims } from './plane-mesh.js';
import { divide, sizesOver, type Source } from './wall-sizes.js';

export { TangledRims };

/** The exposed facets of a body, and the body that it lies in, or −1. */
export interface OpenBody {
  triangles: Uint32Array;
  host: number;
}

/** It faces out of the box. `body` is −1 for the matrix. */
export interface WallFacet {
  corners: number[];
  side: number;
  body: number;
}

const UNKNOWN = -2;
/** In space, the longest edge is this many times shorter than the distance within which a vertex counts as near. */
const NEAR_IN_EDGES = 2.2;

/** The axes along a side: in space, in the order that is anticlockwise from outside. */
function axesAlong(side: number, dimension: number): number[] {
  const axis = side >> 1;
  return dimension === 2 ? [1 - axis, 2] : [(axis + 2 - (side % 2)) % 3, (axis + 1 + (side % 2)) % 3];
}

class Walls {
  /** For each vertex of the bodies, the sides that it lies on. */
  private readonly bits: Uint8Array;
  private readonly onWalls: number[];
  /** For each side, the size of edges at a place over it, counted from the box's low corner. */
  private readonly sizes: ((x: number, y: number) => number)[];
  private readonly corners = new Map<number, number>();
  private readonly lines = new Map<number, number[]>();

  constructor(
    private readonly box: Box,
    private readonly dimension: number,
    private readonly positions: number[],
    private readonly bodies: OpenBody[],
    private readonly longest?: number,
  ) {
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
        const height = Math.abs(positions[3 * vertex + (side >> 1)] - sideLevel(box, side));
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

  /** The vertex at the corner where these sides meet. */
  private corner(bits: number): number {
    const known = this.corners.get(bits) ?? this.onWalls.find((vertex) => this.bits[vertex] === bits);
    const point = [0, 1, 2].map((axis) => (bits & (2 << (2 * axis)) ? this.box.high : this.box.low)[axis]);
    const vertex = known ?? this.addPoint(point as Vector3);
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
    const sizeAt = (place: number) =>
      Math.min(...sizes.map((at, side) => (bits & (1 << side) ? at(...this.over(side, pointOf(place))) : Infinity)));
    const line = stops.flatMap((stop, k) => {
      const places = k > 0 && this.longest ? divide(along(stops[k - 1]), along(stop), sizeAt) : [];
      return [...places.map((place) => this.addPoint(pointOf(place))), stop];
    });
    this.lines.set(bits, line);
    return line;
  }

  /** Anticlockwise round the rectangle. Past the end of a body's exposed side comes its cap. */
  inPlane(): WallFacet[] {
    const after = new Map<number, number>();
    this.bodies.forEach(({ triangles, host }, body) => {
      for (let at = 0; at < triangles.length; at += 3) {
        if (this.bits[triangles[at]]) after.set(triangles[at], after.get(triangles[at]) ?? host);
        if (this.bits[triangles[at + 1]]) after.set(triangles[at + 1], body);
      }
    });
    const facets = [2, 1, 3, 0].flatMap((side, turn) => {
      const line = turn < 2 ? this.line(1 << side) : this.line(1 << side).toReversed();
      return line.slice(1).map((to, k) => ({ corners: [line[k], to, to], side, body: -1 }));
    });
    let body = after.get(facets.findLast(({ corners }) => after.has(corners[0]))?.corners[0] ?? -1) ?? -1;
    for (const facet of facets) facet.body = body = after.get(facet.corners[0]) ?? body;
    return facets;
  }

  private meshSide(side: number, rims: [number, number][]): WallFacet[] {
    const { box, positions, longest } = this;
    const [u, v] = axesAlong(side, 3);
    const borders = sidesIn(3).flatMap((other) => {
      const line = other >> 1 === side >> 1 ? [] : this.line((1 << side) | (1 << other));
      return line.slice(1).map((to, k): [number, number] => [line[k], to]);
    });
    const all = [...borders, ...rims.filter(([a, b]) => this.bits[a] & this.bits[b] & (1 << side))];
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

  /** A cap runs against its rim, and what lies beside it runs along it. From there the bodies spread. */
  inSpace(): WallFacet[] {
    const rims: [number, number][] = [];
    const key = (a: number, b: number) => a * 2 ** 26 + b;
    const beside = new Map<number, number>();
    this.bodies.forEach(({ triangles, host }, body) =>
      triangles.forEach((a, corner) => {
        const b = triangles[nextSide(corner)];
        if (!(this.bits[a] & this.bits[b])) return;
        rims.push([a, b]);
        beside.set(key(a, b), host).set(key(b, a), body);
      }),
    );
    const facets = sidesIn(3).flatMap((side) => this.meshSide(side, rims));
    const facetOn = new Map<number, WallFacet>();
    const reached: WallFacet[] = [];
    const reach = (facet: WallFacet | undefined, body: number) => {
      if (!facet || (facet.body !== UNKNOWN && facet.body !== body)) throw new TangledRims();
      if (facet.body === UNKNOWN) reached.push(Object.assign(facet, { body }));
    };
    for (const facet of facets) facet.corners.forEach((a, k) => facetOn.set(key(a, facet.corners[(k + 1) % 3]), facet));
    for (const [edge, body] of beside) reach(facetOn.get(edge), body);
    if (reached.length === 0) reach(facets[0], -1);
    for (const { corners, body } of reached) {
      corners.forEach((a, k) => {
        const back = key(corners[(k + 1) % 3], a);
        if (!beside.has(back)) reach(facetOn.get(back), body);
      });
    }
    return facets;
  }
}

/**
 * Covers the sides of the box with facets of about `size` at most, and adds their vertices to `positions`. Without a
 * size it adds only the box's corners.
 * @throws TangledRims
 */
export function coverWalls(
  box: Box,
  dimension: number,
  positions: number[],
  bodies: OpenBody[],
  size?: number,
): WallFacet[] {
  const walls = new Walls(box, dimension, positions, bodies, size);
  return dimension === 2 ? walls.inPlane() : walls.inSpace();
}
