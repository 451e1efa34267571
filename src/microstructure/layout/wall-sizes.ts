// How long the edges of the box's facets are: as long as those of a particle next to them, and growing away from it.
import type { Vector3 } from '../../core/geometry.js';

/** Edges grow by this share of the distance. */
const GRADING = 0.45;
/** A vertex whose edges are nearly as long as the longest changes nothing. */
const NEARLY_AS_LONG = 0.85;

/** Things in the cells of a square grid over a plane. */
export class Buckets<Item> {
  private readonly cells = new Map<number, Item[]>();

  constructor(private readonly width: number) {}

  private static key(column: number, row: number): number {
    return column * 2 ** 24 + row;
  }

  /** Puts `item` into every cell within `reach` of a point. */
  add(item: Item, x: number, y: number, reach: number): void {
    const { cells, width } = this;
    for (let column = Math.floor((x - reach) / width); column * width <= x + reach; column++) {
      for (let row = Math.floor((y - reach) / width); row * width <= y + reach; row++) {
        const key = Buckets.key(column, row);
        if (!cells.get(key)?.push(item)) cells.set(key, [item]);
      }
    }
  }

  at(x: number, y: number): Item[] {
    return this.cells.get(Buckets.key(Math.floor(x / this.width), Math.floor(y / this.width))) ?? [];
  }
}

/** A vertex near a wall: its place over the wall, its height, and the length of its edges. */
export type Source = [x: number, y: number, height: number, edge: number];

/** The length of edges at each place of a wall. */
export function sizesOver(longest: number, sources: Source[]): (x: number, y: number) => number {
  const near = new Buckets<Source>(longest);
  for (const source of sources) {
    const [x, y, height, edge] = source;
    if (edge + GRADING * height < NEARLY_AS_LONG * longest) near.add(source, x, y, (longest - edge) / GRADING);
  }
  return (x, y) => {
    let size = longest;
    for (const source of near.at(x, y)) {
      const offset: Vector3 = [source[0] - x, source[1] - y, source[2]];
      size = Math.min(
        size,
        source[3] + GRADING * Math.sqrt(offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2]),
      );
    }
    return size;
  };
}

/** The places between `from` and `to` that divide the stretch into edges of about the local size. */
export function divide(from: number, to: number, sizeAt: (place: number) => number): number[] {
  const [places, counts] = [[from], [0]];
  // Each step is a quarter of the local size, which is positive.
  while (places[places.length - 1] < to) {
    const place = places[places.length - 1];
    const size = sizeAt(place);
    const next = Math.min(to, Math.max(place + size / 4, place + (to - from) * 1e-6));
    places.push(next);
    counts.push(counts[counts.length - 1] + (next - place) / size);
  }
  const total = counts[counts.length - 1];
  const edges = Math.max(1, Math.round(total));
  let step = 0;
  return Array.from({ length: edges - 1 }, (_, k) => {
    const wanted = ((k + 1) * total) / edges;
    while (counts[step + 1] < wanted) step++;
    return (
      places[step] + ((wanted - counts[step]) / (counts[step + 1] - counts[step])) * (places[step + 1] - places[step])
    );
  });
}
