// Which body each facet of the container closes.
import { TangledRims } from './plane-mesh.js';

/** The exposed facets of a body, and the body that it lies in, or −1. */
export interface OpenBody {
  triangles: Uint32Array;
  host: number;
}

/** It faces out of the box. `body` is −1 for the matrix. */
export interface WallFacet {
  corners: number[];
  side: number;
  body: number;
}

export const UNKNOWN = -2;

/** In the plane, for facets in their order: past the end of a body's exposed side comes its cap. */
export function followBodies(facets: WallFacet[], bodies: OpenBody[], isOnWall: Uint8Array): WallFacet[] {
  const after = new Map<number, number>();
  bodies.forEach(({ triangles, host }, body) => {
    for (let at = 0; at < triangles.length; at += 3) {
      if (isOnWall[triangles[at]]) after.set(triangles[at], after.get(triangles[at]) ?? host);
      if (isOnWall[triangles[at + 1]]) after.set(triangles[at + 1], body);
    }
  });
  let body = after.get(facets.findLast(({ corners }) => after.has(corners[0]))?.corners[0] ?? -1) ?? -1;
  for (const facet of facets) facet.body = body = after.get(facet.corners[0]) ?? body;
  return facets;
}

/**
 * In space: a cap runs against its rim, and what lies beside it runs along it. From there the bodies spread.
 * @throws TangledRims
 */
export function spreadBodies(
  facets: WallFacet[],
  rims: { ends: [number, number]; body: number; host: number }[],
): WallFacet[] {
  const key = (a: number, b: number) => a * 2 ** 26 + b;
  const beside = new Map<number, number>();
  for (const { ends, body, host } of rims) beside.set(key(...ends), host).set(key(ends[1], ends[0]), body);
  const facetOn = new Map<number, WallFacet>();
  const reached: WallFacet[] = [];
  const reach = (facet: WallFacet | undefined, body: number) => {
    if (!facet || (facet.body !== UNKNOWN && facet.body !== body))
      throw new TangledRims(Math.max(body, facet?.body ?? body));
    if (facet.body === UNKNOWN) reached.push(Object.assign(facet, { body }));
  };
  for (const facet of facets) facet.corners.forEach((a, k) => facetOn.set(key(a, facet.corners[(k + 1) % 3]), facet));
  for (const [edge, body] of beside) reach(facetOn.get(edge), body);
  if (reached.length === 0) reach(facets[0], -1);
  for (const { corners, body } of reached) {
    corners.forEach((a, k) => {
      const back = key(corners[(k + 1) % 3], a);
      if (!beside.has(back)) reach(facetOn.get(back), body);
    });
  }
  return facets;
}
