import type { Grid } from '../grains/grid.js';

/** What messages call a grid and its cells. */
export const wordsFor = ({ size }: Pick<Grid, 'size'>) =>
  size[2] === 1 ? ({ whole: 'image', cell: 'pixel' } as const) : ({ whole: 'volume', cell: 'voxel' } as const);
