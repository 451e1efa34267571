export { orderCanonically } from './canonical-order';
export { findFacesInBalls, projectOntoMesh } from './closest-point';
export { measureWindingNumbers } from './containment';
export { findCrossingFaces } from './intersections';
export {
  markFaultyFaces,
  measureBoundaryLength,
  measureDiagonal,
  measureFaceShapes,
  measureSignedVolume,
} from './quality';
export { linkSides, listBoundarySides } from './sides';
export { countTopology } from './topology';
export { createSearchableMesh } from './searchable-mesh';
export { sampleDistanceLayer } from './signed-distance';
export { spreadNodes } from './surface-nodes';
