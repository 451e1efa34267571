export { align, meanShape, shapeDistance } from './align.js';
export {
  describe,
  type ClosedDescriptors,
  type DescribeOptions,
  type Descriptors,
  type OpenDescriptors,
  type OutlineDescriptors,
} from './describe.js';
export type { Spectrum } from './spectrum.js';
export { exampleStone } from './example.js';
export { generate, type GenerateOptions } from './generate.js';
export { surfacePoints, type PointOptions, type SurfacePoints } from './points.js';
export { writePoints, type PointFormat } from './point-files.js';
export { measure, type Measurement, type MeasureOptions } from './laboratory/examine.js';
export type { LaboratoryDescriptors } from './laboratory/types.js';
