export { findBadCorner } from './input';
export { tidyMesh } from './tidy';
export { hashMesh, weldEqualVertices } from './weld';
export { markNarrowHandles } from './narrow-handles';
