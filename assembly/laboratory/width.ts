// The longest chord at right angles to x: the greatest diameter of any section across that axis.
import { Floats, Ints } from '../memory/arrays';
import { Ranking } from '../memory/ranking';

const SECTIONS = 64;
/** This many of the sections that are wider than their neighbours are moved, in steps that halve each round. */
const STARTS = 3;
const ROUNDS = 10;
/** One of so many directions finds a section's diameter within 0.2%, and the points that it touches do better. */
const DIRECTIONS = 24;

@unmanaged
class Sections {
  /** The longest chord so far, as x, y, z. */
  readonly chord: Floats = Floats.zeros(3);
  private longest: f64 = 0;
  /** The least and the greatest x of each face. */
  private ranges: Floats;
  /** y and z for each point of the current section. */
  private points: Floats;
  private count: i32 = 0;

  constructor(
    private positions: Floats,
    private triangles: Ints,
  ) {
    const ranges = Floats.blank((2 * triangles.length) / 3);
    for (let face = 0; 3 * face < triangles.length; face++) {
      const a = positions[3 * triangles[3 * face]];
      const b = positions[3 * triangles[3 * face + 1]];
      const c = positions[3 * triangles[3 * face + 2]];
      ranges.setPair(2 * face, f64x2(min(a, min(b, c)), max(a, max(b, c))));
    }
    this.ranges = ranges;
    this.points = Floats.blank(ranges.length);
  }

  diameterAt(x: f64): f64 {
    this.count = 0;
    for (let at = 0; at < this.ranges.length; at += 2) {
      if (i32(this.ranges[at] < x) & i32(x <= this.ranges[at + 1])) this.addCrossing(at / 2, x);
    }
    let diameter: f64 = 0;
    for (let k = 0; k < DIRECTIONS && this.count > 0; k++) {
      const angle = (Math.PI * k) / DIRECTIONS;
      diameter = max(diameter, this.chordAlong(Math.cos(angle), Math.sin(angle)));
    }
    return diameter;
  }

  /** One side of the face rises through the plane. The side that falls through it rises in the next face. */
  private addCrossing(face: i32, x: f64): void {
    const p = this.positions;
    for (let k = 0; k < 3; k++) {
      const a = 3 * this.triangles[3 * face + k];
      const b = 3 * this.triangles[3 * face + ((k + 1) % 3)];
      if (!(p[a] < x && x <= p[b])) continue;
      const share = (x - p[a]) / (p[b] - p[a]);
      this.points[2 * this.count] = p[a + 1] + share * (p[b + 1] - p[a + 1]);
      this.points[2 * this.count + 1] = p[a + 2] + share * (p[b + 2] - p[a + 2]);
      this.count++;
    }
  }

  /** The distance between the section's first and last point along a direction. */
  private chordAlong(y: f64, z: f64): f64 {
    const points = this.points;
    let first = 0, last = 0, least: f64 = Infinity, most: f64 = -Infinity; // prettier-ignore
    for (let at = 0; at < 2 * this.count; at += 2) {
      const along = y * points[at] + z * points[at + 1];
      if (along < least) {
        least = along;
        first = at;
      }
      if (along > most) {
        most = along;
        last = at;
      }
    }
    const dy = points[last] - points[first];
    const dz = points[last + 1] - points[first + 1];
    const length = sqrt(dy * dy + dz * dz);
    if (length > this.longest) this.chord.setPair(1, f64x2(dy, dz));
    this.longest = max(this.longest, length);
    return length;
  }
}

/** The chord as x, y, z, for a closed mesh that reaches from x = `low` to `high`. */
export function findLongestChordAcross(positions: Floats, triangles: Ints, low: f64, high: f64): Floats {
  const sections = new Sections(positions, triangles);
  const spacing = (high - low) / (SECTIONS + 1);
  const diameters = Floats.zeros(SECTIONS + 2);
  for (let i = 1; i <= SECTIONS; i++) diameters[i] = sections.diameterAt(low + i * spacing);
  const peaks = Ranking.withRoom(SECTIONS);
  for (let i = 1; i <= SECTIONS; i++) {
    if (diameters[i] >= max(diameters[i - 1], diameters[i + 1])) peaks.add(i, diameters[i]);
  }
  for (let start = 0; start < STARTS && peaks.count > 0; start++) {
    let diameter = peaks.topScore;
    let x = low + peaks.take() * spacing;
    for (let round = 0, step = spacing / 2; round < ROUNDS; round++, step /= 2) {
      const before = sections.diameterAt(x - step);
      const after = sections.diameterAt(x + step);
      if (max(before, after) > diameter) x += after > before ? step : -step;
      diameter = max(diameter, max(before, after));
    }
  }
  return sections.chord;
}
