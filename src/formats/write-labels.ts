import type { FileBytes } from '../core/geometry.js';
import { refuse } from '../core/option-rules.js';
import type { Particles } from '../core/source.js';
import { checkFormat } from './basics/refusals.js';
import { writeGrid } from './grids/write-grid.js';

export const LABEL_FORMATS = ['tiff', 'nrrd'] as const;
export type LabelFormat = (typeof LABEL_FORMATS)[number];

/**
 * The particles of an image or a volume as a label file of the same grid, for Fiji or 3D Slicer. `body-7` has the value 7.
 * @throws RemeshError `invalid-option` for an unknown format, or particles of another kind of source.
 */
export function writeLabels(particles: Particles, format: LabelFormat): FileBytes {
  checkFormat(format, LABEL_FORMATS);
  if (!particles?.labelMap) refuse('Only the particles of a mask or a volume have labels to save.', 'Leave that out.');
  return writeGrid(particles.labelMap(), format);
}
