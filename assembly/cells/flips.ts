// Changes that keep all nodes: an inner edge or facet gives way to others (Shewchuk 2002, "Two discrete optimization
// algorithms for the topological improvement of tetrahedral meshes").
import { Floats, Ints } from '../memory/arrays';
import { CellMesh, GONE } from './cell-mesh';

/** An edge with more cells round it is hardly ever worth removing. */
const MOST_RING = 9;
/** A change must raise the worst grade by this factor, so that changes end. */
export const LEAST_GAIN: f64 = 1.005;

@unmanaged
export class Flipper {
  private cells: Ints = Ints.blank(MOST_RING);
  /** The nodes round an edge from a to b, so that (a, b, ring[i], ring[i + 1]) is a cell. */
  private ring: Ints = Ints.blank(MOST_RING + 1);
  /** For the part of the ring from i to j: the best worst grade of its triangulations, and the apex that gives it. */
  private best: Floats = Floats.blank(MOST_RING * MOST_RING);
  private apex: Ints = Ints.blank(MOST_RING * MOST_RING);

  constructor(private mesh: CellMesh) {}

  /** Replaces the two cells at the facet opposite corner k by those round the edge between their apexes, if that helps. */
  flipFacet(cell: i32, k: i32): bool {
    const mesh = this.mesh;
    const other = mesh.beyond(cell, k, this.cells);
    if (other < 0) return false;
    let apex = -1;
    for (let at = 0; at <= mesh.dimension; at++)
      if (mesh.placeOf(cell, mesh.nodes[4 * other + at]) < 0) apex = mesh.nodes[4 * other + at];
    const least = LEAST_GAIN * max(0, min(mesh.grades[cell], mesh.grades[other]));
    for (let at = 0; at <= mesh.dimension; at++) {
      if (at != k && mesh.gradeWith(cell, mesh.nodes[4 * cell + at], apex) <= least) return false;
    }
    for (let at = 0; at <= mesh.dimension; at++)
      if (at != k) mesh.addWith(cell, mesh.nodes[4 * cell + at], apex, mesh.regions[cell]);
    mesh.regions[cell] = mesh.regions[other] = GONE;
    return true;
  }

  /** In space: replaces the cells round an inner edge by the best triangulation of their ring, if that helps. */
  removeEdge(a: i32, b: i32): bool {
    const mesh = this.mesh;
    const count = mesh.gather(a, b, -1, this.cells);
    if (count < 3 || !this.findRing(a, b, count)) return false;
    const best = this.best;
    const ring = this.ring;
    for (let i = count - 2; i >= 0; i--) {
      best[MOST_RING * i + i + 1] = 1;
      for (let j = i + 2; j < count; j++) {
        best[MOST_RING * i + j] = -2;
        for (let k = i + 1; k < j; k++) {
          let grade = min(best[MOST_RING * i + k], best[MOST_RING * k + j]);
          if (grade <= best[MOST_RING * i + j]) continue;
          grade = min(
            grade,
            min(mesh.shape.grade(a, ring[i], ring[k], ring[j]), mesh.shape.grade(ring[i], ring[k], ring[j], b)),
          );
          if (grade <= best[MOST_RING * i + j]) continue;
          best[MOST_RING * i + j] = grade;
          this.apex[MOST_RING * i + j] = k;
        }
      }
    }
    if (best[count - 1] <= LEAST_GAIN * max(0, mesh.worstOf(this.cells, count))) return false;
    this.fill(a, b, 0, count - 1, mesh.regions[this.cells[0]]);
    for (let at = 0; at < count; at++) mesh.regions[this.cells[at]] = GONE;
    return true;
  }

  /** Whether the cells close round the edge, all in one region. */
  private findRing(a: i32, b: i32, count: i32): bool {
    const mesh = this.mesh;
    for (let step = 0; step < count; step++) {
      let isFound = false;
      for (let at = 0; at < count && !isFound; at++) {
        const cell = this.cells[at];
        if (mesh.regions[cell] != mesh.regions[this.cells[0]]) return false;
        const i = mesh.placeOf(cell, a);
        const j = mesh.placeOf(cell, b);
        let k = 0;
        while (k == i || k == j) k++;
        const l = 6 - i - j - k;
        const isEven = (i32(i > j) + i32(i > k) + i32(i > l) + i32(j > k) + i32(j > l)) % 2 == 0;
        const from = mesh.nodes[4 * cell + (isEven ? k : l)];
        isFound = step == 0 || from == this.ring[step];
        if (!isFound) continue;
        this.ring[step] = from;
        this.ring[step + 1] = mesh.nodes[4 * cell + (isEven ? l : k)];
      }
      if (!isFound) return false;
    }
    return this.ring[count] == this.ring[0];
  }

  private fill(a: i32, b: i32, i: i32, j: i32, region: i32): void {
    if (j - i < 2) return;
    const k = this.apex[MOST_RING * i + j];
    this.mesh.add(a, this.ring[i], this.ring[k], this.ring[j], region);
    this.mesh.add(this.ring[i], this.ring[k], this.ring[j], b, region);
    this.fill(a, b, i, k, region);
    this.fill(a, b, k, j, region);
  }
}
