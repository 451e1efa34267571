import { weighed } from '../core/repairs.js';
import type { Repair } from '../core/report.js';
import type { CellCounts } from '../kernel/repair.js';
import { counted } from '../mesh/wording.js';

/** The repairs that parted cells with common walls. */
export function describeCells({ cells, pores, wallHoles, leakyAggregates }: CellCounts): Repair[] {
  const leftOut = pores > 0 ? `, and left out ${counted(pores, 'pore')} between them` : '';
  const parted = `Parted ${counted(cells, 'cell')} at their common walls and edges${leftOut}; no vertex moved.`;
  const filled = `Filled ${counted(wallHoles, 'hole')} in the walls of cells.`;
  const loose = `In ${counted(leakyAggregates, 'group')} of cells some walls enclose nothing: a cell with a large hole may be missing, or be one with its neighbour.`;
  return [
    ...[
      { kind: 'shared-walls', count: cells, message: parted },
      { kind: 'filled-walls', count: wallHoles, message: filled },
    ].filter(({ count }) => count > 0),
    // A whole particle may be lost, however many others there are.
    ...weighed('open-cells', leakyAggregates, 1, loose),
  ];
}
