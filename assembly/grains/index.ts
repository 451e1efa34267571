export { smoothBox } from './smoothing';
export {
  createWatershed,
  describeGrains,
  loadMaskSlices,
  mergeBasins,
  numberGrains,
  sweepWatershed,
  takeGrainRuns,
  traceGrainRuns,
} from './watershed';
