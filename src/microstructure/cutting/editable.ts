import type { Mesh, Vector3 } from '../../core/geometry.js';
import { norm, pointAt } from '../../mesh/vectors.js';
import { dimensionOf, facetCount, facetVertices, measureGradient } from '../skin.js';

/** Its two or three corners. */
export type Facet = number[];

/** A new vertex keeps this share of the edge from its ends. */
const END_SHARE = 0.05;

const unit = (vector: Vector3): Vector3 => vector.map((part) => part / (norm(vector) || 1)) as Vector3;

/** A skin in either dimension whose facets can be split, joined and dropped. */
export class EditableSkin {
  readonly dimension: 2 | 3;
  readonly points: Vector3[];
  /** Of the skin as it was. */
  readonly normals: Vector3[];
  readonly facetsAt: Facet[][];
  /** Vertices from this one on were made by splitting. */
  readonly firstNew: number;

  constructor(skin: Mesh) {
    const gradient = measureGradient(skin);
    this.dimension = dimensionOf(skin);
    this.firstNew = skin.positions.length / 3;
    this.points = Array.from({ length: this.firstNew }, (_, vertex) => pointAt(skin.positions, vertex));
    this.normals = this.points.map((_, vertex) => unit(pointAt(gradient, vertex)));
    this.facetsAt = this.points.map(() => []);
    for (let facet = 0; facet < facetCount(skin); facet++) this.add([...facetVertices(skin, facet)]);
  }

  add(facet: Facet): void {
    for (const vertex of facet) this.facetsAt[vertex].push(facet);
  }

  remove(facet: Facet): void {
    for (const vertex of facet) this.facetsAt[vertex] = this.facetsAt[vertex].filter((other) => other !== facet);
  }

  /** Those that have a facet. */
  vertices(): number[] {
    return [...this.points.keys()].filter((vertex) => this.facetsAt[vertex].length > 0);
  }

  neighbours(vertex: number): number[] {
    const found: number[] = [];
    for (const facet of this.facetsAt[vertex]) {
      for (const other of facet) if (other !== vertex && !found.includes(other)) found.push(other);
    }
    return found;
  }

  facetsOn(a: number, b: number): Facet[] {
    return this.facetsAt[a].filter((facet) => facet.includes(b));
  }

  /** Puts a vertex into an edge, about the `wanted` share of the way along it. */
  split(a: number, b: number, wanted: number): number {
    const share = Math.min(1 - END_SHARE, Math.max(END_SHARE, wanted));
    const between = (list: Vector3[]) =>
      list[a].map((from, axis) =>
        from === list[b][axis] ? from : (1 - share) * from + share * list[b][axis],
      ) as Vector3;
    const vertex = this.points.push(between(this.points)) - 1;
    this.normals.push(unit(between(this.normals)));
    this.facetsAt.push([]);
    for (const facet of this.facetsOn(a, b)) {
      this.remove(facet);
      for (const end of [a, b]) this.add(facet.map((corner) => (corner === end ? vertex : corner)));
    }
    return vertex;
  }

  /** The facets that would take the place of those at `gone`, if that were joined to `kept`. */
  facetsAfterJoining(gone: number, kept: number): Facet[] {
    const moved = this.facetsAt[gone].filter((facet) => !facet.includes(kept));
    return moved.map((facet) => facet.map((corner) => (corner === gone ? kept : corner)));
  }

  replace(before: Facet[], after: Facet[]): void {
    for (const facet of before) this.remove(facet);
    for (const facet of after) this.add(facet);
  }

  /** The sets of `vertices` that edges among them join. */
  clusters(vertices: number[]): number[][] {
    const left = new Set(vertices);
    const clusters: number[][] = [];
    for (const first of left) {
      const cluster = [first];
      left.delete(first);
      for (const vertex of cluster)
        for (const other of this.neighbours(vertex)) if (left.delete(other)) cluster.push(other);
      clusters.push(cluster);
    }
    return clusters;
  }

  /** With vertices that no facet uses. */
  toMesh(): Mesh {
    const facets = this.facetsAt.flatMap((own, vertex) => own.filter((facet) => facet[0] === vertex));
    return {
      positions: Float64Array.from(this.points.flat()),
      triangles: Uint32Array.from(facets.flatMap(([a, b, c = b]) => [a, b, c])),
    };
  }
}
