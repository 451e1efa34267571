import { RemeshError } from '../../core/errors.js';
import type { FileBytes, Image, Volume } from '../../core/geometry.js';
import type { Source } from '../../core/source.js';
import { checkFormat } from '../basics/refusals.js';
import { writeNrrd } from './nrrd-write.js';
import { writeTiff } from './tiff/write.js';
import { isUnsigned } from './values.js';

const asVolume = ({ size, pixels, spacing }: Image): Volume => ({
  size: [...size, 1],
  voxels: pixels,
  transform: spacing && [spacing[0], 0, 0, 0, 0, spacing[1], 0, 0, 0, 0, 1, 0],
});

/**
 * Writes a volume or image of labels, compressed: as an ImageJ TIFF, which keeps the voxel size and the unit, or as
 * NRRD, which also keeps the directions, the space and the segments.
 * Throws `invalid-option` for anything but unsigned labels, and for several layers in a TIFF.
 */
export function writeGrid(source: Source, format: 'tiff' | 'nrrd'): FileBytes {
  checkFormat(format, ['tiff', 'nrrd']);
  const volume =
    source.kind === 'image' ? asVolume(source.image) : source.kind === 'volume' ? source.volume : undefined;
  const segments = (source.kind === 'volume' && source.segments) || [];
  const layers = volume ? [...new Set([volume.voxels, ...segments.map(({ voxels }) => voxels)])] : [];
  if (!volume || !layers.every(isUnsigned)) {
    throw new RemeshError('invalid-option', 'It is no volume or image of labels.', 'Give unsigned whole numbers.');
  }
  if (format === 'nrrd') return writeNrrd(volume, layers, segments, source);
  if (layers.length > 1) throw new RemeshError('invalid-option', 'A TIFF cannot hold layers of segments.', 'Use NRRD.');
  return writeTiff(volume, source.unit);
}
