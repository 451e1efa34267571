import type { Kernel, Pointer } from './kernel.js';

interface CellExports {
  measureCells(positions: Pointer, nodes: Pointer, dimension: number): Pointer;
  improveCells(positions: Pointer, nodes: Pointer, regions: Pointer, locks: Pointer, dimension: number): Pointer;
}

/** Linear triangles at z = 0, or tetrahedra. */
export interface Simplices {
  dimension: 2 | 3;
  positions: Float64Array;
  nodes: Uint32Array;
}

/** What `measureCells` gives for each cell, in this order. */
export const CELL_FIGURES = { measure: 0, quality: 1, sharpest: 2, bluntest: 3, count: 4 };

/**
 * For each cell: its signed measure; dimension × inradius / circumradius; and the largest and the least cosine of the
 * angles between its facets.
 */
export function measureCells(kernel: Kernel, { dimension, positions, nodes }: Simplices): Float64Array {
  const calls = kernel.exports<CellExports>();
  return kernel.scoped(() =>
    kernel.readFloats(calls.measureCells(kernel.floats(positions), kernel.ints(nodes), dimension)),
  );
}

/**
 * Cells that fill the same regions with the same facets round them, and whose worst angles are better. Each region keeps
 * its measure. Some nodes may be unused.
 * @param locks For each node, a bit for each axis along which it may not move. Every node on the box has one.
 */
export function improveCells(
  kernel: Kernel,
  cells: Simplices & { regions: Int32Array },
  locks: Uint8Array,
): typeof cells {
  const { dimension } = cells;
  return kernel.scoped(() => {
    const given = [kernel.floats(cells.positions), kernel.ints(cells.nodes), kernel.ints(cells.regions)] as const;
    const result = kernel.exports<CellExports>().improveCells(...given, kernel.bytes(locks), dimension);
    const [positions, nodes, regions] = [...kernel.readIndices(result)] as Pointer[];
    return {
      dimension,
      positions: kernel.readFloats(positions),
      nodes: kernel.readIndices(nodes),
      regions: kernel.readInts(regions),
    };
  });
}
