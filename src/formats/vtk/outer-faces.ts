// The boundary of a grid of volume cells: the sides that belong to one cell only.
import { GrowingList } from '../basics/bytes.js';
import type { Solid } from './cell-types.js';

/** For each point, the first that lies in the same place. */
export function firstInPlace(positions: Float64Array): Uint32Array {
  const compare = (a: number, b: number) =>
    positions[3 * a] - positions[3 * b] ||
    positions[3 * a + 1] - positions[3 * b + 1] ||
    positions[3 * a + 2] - positions[3 * b + 2];
  const order = new Uint32Array(positions.length / 3).map((_, i) => i).sort((a, b) => compare(a, b) || a - b);
  const first = new Uint32Array(order.length);
  order.forEach(
    (point, i) => (first[point] = i > 0 && compare(point, order[i - 1]) === 0 ? first[order[i - 1]] : point),
  );
  return first;
}

/** Faces, each known by its three lowest corners, which no two faces of a conforming grid share. */
export class FaceMatcher {
  private readonly corners = new GrowingList(Uint32Array);

  /** `sameAs` gives the number under which a point counts. */
  constructor(
    private readonly pointCount: number,
    private readonly sameAs?: Uint32Array,
  ) {}

  get count(): number {
    return this.corners.length / 3;
  }

  /** Adds the face with these `places` among `nodes`. */
  add(nodes: ArrayLike<number>, places: number[]): void {
    for (let k = 0, last = -1; k < 3; k++) {
      let lowest = this.pointCount;
      for (const place of places) {
        const point = this.sameAs?.[nodes[place]] ?? nodes[place];
        if (point > last && point < lowest) lowest = point;
      }
      this.corners.push((last = lowest));
    }
  }

  /** For each face in turn, 1 if no other matches it. One that has collapsed to an edge counts as matched. */
  unmatched(): Uint8Array {
    const { pointCount } = this;
    const corners = this.corners.values;
    const lone = new Uint8Array(this.count);
    // A linked list of the faces at each lowest corner.
    const [head, next] = [new Int32Array(pointCount).fill(-1), new Int32Array(lone.length)];
    for (let face = 0; face < lone.length; face++) {
      if (corners[3 * face + 2] === pointCount) continue;
      next[face] = head[corners[3 * face]];
      head[corners[3 * face]] = face;
    }
    for (const first of head) {
      const met = new Map<number, number>();
      for (let face = first; face >= 0; face = next[face]) {
        const key = corners[3 * face + 1] * pointCount + corners[3 * face + 2];
        const twin = met.get(key);
        if (twin === undefined) met.set(key, face);
        lone[twin ?? face] = twin === undefined ? 1 : 0;
      }
    }
    return lone;
  }
}

/** Whether a cell's sides face inwards. Writers disagree on the order of a wedge, and mirroring turns every cell. */
export function isInsideOut(positions: Float64Array, nodes: ArrayLike<number>, { sides }: Solid): boolean {
  const from = (place: number) => [0, 1, 2].map((k) => positions[3 * nodes[place] + k] - positions[3 * nodes[0] + k]);
  let volume = 0;
  for (const { corners } of sides) {
    for (let i = 2; i < corners.length; i++) {
      const [a, b, c] = [from(corners[0]), from(corners[i - 1]), from(corners[i])];
      for (let k = 0; k < 3; k++) volume += a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]);
    }
  }
  return volume < 0;
}
