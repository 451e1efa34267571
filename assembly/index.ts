// The module's exports: each folder lists its own.
export * from './memory/index';
export * from './geometry/index';
export * from './repair/index';
export * from './volumetric/index';
export * from './mapping/index';
export * from './flow/index';
export * from './harmonics/index';
export * from './diffusion/index';
export * from './surface/index';
export * from './polish/index';
export * from './fit/index';
export * from './contacts/index';
export * from './cells/index';
export * from './descriptors/index';
export * from './laboratory/index';
export * from './grains/index';
export * from './packing/index';
