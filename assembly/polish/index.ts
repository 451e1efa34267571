export { flipEdges } from './flips';
export { layoutDensities, layOutPolish } from './layout';
export { collapsePoorFaces, loosenPoorFaces, shiftPoorFaces } from './mending';
export { moveVertices } from './moves';
export { collapseCrowded, collapseShorter, splitLonger, splitUpTo } from './relocation';
export { startFromLayout, startNearInput, startOnInput, startOnSeries } from './starts';
export { gradePolish, guardPolish, surveyPolish, weighPolish } from './survey';
