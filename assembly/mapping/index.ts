export { exportedPositions, exportedSites, exportedTriangles } from '../halfedge/exported-mesh';
export {
  coarsenMap,
  exportMap,
  isMapUpright,
  mapVertexCount,
  placeMapBase,
  refineMap,
  relaxMap,
  startBalancedMap,
  startBalancedMapOn,
  startSettling,
  stepSettling,
} from './balanced-map';
export { normaliseSurface } from './frame';
export { rimAzimuths } from './rim';
