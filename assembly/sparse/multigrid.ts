import { mark } from '../memory/arena';
import { Floats, Ints } from '../memory/arrays';
import { Cholesky } from './cholesky';
import { interpolation } from './interpolation';
import { lowered, product, SparseMatrix } from './matrix';

/** Up to this size a dense solve costs less than another level. */
const MOST_DENSE_ROWS = 32;
/** Far more than a sound coarsening needs: each level has about a third of the rows of the one before. */
const MOST_LEVELS = 30;

/**
 * One level of a Ruge–Stüben algebraic multigrid, with all coarser ones. The matrix is symmetric positive definite,
 * with rising columns in each row. Its values may change afterwards: after `refresh` the cycle is still symmetric
 * positive definite, and a good preconditioner while the change is moderate.
 */
@unmanaged
export class Multigrid {
  readonly diagonals: Ints;
  readonly inverseDiagonal: Floats;
  private readonly residual: Floats;
  /** This level's right-hand side and solution, where it serves a finer one. */
  private readonly source: Floats;
  private readonly correction: Floats;
  prolongation: SparseMatrix | null = null;
  restriction: SparseMatrix | null = null;
  coarser: Multigrid | null = null;
  dense: Cholesky | null = null;

  constructor(
    readonly matrix: SparseMatrix,
    depth: i32 = 0,
  ) {
    const rows = matrix.rows;
    this.diagonals = matrix.diagonalPlaces();
    this.inverseDiagonal = Floats.blank(rows);
    this.residual = Floats.blank(rows);
    this.source = Floats.blank(depth > 0 ? rows : 0);
    this.correction = Floats.blank(depth > 0 ? rows : 0);
    if (rows <= MOST_DENSE_ROWS) this.dense = new Cholesky(rows);
    else if (depth < MOST_LEVELS) this.coarsen(depth);
    this.refresh();
  }

  private coarsen(depth: i32): void {
    const prolongation = lowered(mark(), interpolation(this.matrix));
    // Without strong couplings, smoothing is enough.
    if (prolongation.width == 0) return;
    const restriction = prolongation.transposed();
    this.prolongation = prolongation;
    this.restriction = restriction;
    // The Galerkin product is symmetric, so transposing it only sorts its rows.
    const coarse = lowered(mark(), product(restriction, product(this.matrix, prolongation)).transposed());
    this.coarser = new Multigrid(coarse, depth + 1);
  }

  get levels(): i32 {
    const coarser = this.coarser;
    return coarser ? 1 + coarser.levels : 1;
  }

  /** Of the matrices on this and all coarser levels. */
  get entries(): i32 {
    const coarser = this.coarser;
    return this.matrix.entries + (coarser ? coarser.entries : 0);
  }

  /** Takes up new values of this level's matrix. */
  refresh(): void {
    const matrix = this.matrix;
    for (let i = 0; i < matrix.rows; i++) this.inverseDiagonal[i] = 1 / matrix.values[this.diagonals[i]];
    const dense = this.dense;
    if (dense) dense.factor(matrix);
  }

  /** x ≈ A⁻¹·b by one V-cycle: a forward Gauss–Seidel sweep from 0, the coarse correction and a backward sweep. */
  cycle(b: Floats, x: Floats): void {
    const dense = this.dense;
    if (dense) {
      dense.solve(b, x);
      return;
    }
    this.sweepForward(b, x);
    const coarser = this.coarser;
    if (coarser) {
      this.findResidual(x);
      (<SparseMatrix>this.restriction).multiply(this.residual, coarser.source);
      coarser.cycle(coarser.source, coarser.correction);
      (<SparseMatrix>this.prolongation).multiplyAdd(coarser.correction, x);
    }
    this.sweepBackward(b, x);
  }

  private sweepForward(b: Floats, x: Floats): void {
    const matrix = this.matrix;
    const starts = matrix.starts;
    const diagonals = this.diagonals;
    const inverse = this.inverseDiagonal;
    for (let i = 0, rows = matrix.rows; i < rows; i++)
      x[i] = (b[i] - matrix.gather(starts[i], diagonals[i], x)) * inverse[i];
  }

  /** After a forward sweep from 0, only the upper triangle is unaccounted for. */
  private findResidual(x: Floats): void {
    const matrix = this.matrix;
    const starts = matrix.starts;
    const diagonals = this.diagonals;
    const residual = this.residual;
    for (let i = 0, rows = matrix.rows; i < rows; i++) residual[i] = -matrix.gather(diagonals[i] + 1, starts[i + 1], x);
  }

  private sweepBackward(b: Floats, x: Floats): void {
    const matrix = this.matrix;
    const starts = matrix.starts;
    const inverse = this.inverseDiagonal;
    for (let i = matrix.rows - 1; i >= 0; i--) x[i] += (b[i] - matrix.gather(starts[i], starts[i + 1], x)) * inverse[i];
  }
}
