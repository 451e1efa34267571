import { writeNpy } from '../formats/grids/npy-write.js';
import { writeVti } from '../formats/grids/vti-write.js';
import { TextWriter } from '../formats/basics/text.js';
import type { LevelSet } from './level-set.js';
import { linesToBytes } from './template.js';

export const LEVEL_SET_ENDINGS = ['vti', 'npy', 'nodes.csv', 'grid.json'] as const;

/** A level set's files by their endings: the grid twice, the nodes, and what NumPy's file cannot say of the grid. */
export function writeLevelSet(levelSet: LevelSet): Record<(typeof LEVEL_SET_ENDINGS)[number], Uint8Array> {
  const { size, origin, cellSize, distances, nodes, body, aligned, unit, space } = levelSet;
  const perLayer = size[0] * size[1];
  const distance = (layer: number) => distances.subarray(layer * perLayer, (layer + 1) * perLayer);
  const table = new TextWriter();
  table.line('x,y,z');
  table.rows(nodes, 3, '', ',');
  return {
    vti: writeVti({ size, origin, spacing: [cellSize, cellSize, cellSize], at: 'Point', arrays: { distance } }),
    npy: writeNpy(distances, size),
    'nodes.csv': table.finish(),
    'grid.json': linesToBytes([JSON.stringify({ size, origin, cellSize, aligned, unit, space, ...body }, null, 2)]),
  };
}
