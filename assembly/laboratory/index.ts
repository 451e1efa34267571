export { findConvexHull } from './hull';
export { measureSieveSize } from './sieve';
