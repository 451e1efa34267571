export { writeOutlines, type NamedOutline, type OutlineFormat } from './tables/outlines-write.js';
export { readSource, readStack, type ReadOptions } from './read.js';
export { writeShape, type ShapeFormat } from './shapes/shape-file.js';
export { writeMesh, type MeshFormat, type WriteOptions } from './meshes/write.js';
export { writeClump, type ClumpFormat, type WriteClumpOptions } from './clumps/write.js';
export { writeLabels, type LabelFormat } from './write-labels.js';
export { readGrading } from './specimens/read-grading.js';
export { writeSpecimen } from './specimens/specimen-file.js';
