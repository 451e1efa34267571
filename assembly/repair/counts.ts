/** The places of the counts that `tidyMesh` fills in. */
export enum Count {
  UnusedVertices,
  WeldedVertices,
  CollapsedFaces,
  DuplicateFaces,
  TouchingBodies,
  NonManifoldEdges,
  SplitVertices,
  TangledFaces,
  Spikes,
  Cells,
  Pores,
  WallHoles,
  LeakyAggregates,
}
