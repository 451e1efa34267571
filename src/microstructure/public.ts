export { assembleMicrostructure } from './assemble.js';
export { buildMicrostructure, type BuildOptions } from './model/build.js';
export { mortarSurface } from './bulk/mortar.js';
export type { BulkMesh, BulkReport, ContactChange, Inclusion, Microstructure, MicrostructureOptions } from './types.js';
export { writeBulkMesh, writeMesherInput, writeVoxels } from './files/write.js';
