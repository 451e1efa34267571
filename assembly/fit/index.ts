export { centreFacesOnSeries } from './centring';
export { measurePointDistance, measureSurfaceDistance } from './distance';
export { pairWithInput, startPairing, stiffenAnchors } from './pairing';
export { partCrossingFaces } from './parting';
export { smoothAround } from './smoothing';
export { offsetToVolume } from './volume';
