export { portableAtan2, portableExp, portableLog } from './elementary';
export {
  integrateGridMoments,
  integrateMeshMoments,
  integrateOutlineMoments,
  integratePolygonMoments,
} from './moments';
export { rotateHarmonics } from './rotation';
export { integrateHatFunctions } from './weights';
