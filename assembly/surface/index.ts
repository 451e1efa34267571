export { findCreases } from './creases';
export { gradeGuide, guideCurvatureDensities, probeGuide } from './guide';
