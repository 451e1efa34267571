import { Ints } from '../memory/arrays';
import { Ascent } from './ascent';
import { Cells, depthOf } from './cells';
import { GrowingSets, NONE, PairTable, checkedInts } from './tables';

/** Joins the basins that no neck parts, by the persistence of their peaks (Chazal, Guibas, Oudot and Skraba 2013). */
@unmanaged
export class Basins {
  /** After `merge`, the set of each basin. For each set, the codes of its peak and of its widest neck. */
  setOf!: Ints;
  peaks!: Ints;
  necks!: Ints;
  /** For two basins that meet, the code of the highest pass between them. */
  private saddles: PairTable = new PairTable();

  constructor(
    private cells: Cells,
    private ascent: Ascent,
  ) {}

  /** Notes the passes from slice `z` to the voxels before it. Slices are taken in order. */
  survey(z: i32): void {
    const cells = this.cells;
    const ascent = this.ascent;
    const saddles = this.saddles;
    const neighbours = cells.neighbours;
    const earlier = neighbours.length / 2;
    ascent.enter(z);
    const end = cells.rowStart(cells.ny, z);
    for (let cell = cells.rowStart(0, z); cell < end; cell++) {
      if (cells[cell] == 0) continue;
      const basin = ascent.basinOf(cell);
      let met = NONE;
      let entry = NONE;
      for (let k = 0; k < earlier; k++) {
        const other = ascent.knownBasin(cell + neighbours[k]);
        if (other == basin || other == NONE) continue;
        if (other != met) entry = saddles.entry(basin, other);
        met = other;
        saddles.values[entry] = max(saddles.values[entry], min(cells[cell], cells[cell + neighbours[k]]));
      }
    }
  }

  /** From the highest pass down. A neck lies under the lower peak by more than `dip` and these shares of the peaks. */
  merge(dip: f64, shareOfLower: f64, shareOfHigher: f64): void {
    const saddles = this.saddles;
    const count = this.ascent.peaks.count;
    const sets = new GrowingSets();
    const peaks = checkedInts(count, 0);
    const necks = checkedInts(count, 0);
    for (let basin = 0; basin < count; basin++) peaks[sets.add()] = this.ascent.peaks.values[basin];
    const order = saddles.fallingOrder();
    for (let k = 0; k < order.length; k++) {
      const a = sets.find(saddles.firsts[order[k]]);
      const b = sets.find(saddles.seconds[order[k]]);
      if (a == b) continue;
      const saddle = saddles.values[order[k]];
      const lowerPeak = <f64>depthOf(min(peaks[a], peaks[b]));
      const higherPeak = <f64>depthOf(max(peaks[a], peaks[b]));
      if (lowerPeak - <f64>depthOf(saddle) > max(dip, max(shareOfLower * lowerPeak, shareOfHigher * higherPeak))) {
        necks[a] = max(necks[a], saddle);
        necks[b] = max(necks[b], saddle);
      } else {
        const union = sets.join(a, b);
        peaks[union] = max(peaks[a], peaks[b]);
        necks[union] = max(necks[a], necks[b]);
      }
    }
    this.setOf = checkedInts(count, 0);
    for (let basin = 0; basin < count; basin++) this.setOf[basin] = sets.find(basin);
    this.peaks = peaks;
    this.necks = necks;
  }
}
