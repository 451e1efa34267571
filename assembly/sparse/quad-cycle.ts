import { Floats } from '../memory/arrays';
import { Quads } from '../memory/quads';
import { SparseMatrix } from './matrix';
import { Multigrid } from './multigrid';

/** Σ value · x[column] over the entries from `first` up to `end`. */
function gather(matrix: SparseMatrix, first: i32, end: i32, x: Quads): v128 {
  let total = f32x4.splat(0);
  for (let k = first; k < end; k++) {
    total = f32x4.add(total, f32x4.mul(f32x4.splat(<f32>matrix.values[k]), x.at(matrix.columns[k])));
  }
  return total;
}

/** `Multigrid.cycle` for four right-hand sides at once, in single precision. It takes little longer than for one. */
@unmanaged
export class QuadCycle {
  private readonly residual: Quads;
  /** The coarser level's right-hand side and solution. */
  private readonly source: Quads;
  private readonly correction: Quads;
  private readonly coarser: QuadCycle | null;
  private readonly lane: Floats;
  private readonly solved: Floats;

  constructor(private readonly level: Multigrid) {
    const rows = level.matrix.rows;
    const coarser = level.coarser;
    this.residual = Quads.blank(rows);
    this.source = Quads.blank(coarser ? coarser.matrix.rows : 0);
    this.correction = Quads.blank(coarser ? coarser.matrix.rows : 0);
    this.lane = Floats.blank(level.dense ? rows : 0);
    this.solved = Floats.blank(level.dense ? rows : 0);
    this.coarser = coarser ? new QuadCycle(coarser) : null;
  }

  run(b: Quads, x: Quads): void {
    const level = this.level;
    const matrix = level.matrix;
    const coarser = this.coarser;
    if (level.dense) {
      for (let lane = 0; lane < 4; lane++) this.solveLane(b, x, lane);
      return;
    }
    for (let i = 0; i < matrix.rows; i++) x.set(i, this.relaxed(i, level.diagonals[i], b, x));
    if (coarser) {
      const restriction = <SparseMatrix>level.restriction;
      const prolongation = <SparseMatrix>level.prolongation;
      for (let i = 0; i < matrix.rows; i++) {
        this.residual.set(i, f32x4.neg(gather(matrix, level.diagonals[i] + 1, matrix.starts[i + 1], x)));
      }
      for (let i = 0; i < restriction.rows; i++) this.source.set(i, rowTimes(restriction, i, this.residual));
      coarser.run(this.source, this.correction);
      for (let i = 0; i < matrix.rows; i++) x.set(i, f32x4.add(x.at(i), rowTimes(prolongation, i, this.correction)));
    }
    for (let i = matrix.rows - 1; i >= 0; i--)
      x.set(i, f32x4.add(x.at(i), this.relaxed(i, matrix.starts[i + 1], b, x)));
  }

  /** What row i lacks, counting its entries up to `end`, over its diagonal. */
  @inline private relaxed(i: i32, end: i32, b: Quads, x: Quads): v128 {
    const matrix = this.level.matrix;
    const lack = f32x4.sub(b.at(i), gather(matrix, matrix.starts[i], end, x));
    return f32x4.mul(lack, f32x4.splat(<f32>this.level.inverseDiagonal[i]));
  }

  private solveLane(b: Quads, x: Quads, lane: i32): void {
    for (let i = 0; i < this.lane.length; i++) this.lane[i] = b.lane(i, lane);
    this.level.cycle(this.lane, this.solved);
    for (let i = 0; i < this.lane.length; i++) x.setLane(i, lane, <f32>this.solved[i]);
  }
}

function rowTimes(matrix: SparseMatrix, row: i32, x: Quads): v128 {
  return gather(matrix, matrix.starts[row], matrix.starts[row + 1], x);
}
