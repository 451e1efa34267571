// The package gives its source as its types, and that does not compile here. tsconfig.json points to this instead.
import type Delaunator from 'delaunator';

export default class Constrainautor {
  constructor(delaunay: Delaunator<ArrayLike<number>>);
  constrainAll(edges: readonly [number, number][]): this;
}
